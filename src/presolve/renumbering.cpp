#include "presolve/renumbering.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "support/buckets.hpp"

namespace pdn {
namespace {

template <class T>
void gather(std::initializer_list<Array<T>*> arrays, const Array<int>& source, Team& team) {
  Array<T> permuted(source.size());
  for (Array<T>* values : arrays) {
    team.for_each(count_of(source), [&](int i) { permuted[i] = (*values)[source[i]]; });
    values->swap(permuted);
  }
}

template <class T>
void scatter(Array<T>& values, const Array<int>& target, Team& team) {
  if (target.empty()) return;
  Array<T> permuted(values.size());
  team.for_each(count_of(values), [&](int i) { permuted[target[i]] = values[i]; });
  values = std::move(permuted);
}

}  // namespace

void Renumbering::order_nodes(Network& network, const Array<Node>& order, Team& team) {
  Array<Node> number(order.size());
  team.for_each(network.nodes(), [&](Node node) { number[order[node]] = node; });
  team.for_each(network.arcs(), [&](Arc arc) {
    network.tail[arc] = number[network.tail[arc]];
    network.head[arc] = number[network.head[arc]];
  });
  gather({&network.supply}, order, team);
  node_origin_ = restore_nodes(order);
}

void Renumbering::sort_arcs(Network& network, Team& team) {
  assert(arc_origin_.empty());
  const auto low_end = [&](Arc arc) { return std::min(network.tail[arc], network.head[arc]); };
  arc_origin_.resize(network.arcs());
  sort_into_buckets(
      team, network.arcs(), network.nodes(), [&](Arc arc, auto take) { take(low_end(arc)); },
      [&](Arc arc, auto take) { arc_origin_[take(low_end(arc))] = arc; });
  gather({&network.tail, &network.head}, arc_origin_, team);
  gather({&network.cost, &network.capacity}, arc_origin_, team);
}

Solution Renumbering::adopt(const Solution& solution, Team& team) const {
  Solution adopted = solution;
  team.for_each(count_of(arc_origin_),
                [&](Arc arc) { adopted.flow[arc] = solution.flow[arc_origin_[arc]]; });
  team.for_each(count_of(node_origin_), [&](Node node) {
    adopted.potential[node] = solution.potential[node_origin_[node]];
  });
  return adopted;
}

Solution Renumbering::restore(Solution solution, Team& team) const {
  scatter(solution.flow, arc_origin_, team);
  scatter(solution.potential, node_origin_, team);
  return solution;
}

Outcome Renumbering::restore(Outcome outcome, Team& team) const {
  if (outcome.verdict == Verdict::kOptimal)
    outcome.solution = restore(std::move(outcome.solution), team);
  outcome.cut = restore_nodes(std::move(outcome.cut));
  return outcome;
}

Array<Node> Renumbering::restore_nodes(Array<Node> nodes) const {
  if (node_origin_.empty()) return nodes;
  for (Node& node : nodes) node = node_origin_[node];
  return nodes;
}

}  // namespace pdn

#include "network/presolve.hpp"

#include <algorithm>
#include <utility>

#include "support/buckets.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

bool is_settled(const Problem& problem, Arc arc) {
  return problem.tail[arc] == problem.head[arc] || problem.lower_of(arc) == problem.upper_of(arc);
}

// A negative loop without an upper bound stays at its lower one, and so fails the final check.
Flow settled_flow(const Problem& problem, Arc arc) {
  const bool fills = problem.cost[arc] < 0 && problem.upper_of(arc) != kUnlimited;
  return fills ? problem.upper_of(arc) : problem.lower_of(arc);
}

// At most kMaxFlow, and small enough that the flow itself stays below kUnlimited.
Flow room_of(const Problem& problem, Arc arc) {
  const Flow lower = problem.lower_of(arc);
  const Flow most = lower < kMaxFlow - 1 ? lower + kMaxFlow : kUnlimited - 1;
  return std::min(problem.upper_of(arc), most) - lower;
}

template <class T>
void permute(Array<T>& values, const Array<int>& source, Team& team) {
  Array<T> permuted(values.size());
  team.for_each(count_of(values), [&](int i) { permuted[i] = values[source[i]]; });
  values = std::move(permuted);
}

}  // namespace

// Of the arcs that presolve keeps.
struct Presolved::Survey {
  Arc arcs = 0;
  Int128 negative_room = 0;       // of those with a negative cost
  Int128 bounded_room = 0;        // of those with an upper bound
  bool has_lower_bounds = false;  // among all arcs
};

Presolved::Presolved(const Problem& problem, Team& team) : problem_(problem) {
  std::vector<Survey> parts(team.parts());
  team.run([&](int part) { parts[part] = survey(team.share(problem.arcs(), part)); });
  Survey all;
  for (Survey& part : parts) {
    all.arcs += std::exchange(part.arcs, all.arcs);
    all.negative_room += part.negative_room;
    all.bounded_room += part.bounded_room;
    has_lower_bounds_ |= part.has_lower_bounds;
  }
  if (!has_lower_bounds_) problem_.lower = {};
  shift_supplies();
  // Some optimum consists of paths from supplies and of negative cycles. Each cycle holds an arc
  // that has an upper bound, and one that has a negative cost.
  Int128 needed = std::min(all.negative_room, all.bounded_room);
  for (const Flow supply : network_.supply) needed += std::max<Flow>(supply, 0);
  const auto limit = static_cast<Flow>(std::min<Int128>(needed + 1, kMaxFlow));
  network_.tail.resize(all.arcs);
  network_.head.resize(all.arcs);
  network_.cost.resize(all.arcs);
  network_.capacity.resize(all.arcs);
  if (all.arcs < problem.arcs()) arc_origin_.resize(all.arcs);
  team.run([&](int part) { copy_arcs(team.share(problem.arcs(), part), parts[part].arcs, limit); });
}

Presolved::Survey Presolved::survey(Range arcs) const {
  Survey found;
  for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
    found.has_lower_bounds |= problem_.lower_of(arc) != 0;
    if (is_settled(problem_, arc)) continue;
    const Flow room = room_of(problem_, arc);
    ++found.arcs;
    found.negative_room += room & -Flow{problem_.cost[arc] < 0};
    found.bounded_room += room & -Flow{problem_.upper_of(arc) != kUnlimited};
  }
  return found;
}

void Presolved::copy_arcs(Range arcs, Arc kept, Flow limit) {
  const Problem problem = problem_;
  for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
    if (is_settled(problem, arc)) continue;
    if (!arc_origin_.empty()) arc_origin_[kept] = arc;
    network_.tail[kept] = problem.tail_of(arc);
    network_.head[kept] = problem.head_of(arc);
    network_.cost[kept] = problem.cost[arc];
    network_.capacity[kept++] = std::min(room_of(problem, arc), limit);
  }
}

void Presolved::shift_supplies() {
  network_.supply.resize(problem_.nodes());
  std::copy(problem_.supply.begin(), problem_.supply.end(), network_.supply.begin());
  if (!has_lower_bounds_) return;
  Array<Int128> supply(problem_.supply.begin(), problem_.supply.end());
  for (Arc arc = 0; arc < problem_.arcs(); ++arc) {
    supply[problem_.tail_of(arc)] -= problem_.lower[arc];
    supply[problem_.head_of(arc)] += problem_.lower[arc];
  }
  for (Node node = 0; node < problem_.nodes(); ++node) {
    if (supply[node] > kMaxFlow || supply[node] < -kMaxFlow) {
      throw Failure(Status::kOutOfRange, "node " + to_text(node + problem_.index_base) +
                                             ": its supply and the lower bounds of its arcs come "
                                             "to " +
                                             to_text(supply[node]) + ", beyond the limit of 2^62");
    }
    network_.supply[node] = static_cast<Flow>(supply[node]);
  }
}

double Presolved::cost_offset() const {
  double offset = 0;
  if (!has_lower_bounds_ && network_.arcs() == problem_.arcs()) return offset;
  for (Arc arc = 0; arc < problem_.arcs(); ++arc) {
    const Flow flow =
        is_settled(problem_, arc) ? settled_flow(problem_, arc) : problem_.lower_of(arc);
    offset += static_cast<double>(flow) * static_cast<double>(problem_.cost[arc]);
  }
  return offset;
}

void Presolved::renumber(Array<Node> order, Team& team) {
  Array<Node> number(order.size());
  team.for_each(network_.nodes(), [&](Node node) { number[order[node]] = node; });
  team.for_each(network_.arcs(), [&](Arc arc) {
    network_.tail[arc] = number[network_.tail[arc]];
    network_.head[arc] = number[network_.head[arc]];
  });
  permute(network_.supply, order, team);
  node_origin_ = restore_nodes(std::move(order));
}

void Presolved::sort_arcs(Team& team) {
  const auto low_end = [&](Arc arc) { return std::min(network_.tail[arc], network_.head[arc]); };
  Array<Arc> source(network_.arcs());
  sort_into_buckets(
      team, network_.arcs(), network_.nodes(), [&](Arc arc, auto take) { take(low_end(arc)); },
      [&](Arc arc, auto take) { source[take(low_end(arc))] = arc; });
  permute(network_.tail, source, team);
  permute(network_.head, source, team);
  permute(network_.cost, source, team);
  permute(network_.capacity, source, team);
  if (!arc_origin_.empty()) {
    team.for_each(network_.arcs(), [&](Arc arc) { source[arc] = arc_origin_[source[arc]]; });
  }
  arc_origin_ = std::move(source);
}

Solution Presolved::adopt(std::span<const Flow> flow, std::span<const Cost> potential,
                          Team& team) const {
  Solution solution{Array<Flow>(network_.arcs()), Array<Cost>(network_.nodes())};
  team.for_each(network_.arcs(), [&](Arc arc) {
    const Flow lower = problem_.lower_of(problem_arc(arc));
    const Flow guess = flow.empty() ? lower : flow[problem_arc(arc)];
    solution.flow[arc] = std::clamp(guess, lower, lower + network_.capacity[arc]) - lower;
  });
  team.for_each(network_.nodes(), [&](Node node) {
    const Cost guess = potential.empty() ? 0 : potential[problem_node(node)];
    solution.potential[node] = std::clamp(guess, -kMaxPotential, kMaxPotential);
  });
  return solution;
}

Solution Presolved::restore(Solution solution, Team& team) const {
  if (!node_origin_.empty()) {
    Array<Cost> potential(problem_.nodes());
    team.for_each(network_.nodes(),
                  [&](Node node) { potential[node_origin_[node]] = solution.potential[node]; });
    solution.potential = std::move(potential);
  }
  if (!arc_origin_.empty() || network_.arcs() == 0) {
    Array<Flow> flow(problem_.arcs());
    if (network_.arcs() < problem_.arcs()) {
      team.for_each(problem_.arcs(), [&](Arc arc) {
        if (is_settled(problem_, arc)) flow[arc] = settled_flow(problem_, arc);
      });
    }
    team.for_each(network_.arcs(), [&](Arc arc) {
      flow[arc_origin_[arc]] = solution.flow[arc] + problem_.lower_of(arc_origin_[arc]);
    });
    solution.flow = std::move(flow);
  } else if (has_lower_bounds_) {
    for (Arc arc = 0; arc < problem_.arcs(); ++arc) solution.flow[arc] += problem_.lower[arc];
  }
  return solution;
}

Array<Node> Presolved::restore_nodes(Array<Node> nodes) const {
  for (Node& node : nodes) node = problem_node(node);
  return nodes;
}

}  // namespace pdn

#include "presolve/components.hpp"

#include <algorithm>

#include "support/buckets.hpp"
#include "support/disjoint_sets.hpp"

namespace pdn {
namespace {

// The search stops as soon as one component has this share of the nodes.
constexpr double kMostShare = 0.9;

// Groups the numbers below `count` by their component.
template <class ComponentOf>
Array<int> group(int count, int components, Array<int>& members, const ComponentOf& component_of) {
  Team alone(1);
  members.resize(count);
  return sort_into_buckets(
      alone, count, components, [&](int item, BucketCursor take) { take(component_of(item)); },
      [&](int item, BucketCursor take) { members[take(component_of(item))] = item; });
}

}  // namespace

std::optional<Components> Components::of(const Network& network) {
  DisjointSets sets(network.nodes());
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (sets.join(network.tail[arc], network.head[arc]) &&
        sets.size(network.tail[arc]) > kMostShare * network.nodes()) {
      return std::nullopt;
    }
  }
  Array<int> component(network.nodes(), kNone);
  int count = 0;
  for (Node node = 0; node < network.nodes(); ++node) {
    int& of_root = component[sets.find(node)];
    if (of_root == kNone) of_root = count++;
    component[node] = of_root;
  }
  Components split;
  split.first_node_ =
      group(network.nodes(), count, split.nodes_, [&](Node node) { return component[node]; });
  split.first_arc_ = group(network.arcs(), count, split.arcs_,
                           [&](Arc arc) { return component[network.tail[arc]]; });
  split.number_.resize(network.nodes());
  for (int place = 0; place < network.nodes(); ++place) {
    const Node node = split.nodes_[place];
    split.number_[node] = place - split.first_node_[component[node]];
  }
  return split;
}

Network Components::extract(const Network& network, int component) const {
  Network part;
  for (const Node node : nodes(component)) part.supply.push_back(network.supply[node]);
  part.resize_arcs(count_of(arcs(component)));
  Arc place = 0;
  for (const Arc arc : arcs(component)) {
    part.set_arc(place++, number_[network.tail[arc]], number_[network.head[arc]], network.cost[arc],
                 network.capacity[arc]);
  }
  return part;
}

void Components::insert(const Solution& part, int component, Solution& whole) const {
  for (int i = 0; i < count_of(part.flow); ++i) whole.flow[arcs(component)[i]] = part.flow[i];
  for (int i = 0; i < count_of(part.potential); ++i)
    whole.potential[nodes(component)[i]] = part.potential[i];
}

}  // namespace pdn

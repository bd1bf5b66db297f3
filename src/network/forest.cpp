#include "network/forest.hpp"

#include "support/radix_sort.hpp"

namespace pdn {

void ForestFinder::keep_heaviest(const Endpoints& graph, std::span<const float> weight,
                                 Array<Arc>& candidates) {
  entries_.resize(candidates.size());
  for (int i = 0; i < count_of(entries_); ++i) entries_[i] = {weight[candidates[i]], candidates[i]};
  sort_heaviest_first(entries_, scratch_, [](const Entry& entry) { return entry.weight; });
  trees_.reset(graph.nodes);
  candidates.clear();
  for (const Entry& entry : entries_) {
    if (trees_.join(graph.tail[entry.arc], graph.head[entry.arc])) candidates.push_back(entry.arc);
  }
}

Array<Branch> heaviest_rooted_forest(const Endpoints& graph, std::span<const float> weight,
                                     Array<Arc> candidates) {
  ForestFinder().keep_heaviest(graph, weight, candidates);
  return root_forest(graph, candidates);
}

// Plucks leaves. The exclusive-or of a leaf's arcs is its one arc, so no adjacency is needed.
Array<Branch> root_forest(const Endpoints& graph, std::span<const Arc> forest) {
  struct Remaining {
    int degree;
    Arc arcs;
    Node neighbours;
  };
  Array<Remaining> at(graph.nodes, Remaining{});
  const auto toggle = [&](Node node, Node neighbour, Arc arc, int change) {
    at[node] = {at[node].degree + change, at[node].arcs ^ arc, at[node].neighbours ^ neighbour};
  };
  for (const Arc arc : forest) {
    toggle(graph.tail[arc], graph.head[arc], arc, 1);
    toggle(graph.head[arc], graph.tail[arc], arc, 1);
  }
  Array<Branch> branches;
  branches.reserve(forest.size());
  const auto pluck_if_leaf = [&](Node node) {
    if (at[node].degree != 1) return;
    branches.push_back({node, at[node].neighbours, at[node].arcs});
    at[node].degree = 0;
    toggle(at[node].neighbours, node, at[node].arcs, -1);
  };
  for (Node node = 0; node < graph.nodes; ++node) pluck_if_leaf(node);
  for (int i = 0; i < count_of(branches); ++i) pluck_if_leaf(branches[i].parent);
  return branches;
}

}  // namespace pdn

#include "network/forest.hpp"

#include "support/disjoint_sets.hpp"
#include "support/radix_sort.hpp"

namespace pdn {

Array<Arc> maximum_spanning_forest(const Endpoints& graph, std::span<const float> weight,
                                   Array<Arc> candidates) {
  struct Entry {
    float weight;
    Arc arc;
  };
  Array<Entry> entries(candidates.size());
  Array<Entry> scratch;
  for (int i = 0; i < count_of(entries); ++i) entries[i] = {weight[candidates[i]], candidates[i]};
  sort_heaviest_first(entries, scratch, [](const Entry& entry) { return entry.weight; });
  DisjointSets trees(graph.nodes);
  candidates.clear();
  for (const Entry& entry : entries) {
    if (trees.join(graph.tail[entry.arc], graph.head[entry.arc])) candidates.push_back(entry.arc);
  }
  return candidates;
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

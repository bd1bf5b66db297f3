#include "network/forest.hpp"

namespace pdn {

void ForestFinder::keep_heaviest(const Endpoints& graph, std::span<const float> weight,
                                 Array<Arc>& candidates, Precision precision) {
  entries_.resize(candidates.size());
  for (int i = 0; i < count_of(entries_); ++i) entries_[i] = {weight[candidates[i]], candidates[i]};
  sort_heaviest_first(entries_, scratch_, precision,
                      [](const Entry& entry) { return entry.weight; });
  trees_.reset(graph.nodes);
  candidates.clear();
  for (const Entry& entry : entries_) {
    if (trees_.join(graph.tail[entry.arc], graph.head[entry.arc])) candidates.push_back(entry.arc);
  }
}

Array<Branch> heaviest_rooted_forest(const Endpoints& graph, std::span<const float> weight,
                                     Array<Arc> candidates, Precision precision) {
  ForestFinder().keep_heaviest(graph, weight, candidates, precision);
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
  // A parent that has become a leaf goes at once, so that the order follows the numbers.
  for (Node start = 0; start < graph.nodes; ++start) {
    for (Node node = start; node <= start && at[node].degree == 1; node = branches.back().parent) {
      branches.push_back({node, at[node].neighbours, at[node].arcs});
      at[node].degree = 0;
      toggle(at[node].neighbours, node, at[node].arcs, -1);
    }
  }
  return branches;
}

}  // namespace pdn

#include "network/forest.hpp"

#include <array>
#include <bit>
#include <utility>

#include "support/disjoint_sets.hpp"

namespace pdn {
namespace {

constexpr int kDigitBits = 11;

// A radix sort, since floats that are not negative are ordered as their bits are.
void sort_heaviest_first(Array<Arc>& arcs, std::span<const float> weight) {
  struct Entry {
    std::uint32_t key;
    Arc arc;
  };
  Array<Entry> entries(arcs.size());
  Array<Entry> sorted(arcs.size());
  for (int i = 0; i < count_of(arcs); ++i) {
    entries[i] = {~std::bit_cast<std::uint32_t>(weight[arcs[i]]), arcs[i]};
  }
  for (int shift = 0; shift < 32; shift += kDigitBits) {
    std::array<int, 1 << kDigitBits> next{};
    const auto digit = [&](const Entry& entry) { return (entry.key >> shift) % next.size(); };
    for (const Entry& entry : entries) ++next[digit(entry)];
    int total = 0;
    for (int& position : next) total += std::exchange(position, total);
    for (const Entry& entry : entries) sorted[next[digit(entry)]++] = entry;
    entries.swap(sorted);
  }
  for (int i = 0; i < count_of(arcs); ++i) arcs[i] = entries[i].arc;
}

}  // namespace

Array<Arc> maximum_spanning_forest(const Endpoints& graph, std::span<const float> weight,
                                   Array<Arc> candidates) {
  sort_heaviest_first(candidates, weight);
  DisjointSets trees(graph.nodes);
  int taken = 0;
  for (const Arc arc : candidates) {
    if (trees.join(graph.tail[arc], graph.head[arc])) candidates[taken++] = arc;
  }
  candidates.resize(taken);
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

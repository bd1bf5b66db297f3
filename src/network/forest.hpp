#pragma once

#include <span>

#include "network/network.hpp"
#include "support/disjoint_sets.hpp"
#include "support/radix_sort.hpp"

namespace pdn {

// Kruskal's algorithm, with room that later calls reuse.
class ForestFinder {
 public:
  // Keeps the candidates that make a spanning forest of the greatest weight. Weights are not
  // negative.
  void keep_heaviest(const Endpoints& graph, std::span<const float> weight, Array<Arc>& candidates,
                     Precision precision);

 private:
  struct Entry {
    float weight;
    Arc arc;
  };
  Array<Entry> entries_;
  Array<Entry> scratch_;
  DisjointSets trees_;
};

struct Branch {
  Node child;
  Node parent;
  Arc arc;
};

// Roots a forest. Every node comes as a child only after all its own children have.
Array<Branch> root_forest(const Endpoints& graph, std::span<const Arc> forest);

// Both steps in one.
Array<Branch> heaviest_rooted_forest(const Endpoints& graph, std::span<const float> weight,
                                     Array<Arc> candidates, Precision precision);

}  // namespace pdn

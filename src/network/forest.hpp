#pragma once

#include <span>

#include "support/array.hpp"
#include "support/integers.hpp"

namespace pdn {

struct Endpoints {
  Node nodes = 0;
  std::span<const Node> tail;
  std::span<const Node> head;

  [[nodiscard]] Arc arcs() const { return count_of(tail); }
};

// The candidates that make a spanning forest of the greatest weight (Kruskal). Weights are not
// negative.
Array<Arc> maximum_spanning_forest(const Endpoints& graph, std::span<const float> weight,
                                   Array<Arc> candidates);

struct Branch {
  Node child;
  Node parent;
  Arc arc;
};

// Roots a forest. Every node comes as a child only after all its own children have.
Array<Branch> root_forest(const Endpoints& graph, std::span<const Arc> forest);

}  // namespace pdn

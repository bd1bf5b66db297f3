#pragma once

// The basis from which the master starts. Every tree hangs from the root by an artificial arc that
// carries what it has left over, at a cost that puts its potentials a margin away from the guess.

#include "methods/column_generation/window_simplex.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {

// Nodes that all have mass, the rows first. The root comes after them.
struct MasterNodes {
  Node rows = 0;
  Array<Flow> mass;
  Array<Cost> ceiling;  // the true ones; kOffScale for none

  [[nodiscard]] Node root() const { return count_of(mass); }
  // The dual for a potential, or the other way round.
  [[nodiscard]] Cost turn(Node node, Cost value) const { return node < rows ? value : -value; }
  // The larger side, if it is so large that nearly all its nodes are leaves of any basis.
  [[nodiscard]] Range leaves() const;
  // The potential of the top of a tree, moved by a step against the flow of its artificial arc.
  [[nodiscard]] Cost raised(Node top, const BasisLink& link, Cost potential, Cost step) const;
};

// The arcs lead from rows to columns, and the guess is at the potentials. Returns the margin of
// each node.
Array<Cost> write_first_basis(const MasterNodes& nodes, std::span<const OpenArc> arcs,
                              std::span<const Cost> guess, std::span<BasisLink> links);

}  // namespace pdn

#pragma once

// The network simplex of simplex/ on a window: some of the arcs of a large network, none of which
// has a capacity.
//
// A pivot takes time for its cycle and for the subtree whose potentials move, and in a large basis
// both are long. But only the ends of the window's arcs matter to its pivots. So the basis is
// contracted to those ends and the forks between them: each path becomes one arc, with the least
// residual capacities along it. The pivots are made in that small tree, and are just those that the
// whole would have made. Then the paths are brought up to date.
//
// Invariant: the basis is strongly feasible, as in simplex/tree.hpp.
//
// Cost: the pivots, and the arcs on the paths from the window to the root.

#include <span>

#include "methods/simplex/pivots.hpp"
#include "support/context.hpp"

namespace pdn {

// More than any flow.
inline constexpr Flow kOpenCapacity = (Flow{1} << 62) + 1;

struct OpenArc {
  Node tail;
  Node head;
  Cost cost;
};

// The arc from a node of the basis to its parent. The root is the last node.
struct BasisLink {
  Flow residual_up;
  Flow residual_down;
  Wrapping<Cost> rise;  // the node's potential less the parent's
  Node parent;

  [[nodiscard]] Flow flow() const { return std::min(residual_up, residual_down); }
};

class WindowSimplex {
 public:
  WindowSimplex(std::span<BasisLink> basis, const Context& context);

  // Pivots until no arc of the window has a negative reduced cost, or for a large number of
  // pivots. Returns whether the former is so.
  bool optimise(std::span<const OpenArc> window);

 private:
  using Sum = Wrapping<Cost>;
  // A node of a path, with its link as it was.
  struct Step {
    BasisLink link;
    Node node;
  };
  // The path up from a node of the small tree to the next.
  struct Path {
    Range steps;
    Flow residual_up;
    Flow residual_down;
    Node full_from;  // once it has left the small tree, the end from which it is full; else kNone
  };

  void keep(Node node);
  BasisTree contract();
  bool pivot_all(BasisTree& tree);
  void expand(const BasisTree& tree);
  void write_link_above(const BasisTree& tree, Node small);
  void break_path(Node small);
  void restore(const Path& path, Flow pushed_up, int cut);

  std::span<BasisLink> basis_;
  Context context_;
  Budget budget_;
  Array<Node> place_;  // of each node in the small tree
  Array<Node> seen_;   // the nodes on the paths, parents first
  // The small tree.
  Array<Node> kept_;
  Array<Path> paths_;
  Array<Step> steps_;
  Pivots<Cost> pivots_;
};

}  // namespace pdn

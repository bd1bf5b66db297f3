#pragma once

#include <span>

#include "methods/crossover/crossover.hpp"

namespace pdn {

// The network that is left of a pseudoflow when each tree of a forest shrinks to one node and only
// the open arcs may change. Its costs are the reduced costs, and its potentials are changes.
//
// An extra node takes any excess and fills any deficit at a price, the radius. That keeps the core
// feasible, and the change of the unbalanced nodes' potentials within the radius.
class CoreNetwork {
 public:
  CoreNetwork(Pseudoflow& pseudoflow, const CoreSolver& solve_core, Budget& budget, Team& team);

  // Solves the core and carries its optimum over to the open arcs and to all potentials. False if
  // the budget is spent or the numbers leave their range.
  bool solve(std::span<const Branch> forest, std::span<const Array<Arc>> open, Cost radius);

  [[nodiscard]] Node nodes() const { return core_.nodes(); }
  [[nodiscard]] Arc arcs() const { return count_of(origin_); }
  // Whether the extra node was needed.
  [[nodiscard]] bool is_short() const;

 private:
  struct Balance {
    Int128 shipped;  // on the open arcs
    Int128 excess;
  };
  struct Origin {
    Arc arc;
    Flow flow;
  };

  void fetch(Arc arc, Arc fetched) const;
  bool add_open_arc(Arc arc);
  bool add_supplies(Cost radius);
  Node core_node(Node node);
  void add_arc(Node tail, Node head, Cost cost, Flow capacity, Flow flow);
  bool optimise();
  [[nodiscard]] Cost common_change(std::span<const Branch> forest) const;
  bool carry_over(Cost common);

  Pseudoflow& pseudoflow_;
  const Network& network_;
  const CoreSolver& solve_core_;
  Budget& budget_;
  Team& team_;
  Array<Node> root_;    // of each node's tree
  Array<Node> number_;  // of each root, in the core
  Network core_;
  Solution solution_;
  Array<Balance> balance_;
  Array<Origin> origin_;  // of the core's arcs; those of the extra node follow
};

}  // namespace pdn

#pragma once

// A further round: a 64-bit problem for the change to the flow and to the potentials.
//
// Its arcs are those of the residual network, at their reduced costs, rounded so that a negative
// cycle in it is one at the caller's costs. Its capacities are rounded down. Both can be clamped: a
// negative cycle holds no arc whose reduced cost is beyond the sum of the violations, and some
// optimum moves no more flow than the excess and the room on the violating arcs together.
//
// Afterwards no violation reaches a unit of cost, and no node has an excess of more than a unit for
// each of its arcs, unless a cut holds it back.

#include "scaling/conservation.hpp"
#include "scaling/reduced_costs.hpp"
#include "solver/solve.hpp"

namespace pdn {

class Correction {
 public:
  struct Limits {
    int flow_place;
    Cost most_cost;
    Flow most_flow;  // a capacity of kWordSize is taken as unlimited
    // If it ships no excess, the arcs beyond most_cost are left out.
    bool ships;
    bool ignores_violations;  // takes a negative cost as zero
  };

  Correction(const ReducedCosts& reduced, const Limits& limits, const Job& job);

  // Takes as much of the excess as can be shipped for its supplies. If `gives_way`, nodes may miss
  // their supplies within their give.
  struct Shipping {
    Flow excess;
    Flow shipped;
    Array<Node> cut;  // the nodes that the rest can reach
  };
  Shipping choose_supplies(const Conservation& conservation, bool gives_way);

  // False if the problem is unbounded.
  bool solve();
  // Its cycle, as arcs of the Circulation with the side towards which the flow moves.
  [[nodiscard]] std::vector<std::pair<Arc, int>> cycle() const;

  // Returns whether any flow has moved.
  bool apply(ExactFlow& flow, Potentials& potentials, Conservation& conservation);

 private:
  [[nodiscard]] std::pair<Arc, int> origin_of(Arc arc) const {
    return origin_[arc] >= 0 ? std::pair(origin_[arc], 1) : std::pair(~origin_[arc], -1);
  }
  void add_capacities();
  void add_quadratic_costs(Problem& problem);

  const ReducedCosts& reduced_;
  Limits limits_;
  const Job& job_;
  OwnedProblem problem_;
  Array<Arc> origin_;  // of each arc, or its complement if it leads backwards
  Array<Cost> q_;
  Array<std::uint8_t> places_;
  Array<std::pair<Node, Flow>> given_;  // changes of supplies
  Answer answer_;
};

}  // namespace pdn

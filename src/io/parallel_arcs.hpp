#pragma once

#include <span>

#include "scaling/decimal_problem.hpp"

// A solution file names an arc by its two ends alone. This is how its flows are shared among
// parallel arcs: those with the same tail and the same head.
namespace pdn {

// Finds arcs by their ends, which count from 1.
class ArcIndex {
 public:
  ArcIndex(const DecimalProblem& problem, Monitor& monitor);

  // In input order.
  [[nodiscard]] std::span<const Arc> between(Node tail, Node head) const;

 private:
  const DecimalProblem& problem_;
  Array<Arc> first_;  // by tail: its first place in arcs_
  Array<Arc> arcs_;   // in order of tail, head and number
};

// Shares the total flow of these parallel arcs among them at least cost. Throws a Failure if
// their numbers are too far apart to be added exactly.
void spread_flow(std::span<const Arc> parallel, const DecimalProblem& problem,
                 std::span<Decimal> flow);

// Swaps flows among parallel arcs, into an order within the bounds and of least cost for their
// total wherever there is one. Returns whether any flow has moved. Quadratic costs move none.
bool reorder_flows(const DecimalProblem& problem, std::span<Decimal> flow, Monitor& monitor);

}  // namespace pdn

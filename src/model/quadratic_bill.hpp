#pragma once

#include "model/scaled_problem.hpp"

namespace pdn {

// What the optimum of a scaled problem with quadratic costs pays, and how far it can be from that
// of the problem as given. All is in units of the scale.
struct QuadraticBill {
  bool is_exact = false;        // the scaled problem is the one given, and nothing else is set
  bool pays_huge_cost = false;  // one that was clamped
  bool earns = false;           // some arc could gain from flow
  // Whether supplies or bounds, and costs, were rounded to hardly any digits.
  bool has_erased_flows = false;
  bool has_erased_costs = false;
  // Means weighted by the flows: of the flow, and the geometric one of |c| + 2 q |x|. 0 for none.
  double typical_flow = 0;
  double typical_cost = 0;
  double largest_flow = 0;  // of those arcs, and of all supplies together
  double largest_cost = 0;  // of those arcs, and of the potentials
  double largest_miss = 0;  // of a marginal cost by the potentials, and at least 1
  Decimal objective;
  RoundingErrors errors;
};

QuadraticBill bill_of(const ScaledProblem& problem, const Solution& optimum, Int128 undelivered,
                      const Job& job);

}  // namespace pdn

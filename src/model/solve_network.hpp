#pragma once

// The solver takes 64-bit integers, and supplies that must be met. This folder has a file for each
// form that users pose. Real data go through scaling/driver.hpp.
//
//   solve_network    Networks in integers, decimals or doubles, linear or quadratic.
//   free_arcs        Splits the arcs that have no lower bound in two.
//   solve_integers   Closes the arcs that an infinite cost forbids, and completes a start.
//   integer_factor   Divides out a factor that all amounts share.
//   supply_modes     Turns supplies that are only limits into arcs from an extra node.
//   solve_max_flow   Maximum flows, which need no costs.
//   solve_transport  Matrices and points; see transport_problem.hpp.

#include "scaling/decimal_problem.hpp"
#include "scaling/result.hpp"

namespace pdn {

// The objective is that of the flow at the costs as given. The guess may be absent.
DecimalResult solve_network(const DecimalProblem& problem, SupplyMode mode,
                            const DecimalSolution* guess, const Job& asked);

// Integers are never scaled: any beyond their limits are refused.
DecimalResult solve_network(const Problem& problem, SupplyMode mode, const DecimalSolution* guess,
                            const Job& job);

// For a network that another form has listed. Its costs keep so many digits.
DecimalResult solve_network(const RealNetwork& network, int cost_digits, const Job& job);

// What rounding to `digits` digits can change in this problem. A solution from elsewhere may have
// been worked out that way.
struct RoundingAllowance : RoundingErrors {
  bool has_amount_tiers = false;  // some amounts would lose their digits beside the others
};
RoundingAllowance rounding_allowance(const DecimalProblem& problem, SupplyMode mode,
                                     const Job& asked);

}  // namespace pdn

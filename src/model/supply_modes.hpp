#pragma once

#include "numbers/big_decimal.hpp"
#include "solver/solve.hpp"
#include "support/job.hpp"

namespace pdn {

// The answer to a problem in integers.
struct Result : Answer {
  Int128 delivered = 0;   // the sum of what the supplies ship
  Int128 cycle_cost = 0;  // unbounded
  bool is_path = false;   // unbounded: the "cycle" leads from a supply to a demand
};

// How far what a node ships net is from anything that the mode allows it.
BigDecimal distance_from(const Decimal& supply, SupplyMode mode, const BigDecimal& shipped);

// Solves with the supplies read as the mode says. One that is a limit may be +-kUnlimited.
//
// The potentials prove the flow optimal for what each node ships. Where one side is limits they
// are 0 at a node that is partly used; where a maximum flow has no costs they mark a minimum cut.
// A cut's supply is the least that its nodes must ship, for their own sake or that of the others.
// With inequalities they are 0 wherever one is not tight, and have its sign elsewhere.
Result solve_in_mode(const Problem& problem, SupplyMode mode, const Start& start, const Job& job);

}  // namespace pdn

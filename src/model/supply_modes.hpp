#pragma once

#include "model/model.hpp"

namespace pdn {

// Whether the mode lets a node with a supply of this sign ship or receive less.
inline bool is_limit(SupplyMode mode, Int128 supply) {
  if (mode == SupplyMode::kExact || supply == 0) return false;
  return mode != (supply > 0 ? SupplyMode::kDemandLimit : SupplyMode::kSupplyLimit);
}

// Whether supplies with this sum can be met, given arcs enough.
inline bool is_balanced(SupplyMode mode, Int128 sum) { return sum == 0 || is_limit(mode, sum); }

// Solves with the supplies read as the mode says. One that is a limit may be +-kUnlimited.
//
// The potentials prove the flow optimal for what each node ships. Where one side is limits they
// are 0 at a node that is partly used; where a maximum flow has no costs they mark a minimum cut.
// A cut's supply is the least that its nodes must ship, for their own sake or that of the others.
Result solve_in_mode(const Problem& problem, SupplyMode mode, const Start& start, const Job& job);

}  // namespace pdn

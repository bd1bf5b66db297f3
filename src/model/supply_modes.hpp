#pragma once

#include <algorithm>

#include "model/model.hpp"
#include "numbers/big_decimal.hpp"

namespace pdn {

// Whether every node may ship more than its supply (1), or less (-1), without end. Otherwise 0.
inline int open_side_of(SupplyMode mode) {
  return int{mode == SupplyMode::kAtLeast} - int{mode == SupplyMode::kAtMost};
}

// Whether the mode lets a node with a supply of this sign ship or receive less.
inline bool is_limit(SupplyMode mode, Int128 supply) {
  if (mode == SupplyMode::kExact || supply == 0) return false;
  if (open_side_of(mode) != 0) return (supply < 0) == (open_side_of(mode) > 0);
  return mode != (supply > 0 ? SupplyMode::kDemandLimit : SupplyMode::kSupplyLimit);
}

// Whether supplies with this sum can be met, given arcs enough.
inline bool is_balanced(SupplyMode mode, Int128 sum) { return sum == 0 || is_limit(mode, sum); }

// How far what a node ships net is from anything that the mode allows it.
BigDecimal distance_from(const Decimal& supply, SupplyMode mode, const BigDecimal& shipped);

// The least that the nodes of a cut must ship: for their own sake, or to meet the demands of the
// others. An inequality leaves only one of these reasons.
template <class Amount>
Amount binding_amount(SupplyMode mode, const Amount& must_ship, const Amount& others_need) {
  if (open_side_of(mode) == 0) return std::max(must_ship, others_need);
  return open_side_of(mode) > 0 ? must_ship : others_need;
}

// Solves with the supplies read as the mode says. One that is a limit may be +-kUnlimited.
//
// The potentials prove the flow optimal for what each node ships. Where one side is limits they
// are 0 at a node that is partly used; where a maximum flow has no costs they mark a minimum cut.
// A cut's supply is the least that its nodes must ship, for their own sake or that of the others.
// With inequalities they are 0 wherever one is not tight, and have its sign elsewhere.
Result solve_in_mode(const Problem& problem, SupplyMode mode, const Start& start, const Job& job);

}  // namespace pdn

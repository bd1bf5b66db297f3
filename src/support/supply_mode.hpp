#pragma once

#include "support/integers.hpp"

namespace pdn {

enum class SupplyMode { kExact, kSupplyLimit, kDemandLimit, kDeliverMost, kAtLeast, kAtMost };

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

}  // namespace pdn

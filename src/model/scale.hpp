#pragma once

#include <vector>

#include "model/decimal_problem.hpp"
#include "model/model.hpp"

namespace pdn {

// The digits that a 64-bit number can always hold: 10^18 is just below kMaxCost, half of
// kMaxPotential and a quarter of kMaxFlow.
inline constexpr int kWordDigits = 18;
inline constexpr std::int64_t kWordSize = 1'000'000'000'000'000'000;

// An answer is promised this many digits fewer than the parameter `digits` gives a typical value.
inline constexpr int kGuardDigits = 3;

// A scale, and what becomes of the numbers that do not suit it.
//
// Numbers fall into tiers, with a factor of a thousand or more between one tier and the next. A
// high tier of costs usually means "do not use", and one of bounds or limits "plenty". So the scale
// follows the low tiers, and huge values are clamped. That is harmless unless the flow meets them.
struct Scaling : Scale {
  Cost most_cost = kMaxCost;
  // Negative lower bounds beyond this order count as huge, and are held within most_lower.
  int huge_flow_order = kMaxOrder;
  Flow most_lower = kMaxFlow;
  // Whether the largest values of every tier are exact or keep the promised digits.
  bool resolves_costs = true;
  bool resolves_flows = true;
  bool has_flow_tiers = false;
};

// The scalings to try in turn. The first is exact if each number fits 64 bits. A second follows if
// sums of them might not, for when the solver finds the first out of range.
std::vector<Scaling> choose_scalings(const DecimalProblem& problem, SupplyMode mode,
                                     const Job& job);

}  // namespace pdn

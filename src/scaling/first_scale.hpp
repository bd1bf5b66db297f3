#pragma once

#include "scaling/decimal_problem.hpp"
#include "scaling/result.hpp"

namespace pdn {

// The scale of the first round, and what becomes of the numbers that do not suit it.
//
// Numbers fall into tiers, with a factor of a thousand or more between one tier and the next. A
// high tier of costs usually means "do not use", and one of bounds or limits "plenty". So the scale
// follows the low tiers, and huge values are clamped. If the flow meets them, it is refined.
struct FirstScale : Scale {
  Cost most_cost = kMaxCost;
  // Negative lower bounds beyond this order count as huge, and are held within most_lower.
  int huge_flow_order = kMaxOrder;
  Flow most_lower = kMaxFlow;
};

// Short decimals get the scale that holds them exactly, if each fits 64 bits. Otherwise a typical
// value keeps `digits` digits.
FirstScale choose_first_scale(const RealNetwork& network, int digits, const Job& job);

// The digits that a typical marginal cost gets in a quadratic solve. A unit of cost is finer than
// one of flow, so that a small network's flows come out to the unit.
inline int marginal_cost_digits(const Settings& settings) {
  return std::min(quadratic_digits(settings) + 2, kShortDigits);
}

}  // namespace pdn

#include "scaling/reduced_costs.hpp"

namespace pdn {

BigDecimal ReducedCosts::exact(Arc arc) const {
  BigDecimal cost = cost_of_goal(arc);
  if (objective_.goal == Objective::Goal::kCost) {
    cost = circulation_.cost(arc);
    if (is_padded(arc)) cost += cost.magnitude() * Decimal{1, -objective_.padded_digit};
    if (q(arc) > 0) {
      cost += flow_[arc] * circulation_.network().quadratic[circulation_.own(arc)] * Decimal{2};
    }
  }
  return potentials_.reduced_cost(std::move(cost), circulation_.tail(arc), circulation_.head(arc));
}

ReducedCost ReducedCosts::near_zero(Arc arc, RoughReducedCosts::Estimate estimate) const {
  const auto [units, error] = estimate;
  if (units == 0 && error == 0) return {0, 0};
  const double floor = std::floor(units);
  // Of a marginal cost that rises with the flow, only the sign must be certain.
  const bool is_decided = std::abs(q(arc) > 0 ? units : units - std::floor(units + 0.5)) > error;
  if (error < 0.25 && is_decided) return {static_cast<Cost>(floor), units - floor};
  return in_units(exact(arc).truncated());
}

ReducedCost ReducedCosts::in_units(const Decimal& reduced) const {
  const Cost floor = to_clamped_units(reduced, -place_, ReducedCost::kFar, Rounding::kDown);
  if (std::abs(floor) == ReducedCost::kFar) return {floor, 0};
  const Decimal units{reduced.digits, reduced.exponent - place_};
  // Less than a unit has no whole part to take away, and may be too small to add to one.
  if (floor == -1)
    return {floor, is_less({-1}, units) ? std::max(1 + estimate_of(units), DBL_MIN) : 0};
  return {floor, (BigDecimal(units) - Decimal{floor}).estimate()};
}

}  // namespace pdn

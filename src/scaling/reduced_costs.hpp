#pragma once

#include "scaling/exact_flow.hpp"
#include "scaling/potentials.hpp"

namespace pdn {

// What the refinement minimises at the moment.
struct Objective {
  enum class Goal { kCost, kDelivery, kFeasibility };

  Goal goal = Goal::kCost;
  // If not 0, the cost of each unlimited arc is raised in this digit, so that a cycle whose cost is
  // negative only by the noise of doubles makes nothing unbounded.
  int padded_digit = 0;
};

// A reduced cost in units: a whole number, which stops at kFar, and a fraction.
struct ReducedCost {
  static constexpr Cost kFar = kMaxCost;

  Cost floor;
  double fraction;  // from 0 to 1, and 0 only if nothing is left over

  // The cost of moving the flow by one towards a side, rounded up.
  [[nodiscard]] Cost towards(int side) const {
    return side > 0 ? floor + Cost{fraction > 0} : -floor;
  }
  // The same, but rounded down from less than 1 / nodes above a whole number. A cycle that is
  // negative at these costs still is at the true ones. Costs far below the unit then count as zero,
  // and leave no stray units in the potentials that round after round would have to take out.
  [[nodiscard]] Cost for_correction(int side, Node nodes) const {
    // A fraction may be off by as much again.
    const double slight = 0.5 / nodes;
    return side > 0 ? floor + Cost{fraction > slight} : -floor - Cost{fraction >= 1 - slight};
  }
  [[nodiscard]] bool is_negative(int side) const {
    return side > 0 ? floor < 0 : floor > 0 || (floor == 0 && fraction > 0);
  }
  [[nodiscard]] double units() const { return static_cast<double>(floor) + fraction; }
};

// The reduced costs of a Circulation at the caller's own costs, in units of 10^place. With a
// quadratic cost, they are those of the marginal cost at the flow.
class ReducedCosts {
 public:
  ReducedCosts(const Circulation& circulation, const Objective& objective, const ExactFlow& flow,
               const Potentials& potentials, int place)
      : circulation_(circulation),
        objective_(objective),
        flow_(flow),
        potentials_(potentials),
        rough_(potentials, place),
        place_(place),
        has_plain_costs_(objective.goal == Objective::Goal::kCost && objective.padded_digit == 0 &&
                         is_linear()) {}

  [[nodiscard]] const Circulation& circulation() const { return circulation_; }
  [[nodiscard]] const ExactFlow& flow() const { return flow_; }
  [[nodiscard]] int place() const { return place_; }
  [[nodiscard]] bool is_linear() const {
    return objective_.goal != Objective::Goal::kCost || circulation_.network().is_linear();
  }
  [[nodiscard]] double q(Arc arc) const { return is_linear() ? 0 : circulation_.estimate_q(arc); }
  // The sum of the magnitudes of the terms of the marginal cost.
  [[nodiscard]] double size(Arc arc) const { return marginal(arc).size; }

  // Doubles decide nearly all. One of more than `reach` units may be given as kFar.
  [[nodiscard, gnu::always_inline]] ReducedCost operator()(Arc arc, double reach) const {
    const bool is_plain = has_plain_costs_ && circulation_.own(arc) >= 0;
    const double plain = is_plain ? circulation_.estimate_cost(arc) : 0;
    const auto [cost, size] = is_plain ? Marginal{plain, std::abs(plain)} : marginal(arc);
    const auto estimate = rough_(cost, size, circulation_.tail(arc), circulation_.head(arc));
    if (std::abs(estimate.units) - estimate.error > reach)
      return {estimate.units > 0 ? ReducedCost::kFar : -ReducedCost::kFar, 0};
    return near_zero(arc, estimate);
  }
  [[nodiscard]] BigDecimal exact(Arc arc) const;

 private:
  struct Marginal {
    double cost;
    double size;
  };

  [[nodiscard]] bool is_padded(Arc arc) const {
    return objective_.padded_digit > 0 && circulation_.own(arc) >= 0 &&
           circulation_.is_unlimited(arc, 1);
  }
  [[nodiscard]] Marginal marginal(Arc arc) const {
    if (objective_.goal != Objective::Goal::kCost) {
      const double cost = estimate_of(cost_of_goal(arc));
      return {cost, -cost};
    }
    double cost = circulation_.estimate_cost(arc);
    if (is_padded(arc)) cost += std::abs(cost) * estimate_of({1, -objective_.padded_digit});
    const double slope = q(arc) > 0 ? 2 * q(arc) * flow_.estimate(arc) : 0;
    return {cost + slope, std::abs(cost) + std::abs(slope)};
  }
  [[nodiscard]] Decimal cost_of_goal(Arc arc) const {
    return {objective_.goal == Objective::Goal::kDelivery && arc == circulation_.return_arc() ? -1
                                                                                              : 0};
  }
  [[nodiscard]] ReducedCost near_zero(Arc arc, RoughReducedCosts::Estimate estimate) const;
  [[nodiscard]] ReducedCost in_units(const Decimal& reduced) const;

  const Circulation& circulation_;
  Objective objective_;
  const ExactFlow& flow_;
  const Potentials& potentials_;
  RoughReducedCosts rough_;
  int place_;
  bool has_plain_costs_;  // the marginal costs are just those that were given
};

}  // namespace pdn

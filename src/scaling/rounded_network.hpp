#pragma once

#include "numbers/units.hpp"
#include "scaling/first_scale.hpp"

namespace pdn {

// The integers of the first round. Equal numbers stay equal, and no amount becomes zero, so that
// the round shows where even the smallest must go. Columns that need no change are not copied.
class RoundedNetwork {
 public:
  // If rounding or the caller's imbalance leaves one side too heavy, that side is scaled down.
  RoundedNetwork(const RealNetwork& network, const FirstScale& first, const Job& job);
  RoundedNetwork(const RoundedNetwork&) = delete;
  RoundedNetwork& operator=(const RoundedNetwork&) = delete;

  [[nodiscard]] const Problem& view() const { return view_; }
  // The most units by which all supplies and bounds together were changed, apart from clamping.
  [[nodiscard]] Int128 changed_units() const {
    return supply_.rounded + lower_.rounded + upper_.rounded + balancing_units_;
  }
  [[nodiscard]] bool has_rounded_costs() const {
    return cost_.rounded > 0 || view_.quadratic.tolerance > 0;
  }
  [[nodiscard]] bool has_clamped_costs() const { return !cost_.huge.empty() || has_clamped_q_; }
  [[nodiscard]] bool has_clamped_amounts() const {
    return !supply_.huge.empty() || !lower_.huge.empty() || !upper_.huge.empty();
  }
  // Such a flow is held back by the clamping, or is so large only because the solver starts there.
  [[nodiscard]] bool nears_huge_lower_bound(std::span<const Flow> flow) const;
  // A start that lay at the caller's bounds is a unit short of those that were rounded outward.
  void move_to_rounded_bounds(std::span<Flow> flow) const;

 private:
  struct ScaledColumn : Changes {
    Array<std::int64_t> units;
  };
  static std::span<const std::int64_t> scale(const Column& column, const Conversion& conversion,
                                             Sweep& sweep, ScaledColumn& scaled);
  void balance(SupplyMode mode);
  void scale_quadratic_costs(const Column& column, int decimals, const Job& job, Sweep& sweep);

  ScaledColumn supply_;
  ScaledColumn cost_;
  ScaledColumn lower_;
  ScaledColumn upper_;
  Array<Cost> q_;
  Array<std::uint8_t> places_;
  bool has_clamped_q_ = false;
  Problem view_;
  Int128 balancing_units_ = 0;
};

// A quadratic cost of so many units, as ArcCost takes it. However small, it stays above zero, so
// that its arc cannot be a part of an unbounded cycle.
ArcCost quadratic_cost_of(double units);

}  // namespace pdn

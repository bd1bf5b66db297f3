#pragma once

#include <cmath>

#include "model/scale.hpp"

namespace pdn {

// A value that is rounded to fewer units keeps no more than kGuardDigits, and counts as erased.
inline constexpr int kFewUnits = 1000;

inline double size_of(std::int64_t units) { return std::abs(static_cast<double>(units)); }

// A problem in decimals as one in integers. Columns that need no change are not copied.
class ScaledProblem {
 public:
  // What scaling did to one column.
  struct Changes {
    std::int64_t rounded = 0;            // how many values
    std::int64_t erased = 0;             // of those, how many to fewer than kFewUnits
    std::int64_t shortest = kUnlimited;  // the least |digits| of a value that was rounded
    Array<int> huge;                     // the values that were clamped, or may have been
  };

  // Rounds to the nearest unit or, if lenient, so that bounds widen and costs rise: then rounding
  // cannot be what makes the problem infeasible or unbounded.
  ScaledProblem(const DecimalProblem& problem, const Scaling& scaling, SupplyMode mode,
                bool lenient, Monitor& monitor);
  ScaledProblem(const ScaledProblem&) = delete;
  ScaledProblem& operator=(const ScaledProblem&) = delete;

  [[nodiscard]] const DecimalProblem& given() const { return problem_; }
  [[nodiscard]] const Scaling& scaling() const { return scaling_; }
  [[nodiscard]] SupplyMode mode() const { return mode_; }
  [[nodiscard]] const Problem& view() const { return view_; }
  [[nodiscard]] const Changes& supplies() const { return supply_; }
  [[nodiscard]] const Changes& costs() const { return cost_; }
  [[nodiscard]] const Changes& lowers() const { return lower_; }
  [[nodiscard]] const Changes& uppers() const { return upper_; }
  // How many supplies and bounds were rounded.
  [[nodiscard]] std::int64_t rounded_flows() const {
    return supply_.rounded + lower_.rounded + upper_.rounded;
  }

  // If rounding can explain why the supplies do not balance, scales the heavier side down.
  void balance(double tolerance);
  // The units of supply that may go undelivered, after balance().
  [[nodiscard]] Int128 allowance() const { return allowance_; }
  // Whether rounding to the nearest unit may be what made the cut or the cycle.
  [[nodiscard]] bool may_have_caused(const Result& result) const;
  // Whether arcs of huge cost carry flow, but no more than rounding can have put there.
  [[nodiscard]] bool strays_onto_huge_costs(const Result& result) const;
  void forbid_huge_costs();
  // With `undelivered` units taken from the supplies and from the demands.
  [[nodiscard]] RoundingErrors errors(Int128 undelivered) const;

 private:
  struct ScaledColumn : Changes {
    Array<std::int64_t> units;
  };
  template <class LimitOf>
  std::span<const std::int64_t> scale(const Column& column, int decimals, Rounding rounding,
                                      LimitOf limit_of, ScaledColumn& scaled);
  void scale_down(int sign, Int128 total, Int128 excess);

  const DecimalProblem& problem_;
  Scaling scaling_;
  SupplyMode mode_;
  Monitor& monitor_;
  ScaledColumn supply_;
  ScaledColumn cost_;
  ScaledColumn lower_;
  ScaledColumn upper_;
  Problem view_;
  Int128 moved_ = 0;  // units that balance() took away
  Int128 allowance_ = 0;
};

}  // namespace pdn

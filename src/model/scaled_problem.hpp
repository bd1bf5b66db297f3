#pragma once

#include <cmath>

#include "model/scale.hpp"
#include "model/units.hpp"
#include "numbers/big_decimal.hpp"

namespace pdn {

inline double size_of(std::int64_t units) { return std::abs(static_cast<double>(units)); }

BigDecimal from_units(double units, int decimals);

// A problem in decimals as one in integers. Columns that need no change are not copied, and
// bounds that are absent stay so.
class ScaledProblem {
 public:
  // Rounds to the nearest unit or, if lenient, so that bounds widen and costs rise: then rounding
  // cannot be what makes the problem infeasible or unbounded.
  ScaledProblem(const DecimalProblem& problem, const Scaling& scaling, SupplyMode mode,
                bool lenient, const Job& job);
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
  // Their arrays must outlive the problem.
  void add_quadratic_terms(const QuadraticTerms& terms) { view_.quadratic = terms; }
  // The most units that rounding, balancing and `undelivered` changed in all supplies and bounds.
  [[nodiscard]] double changed_units(Int128 undelivered) const {
    return static_cast<double>(rounded_flows() + moved_ + 2 * undelivered);
  }
  // With `undelivered` units taken from the supplies and from the demands.
  [[nodiscard]] RoundingErrors errors(Int128 undelivered, Sweep& sweep) const;

 private:
  struct ScaledColumn : Changes {
    Array<std::int64_t> units;
  };
  static std::span<const std::int64_t> scale(const Column& column, const Conversion& conversion,
                                             Sweep& sweep, ScaledColumn& scaled);
  void scale_down(int sign, Int128 total, Int128 excess);

  const DecimalProblem& problem_;
  Scaling scaling_;
  SupplyMode mode_;
  ScaledColumn supply_;
  ScaledColumn cost_;
  ScaledColumn lower_;
  ScaledColumn upper_;
  Problem view_;
  Int128 moved_ = 0;  // units that balance() took away
  Int128 allowance_ = 0;
};

}  // namespace pdn

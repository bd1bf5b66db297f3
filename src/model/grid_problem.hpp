#pragma once

#include "model/decimal_problem.hpp"
#include "model/model.hpp"

namespace pdn {

// A problem in decimals as one in integers. Columns that need no change are not copied.
class GridProblem {
 public:
  // Rounds to the nearest unit or, if lenient, so that bounds widen and costs rise: then rounding
  // cannot be what makes the problem infeasible or unbounded.
  GridProblem(const DecimalProblem& problem, Grid grid, bool lenient, Monitor& monitor);
  GridProblem(const GridProblem&) = delete;
  GridProblem& operator=(const GridProblem&) = delete;

  [[nodiscard]] const Problem& view() const { return view_; }

  // If rounding can explain why the supplies do not balance, scales the heavier side down.
  void balance(SupplyMode mode, double tolerance);
  // The units of supply that may go undelivered, after balance().
  [[nodiscard]] Int128 allowance() const { return allowance_; }
  // Whether rounding to the nearest unit may be what made the cut or the cycle.
  [[nodiscard]] bool may_have_caused(const Result& result) const;
  // Throws a Failure if the result rests on an upper bound that was lowered to fit 64 bits.
  void refuse_lowered_bounds(const Result& result) const;
  // With `undelivered` units taken from the supplies and from the demands.
  [[nodiscard]] RoundingErrors errors(Int128 undelivered) const;

 private:
  struct Placed {
    Array<std::int64_t> room;
    std::int64_t rounded = 0;  // how many values
  };
  static std::span<const std::int64_t> place(const Column& column, int decimals, Rounding rounding,
                                             Placed& placed, Monitor& monitor);
  void scale_down(int sign, Int128 total, Int128 excess);

  const DecimalProblem& problem_;
  Grid grid_;
  Placed supply_;
  Placed cost_;
  Placed lower_;
  Placed upper_;
  Problem view_;
  Int128 moved_ = 0;  // units that balance() took away
  Int128 allowance_ = 0;
};

}  // namespace pdn

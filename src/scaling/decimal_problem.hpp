#pragma once

#include <span>

#include "numbers/column.hpp"
#include "support/job.hpp"

namespace pdn {

// The cause for refusing an arc.
inline constexpr const char* kForbiddenYetForced =
    "an infinite cost forbids any flow, but the bounds do not allow a flow of 0";

// What the rounds read: a problem's lists, some of which another form or a common factor may have
// replaced. The columns are as in DecimalProblem.
struct RealNetwork {
  const Array<Node>& tail;
  const Array<Node>& head;
  const Column& supply;
  const Column& cost;
  const Column& lower;
  const Column& upper;
  const Column& quadratic;  // empty if all are zero
  // Empty, or what each node pays for each unit of its supply or demand that it leaves. The nodes
  // with a finite price are then the limits, and the mode only says which sides have any.
  const Column& price;
  Node index_base;
  bool is_from_doubles;
  SupplyMode mode;

  [[nodiscard]] Node nodes() const { return supply.size(); }
  [[nodiscard]] bool is_linear() const { return quadratic.size() == 0; }
  [[nodiscard]] bool has_prices() const { return price.size() > 0; }
  [[nodiscard]] bool delivers_most() const {
    return mode == SupplyMode::kDeliverMost && !has_prices();
  }
};

// A problem in decimals. No upper bound is below its lower bound, and the columns are full.
// A lower bound may be unlimited only until FreeArcs has split the problem.
// An unlimited cost forbids its arc, whose bounds then allow a flow of 0.
struct DecimalProblem {
  Array<Node> tail;
  Array<Node> head;
  Column supply;
  Column cost;
  Column lower;
  Column upper;
  Column quadratic;  // not negative; empty if the problem has no such costs
  Node index_base = 1;
  bool is_from_doubles = false;

  [[nodiscard]] bool has_whole_amounts() const {
    return supply.holds_integers() && lower.holds_integers() && upper.holds_integers();
  }
  [[nodiscard]] bool holds_integers() const {
    return has_whole_amounts() && cost.holds_integers() && quadratic.holds_integers();
  }
  [[nodiscard]] bool is_linear() const;
  [[nodiscard]] Decimal quadratic_of(Arc arc) const {
    return quadratic.size() > 0 ? quadratic[arc] : Decimal{};
  }
  // Quadratic costs and even ties can ask for fractions of any unit. Whether they are given them.
  [[nodiscard]] bool has_real_flows(const Settings& settings) const;
};

// A view of the caller's doubles, as Problem is of integers.
struct RealProblem {
  std::span<const Node> tail;
  std::span<const Node> head;
  std::span<const double> supply;
  std::span<const double> cost;
  std::span<const double> lower;
  std::span<const double> upper;
  Node index_base = 0;
  std::span<const double> quadratic = {};
};

// Its columns are views of the doubles, which must outlive it. Throws a Failure for NaN, for
// infinity where it has no meaning, for bounds that cross, and for a negative quadratic cost.
DecimalProblem to_decimals(const RealProblem& problem, const Parameters& parameters,
                           Monitor& monitor);

}  // namespace pdn

#include "model/scaled_problem.hpp"

#include <algorithm>
#include <cmath>

#include "model/big_decimal.hpp"
#include "model/supply_modes.hpp"

namespace pdn {
namespace {

constexpr Flow kLargestFinite = kUnlimited - 1;

// The fractions of a Column do not end in zero.
bool is_exact_with(const Decimal& value, int decimals) {
  if (value.exponent + decimals >= 0) return true;
  return value.exponent >= 0 && decimals_of({value.digits, value.exponent + decimals}) == 0;
}

// A bound on the sum of |flow| over the arcs, for some optimum. It consists of paths from the
// supplies and of negative cycles, each of which holds an arc with an upper bound.
double most_volume(const Problem& problem) {
  double through = 0;
  for (const Flow supply : problem.supply) through += size_of(supply);
  for (const Flow lower : problem.lower) through += 2 * size_of(lower);
  if (std::any_of(problem.cost.begin(), problem.cost.end(), [](Cost cost) { return cost < 0; })) {
    for (const Flow upper : problem.upper) through += upper == kUnlimited ? 0 : size_of(upper);
  }
  double volume = 0;
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    volume += std::min(through, std::max(size_of(problem.lower[arc]), size_of(problem.upper[arc])));
  }
  return std::min(volume, through * problem.nodes());
}

// A bound on what one more unit of a supply or a bound can cost: that of a path.
double dearest_path(const Problem& problem) {
  double sum = 0;
  double largest = 0;
  for (const Cost cost : problem.cost) {
    if (cost == kUnlimited) continue;
    sum += size_of(cost) + 1;
    largest = std::max(largest, size_of(cost) + 1);
  }
  return std::min(sum, largest * problem.nodes());
}

BigDecimal from_units(double units, int decimals) {
  return BigDecimal(decimal_of(units)) * Decimal{1, -decimals};
}

}  // namespace

// A column of integers on a scale of 1 is used in place, unless one of them is too large. Another
// value that is too large is clamped to limit_of(value).
template <class LimitOf>
std::span<const std::int64_t> ScaledProblem::scale(const Column& column, int decimals,
                                                   Rounding rounding, LimitOf limit_of,
                                                   ScaledColumn& scaled) {
  const auto fits = [&](std::int64_t value) {
    return value == 0 || is_unlimited({value}) || magnitude(value) < limit_of(Decimal{value});
  };
  const std::span<const std::int64_t> digits = column.digits();
  if (decimals == 0 && column.holds_integers() && std::all_of(digits.begin(), digits.end(), fits)) {
    return digits;
  }
  scaled.units.resize(column.size());
  for (int i = 0; i < column.size(); ++i) {
    monitor_.tick(2);
    const Decimal value = column[i];
    if (value.digits == 0 || is_unlimited(value)) {
      scaled.units[i] = digits[i];
      continue;
    }
    const std::int64_t limit = limit_of(value);
    const std::int64_t units = scaled.units[i] = to_clamped_units(value, decimals, limit, rounding);
    if (std::abs(units) == limit) {
      scaled.huge.push_back(i);
    } else if (!is_exact_with(value, decimals)) {
      ++scaled.rounded;
      scaled.shortest = std::min(scaled.shortest, std::abs(digits[i]));
      if (std::abs(units) < kFewUnits) ++scaled.erased;
    }
  }
  return scaled.units;
}

// A supply or bound that forces a flow beyond the solver's limits is left for it to refuse.
ScaledProblem::ScaledProblem(const DecimalProblem& problem, const Scaling& scaling, SupplyMode mode,
                             bool lenient, Monitor& monitor)
    : problem_(problem), scaling_(scaling), mode_(mode), monitor_(monitor) {
  const int decimals = scaling.flow_decimals;
  const auto supply_limit = [&](const Decimal& value) {
    return is_limit(mode, value.digits) ? kMaxFlow : kLargestFinite;
  };
  const auto cost_limit = [&](const Decimal& /*value*/) { return scaling.most_cost; };
  // The solver starts from the lower bounds, so it has to be able to add them up.
  const auto lower_limit = [&](const Decimal& value) {
    if (value.digits > 0 || order_of(value) <= scaling.huge_flow_order) return kLargestFinite;
    return -to_clamped_units(value, decimals, scaling.most_lower, Rounding::kDown);
  };
  const auto upper_limit = [](const Decimal& /*value*/) { return kLargestFinite; };
  const Rounding up = lenient ? Rounding::kUp : Rounding::kNearest;
  const Rounding down = lenient ? Rounding::kDown : Rounding::kNearest;
  view_ = {problem.tail,
           problem.head,
           scale(problem.supply, decimals, Rounding::kNearest, supply_limit, supply_),
           scale(problem.cost, scaling.cost_decimals, up, cost_limit, cost_),
           scale(problem.lower, decimals, down, lower_limit, lower_),
           scale(problem.upper, decimals, up, upper_limit, upper_),
           problem.index_base};
  // A negative upper bound can lie below a lower bound that was clamped.
  for (const Arc arc : lower_.huge) {
    lower_.units[arc] = std::min(lower_.units[arc], view_.upper[arc]);
  }
}

void ScaledProblem::balance(double tolerance) {
  const bool looks_rounded = problem_.supplies_look_rounded();
  if (supply_.units.empty() || (!looks_rounded && supply_.rounded == 0)) return;
  Int128 supplies = 0;
  Int128 demands = 0;
  bool has_unlimited = false;
  for (const Flow supply : supply_.units) {
    has_unlimited = has_unlimited || magnitude(supply) > kMaxFlow;
    (supply > 0 ? supplies : demands) += magnitude(supply);
  }
  const double share = looks_rounded ? tolerance : 0;
  const Int128 sum = supplies - demands;
  // Limits count only as far as they can be used.
  const Int128 in_play =
      is_limit(mode_, sum) ? 2 * std::min(supplies, demands) : supplies + demands;
  const Int128 allowed =
      supply_.rounded + static_cast<Int128>(share * static_cast<double>(in_play));
  if (!has_unlimited && !is_balanced(mode_, sum) && magnitude(sum) <= allowed) {
    scale_down(sum > 0 ? 1 : -1, std::max(supplies, demands), magnitude(sum));
  }
  // Short decimals that balance as they are get no allowance: they are solved exactly.
  if (problem_.supply.is_approximate() || supply_.rounded > 0 || moved_ > 0) allowance_ = allowed;
}

// Each gives its share of what is still to be taken, so the last leaves nothing over.
void ScaledProblem::scale_down(int sign, Int128 total, Int128 excess) {
  moved_ = excess;
  for (Flow& supply : supply_.units) {
    const Flow own = supply * sign;
    if (own <= 0) continue;
    const double share = static_cast<double>(excess) / static_cast<double>(total);
    total -= own;
    const Int128 taken =
        std::clamp<Int128>(std::llround(share * static_cast<double>(own)),
                           std::max<Int128>(excess - total, 0), std::min<Int128>(excess, own));
    supply -= static_cast<Flow>(taken) * sign;
    excess -= taken;
  }
}

bool ScaledProblem::may_have_caused(const Result& result) const {
  if (result.status == Status::kUnbounded) {
    return cost_.rounded > 0 && -result.cycle_cost <= count_of(result.cycle);
  }
  const std::int64_t bounds = lower_.rounded + upper_.rounded;
  return result.status == Status::kInfeasible && bounds > 0 &&
         result.cut.supply - result.cut.capacity <= bounds + allowance_;
}

bool ScaledProblem::strays_onto_huge_costs(const Result& result) const {
  if (result.status != Status::kOptimal) return false;
  Int128 stray = 0;
  for (const Arc arc : cost_.huge) {
    if (view_.cost[arc] > 0 && view_.lower[arc] == 0) stray += result.solution.flow[arc];
  }
  return stray > 0 && stray <= rounded_flows() + moved_;
}

void ScaledProblem::forbid_huge_costs() {
  for (const Arc arc : cost_.huge) {
    if (view_.cost[arc] > 0 && view_.lower[arc] == 0) cost_.units[arc] = kUnlimited;
  }
}

RoundingErrors ScaledProblem::errors(Int128 undelivered) const {
  const auto flow_units = static_cast<double>(rounded_flows() + moved_ + 2 * undelivered);
  const BigDecimal flow_error = from_units(flow_units, scaling_.flow_decimals);
  const BigDecimal cost_error = from_units(cost_.rounded > 0 ? 1 : 0, scaling_.cost_decimals);
  BigDecimal objective_error;
  if (cost_.rounded > 0) {
    objective_error = cost_error * from_units(most_volume(view_), scaling_.flow_decimals);
  }
  if (flow_units > 0) {
    Decimal dearest;
    for (const Arc arc : cost_.huge) {
      const Decimal cost = magnitude(problem_.cost[arc]);
      if (is_less(dearest, cost)) dearest = cost;
    }
    const Decimal huge_arcs{std::min(count_of(cost_.huge), view_.nodes())};
    objective_error += flow_error * (from_units(dearest_path(view_), scaling_.cost_decimals) +
                                     BigDecimal(dearest) * huge_arcs);
  }
  return {error_bound(cost_error), error_bound(flow_error), error_bound(objective_error)};
}

}  // namespace pdn

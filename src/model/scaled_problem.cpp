#include "model/scaled_problem.hpp"

#include <algorithm>
#include <cmath>

#include "model/supply_modes.hpp"
#include "numbers/sweep.hpp"

namespace pdn {
namespace {

// Sums of magnitudes over the arcs, in units. Infinity does not count.
struct ArcSizes {
  double lowers = 0;
  double uppers = 0;
  double costs = 0;  // each with one unit more, for its rounding
  double largest_cost = 0;
  bool has_negative_cost = false;

  ArcSizes& operator+=(const ArcSizes& other) {
    lowers += other.lowers;
    uppers += other.uppers;
    costs += other.costs;
    largest_cost = std::max(largest_cost, other.largest_cost);
    has_negative_cost |= other.has_negative_cost;
    return *this;
  }
};

ArcSizes sizes_of(const Problem& problem, Sweep& sweep) {
  return sweep.sum<ArcSizes>(problem.arcs(), [&](Range arcs, ArcSizes& total) {
    ArcSizes sizes;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const Flow upper = problem.upper_of(arc);
      const double cost = problem.cost[arc] == kUnlimited ? 0 : size_of(problem.cost[arc]) + 1;
      sizes += {size_of(problem.lower_of(arc)), upper == kUnlimited ? 0 : size_of(upper), cost,
                cost, problem.cost[arc] < 0};
    }
    total += sizes;
  });
}

// A bound on the sum of |flow| over the arcs, for some optimum. It consists of paths from the
// supplies and of negative cycles, each of which holds an arc with an upper bound.
double most_volume(const Problem& problem, const ArcSizes& sizes, Sweep& sweep) {
  double through = 2 * sizes.lowers + (sizes.has_negative_cost ? sizes.uppers : 0);
  for (const Flow supply : problem.supply) through += size_of(supply);
  const auto volume = sweep.sum<double>(problem.arcs(), [&](Range arcs, double& total) {
    double sum = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const double widest =
          std::max(size_of(problem.lower_of(arc)), size_of(problem.upper_of(arc)));
      sum += std::min(through, widest);
    }
    total += sum;
  });
  return std::min(volume, through * problem.nodes());
}

}  // namespace

BigDecimal from_units(double units, int decimals) {
  return BigDecimal(decimal_of(units)) * Decimal{1, -decimals};
}

// Stored integers on a scale of 1 are used in place, unless one of them is too large.
std::span<const std::int64_t> ScaledProblem::scale(const Column& column,
                                                   const Conversion& conversion, Sweep& sweep,
                                                   ScaledColumn& scaled) {
  if (column.is_absent()) return {};
  const auto fits = [&](std::int64_t value) {
    return value == 0 || is_unlimited({value}) || magnitude(value) < conversion.limit_of({value});
  };
  const std::span<const std::int64_t> digits = column.digits();
  if (conversion.decimals == 0 && column.holds_integers() && column.doubles().empty() &&
      std::all_of(digits.begin(), digits.end(), fits)) {
    return digits;
  }
  scaled.units.resize(column.size());
  static_cast<Changes&>(scaled) = write_units(column, conversion, scaled.units, sweep);
  return scaled.units;
}

// A supply or bound that forces a flow beyond the solver's limits is left for it to refuse.
ScaledProblem::ScaledProblem(const DecimalProblem& problem, const Scaling& scaling, SupplyMode mode,
                             bool lenient, const Job& job)
    : problem_(problem), scaling_(scaling), mode_(mode) {
  const Rounding up = lenient ? Rounding::kUp : Rounding::kNearest;
  const Rounding down = lenient ? Rounding::kDown : Rounding::kNearest;
  Conversion supplies{scaling.flow_decimals};
  // An inequality is rounded so that it asks for less.
  if (open_side_of(mode) != 0)
    supplies.rounding = open_side_of(mode) > 0 ? Rounding::kDown : Rounding::kUp;
  if (is_limit(mode, 1)) supplies.most_positive = kMaxFlow;
  if (is_limit(mode, -1)) supplies.most_negative = kMaxFlow;
  const Conversion costs{scaling.cost_decimals, up, scaling.most_cost, scaling.most_cost};
  // The solver starts from the lower bounds, so it has to be able to add them up.
  Conversion lowers{scaling.flow_decimals, down};
  lowers.huge_order = scaling.huge_flow_order;
  lowers.most_huge = scaling.most_lower;
  Sweep sweep(problem.tail.size() + problem.supply.size(), job.settings, job.monitor);
  view_ = {problem.tail,
           problem.head,
           scale(problem.supply, supplies, sweep, supply_),
           scale(problem.cost, costs, sweep, cost_),
           scale(problem.lower, lowers, sweep, lower_),
           scale(problem.upper, {scaling.flow_decimals, up}, sweep, upper_),
           problem.index_base};
  // A negative upper bound can lie below a lower bound that was clamped.
  for (const Arc arc : lower_.huge) {
    lower_.units[arc] = std::min(lower_.units[arc], view_.upper_of(arc));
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
  const bool has_changed = problem_.supply.is_approximate() || supply_.rounded > 0 || moved_ > 0;
  if (has_changed && open_side_of(mode_) == 0) allowance_ = allowed;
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
    if (view_.cost[arc] > 0 && view_.lower_of(arc) == 0) stray += result.solution.flow[arc];
  }
  return stray > 0 && stray <= rounded_flows() + moved_;
}

void ScaledProblem::forbid_huge_costs() {
  for (const Arc arc : cost_.huge) {
    if (view_.cost[arc] > 0 && view_.lower_of(arc) == 0) cost_.units[arc] = kUnlimited;
  }
}

RoundingErrors ScaledProblem::errors(Int128 undelivered, Sweep& sweep) const {
  const double flow_units = changed_units(undelivered);
  if (flow_units == 0 && cost_.rounded == 0) return {};
  const ArcSizes sizes = sizes_of(view_, sweep);
  const BigDecimal flow_error = from_units(flow_units, scaling_.flow_decimals);
  const BigDecimal cost_error = from_units(cost_.rounded > 0 ? 1 : 0, scaling_.cost_decimals);
  BigDecimal objective_error;
  if (cost_.rounded > 0) {
    objective_error =
        cost_error * from_units(most_volume(view_, sizes, sweep), scaling_.flow_decimals);
  }
  if (flow_units > 0) {
    Decimal dearest;
    for (const Arc arc : cost_.huge) {
      const Decimal cost = magnitude(problem_.cost[arc]);
      if (is_less(dearest, cost)) dearest = cost;
    }
    const Decimal huge_arcs{std::min(count_of(cost_.huge), view_.nodes())};
    // What one more unit of a supply or a bound can cost is the cost of a path.
    const double dearest_path = std::min(sizes.costs, sizes.largest_cost * view_.nodes());
    objective_error += flow_error * (from_units(dearest_path, scaling_.cost_decimals) +
                                     BigDecimal(dearest) * huge_arcs);
  }
  return {error_bound(cost_error), error_bound(flow_error), error_bound(objective_error)};
}

}  // namespace pdn

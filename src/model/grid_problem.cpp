#include "model/grid_problem.hpp"

#include <algorithm>
#include <cmath>

#include "model/supply_modes.hpp"

namespace pdn {
namespace {

// Money has up to four decimals. A cent that is missing is a mistake, and not rounding.
constexpr int kMostDecimalsTakenAsMeant = 4;

constexpr Flow kLargestFinite = kUnlimited - 1;

// The fractions of a Column do not end in zero.
bool is_on_grid(const Decimal& value, int decimals) {
  if (value.exponent + decimals >= 0) return true;
  return value.exponent >= 0 && decimals_of({value.digits, value.exponent + decimals}) == 0;
}

double size_of(std::int64_t value) { return std::abs(static_cast<double>(value)); }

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
    sum += size_of(cost) + 1;
    largest = std::max(largest, size_of(cost) + 1);
  }
  return std::min(sum, largest * problem.nodes());
}

double from_units(double units, int decimals) {
  Decimal value = decimal_of(units);
  value.exponent -= decimals;
  return to_double(value);
}

}  // namespace

GridProblem::GridProblem(const DecimalProblem& problem, Grid grid, bool lenient, Monitor& monitor)
    : problem_(problem), grid_(grid) {
  const Rounding up = lenient ? Rounding::kUp : Rounding::kNearest;
  const Rounding down = lenient ? Rounding::kDown : Rounding::kNearest;
  view_ = {problem.tail,
           problem.head,
           place(problem.supply, grid.flow_decimals, Rounding::kNearest, supply_, monitor),
           place(problem.cost, grid.cost_decimals, up, cost_, monitor),
           place(problem.lower, grid.flow_decimals, down, lower_, monitor),
           place(problem.upper, grid.flow_decimals, up, upper_, monitor),
           problem.index_base};
}

// A finite value that is too large stays finite, and is refused later if it matters.
std::span<const std::int64_t> GridProblem::place(const Column& column, int decimals,
                                                 Rounding rounding, Placed& placed,
                                                 Monitor& monitor) {
  if (decimals == 0 && column.holds_integers()) return column.digits();
  placed.room.resize(column.size());
  for (int i = 0; i < column.size(); ++i) {
    monitor.tick(2);
    const Decimal value = column[i];
    if (is_unlimited(value)) {
      placed.room[i] = column.digits()[i];
      continue;
    }
    placed.room[i] = to_clamped_units(value, decimals, kLargestFinite, rounding);
    if (!is_on_grid(value, decimals)) ++placed.rounded;
  }
  return placed.room;
}

void GridProblem::balance(SupplyMode mode, double tolerance) {
  const Column& given = problem_.supply;
  const bool looks_rounded = given.is_approximate() || given.decimals() > kMostDecimalsTakenAsMeant;
  if (supply_.room.empty() || (!looks_rounded && supply_.rounded == 0)) return;
  Int128 supplies = 0;
  Int128 demands = 0;
  bool has_unlimited = false;
  for (const Flow supply : supply_.room) {
    if (magnitude(supply) > kMaxFlow) {
      has_unlimited = true;
    } else {
      (supply > 0 ? supplies : demands) += magnitude(supply);
    }
  }
  const double share = looks_rounded ? tolerance : 0;
  const Int128 allowed =
      supply_.rounded + static_cast<Int128>(share * static_cast<double>(supplies + demands));
  const Int128 sum = supplies - demands;
  if (!has_unlimited && !is_balanced(mode, sum) && magnitude(sum) <= allowed) {
    scale_down(sum > 0 ? 1 : -1, std::max(supplies, demands), magnitude(sum));
  }
  // Short decimals that balance as they are get no allowance: they are solved exactly.
  if (given.is_approximate() || supply_.rounded > 0 || moved_ > 0) allowance_ = allowed;
}

// Each gives its share of what is still to be taken, so the last leaves nothing over.
void GridProblem::scale_down(int sign, Int128 total, Int128 excess) {
  moved_ = excess;
  for (Flow& supply : supply_.room) {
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

bool GridProblem::may_have_caused(const Result& result) const {
  if (result.status == Status::kUnbounded) {
    return cost_.rounded > 0 && -result.cycle_cost <= count_of(result.cycle);
  }
  const std::int64_t bounds = lower_.rounded + upper_.rounded;
  return result.status == Status::kInfeasible && bounds > 0 &&
         result.cut.supply - result.cut.capacity <= bounds + allowance_;
}

void GridProblem::refuse_lowered_bounds(const Result& result) const {
  const auto is_in_cut = [&](Node node) {
    return std::binary_search(result.cut.nodes.begin(), result.cut.nodes.end(), node);
  };
  for (Arc arc = 0; arc < count_of(upper_.room); ++arc) {
    if (upper_.room[arc] != kLargestFinite) continue;
    if (result.status == Status::kOptimal
            ? result.solution.flow[arc] == kLargestFinite
            : is_in_cut(view_.tail_of(arc)) && !is_in_cut(view_.head_of(arc))) {
      throw Failure(Status::kOutOfRange, "arc " + to_text(arc + view_.index_base) +
                                             " would have to carry more than the limit of 2^62");
    }
  }
}

RoundingErrors GridProblem::errors(Int128 undelivered) const {
  const auto flow_units = static_cast<double>(supply_.rounded + lower_.rounded + upper_.rounded +
                                              moved_ + 2 * undelivered);
  const double cost_units = cost_.rounded > 0 ? 1 : 0;
  if (flow_units == 0 && cost_units == 0) return {};
  const double objective_units = cost_units * most_volume(view_) + flow_units * dearest_path(view_);
  return {from_units(cost_units, grid_.cost_decimals), from_units(flow_units, grid_.flow_decimals),
          from_units(objective_units, grid_.flow_decimals + grid_.cost_decimals)};
}

}  // namespace pdn

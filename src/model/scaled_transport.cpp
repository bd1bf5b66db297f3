#include "model/scaled_transport.hpp"

#include <algorithm>
#include <bit>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <vector>

#include "methods/column_generation/multiscale.hpp"
#include "model/scaled_problem.hpp"
#include "model/supply_modes.hpp"
#include "numbers/big_decimal.hpp"
#include "numbers/sweep.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

constexpr std::size_t kMostTrials = 3;
// A scale has room for costs this many times the largest of a sample, or of a plan.
constexpr double kRoomAboveSample = 4;
constexpr double kRoomAbovePlan = 1.1;
// Numbers this far apart, or this many bits, are in different tiers.
constexpr double kTierRatio = 1000;
constexpr int kTierBits = 10;

struct ScaledMasses {
  Array<Flow> units;
  int decimals = 0;
  double error = 0;         // of all together, in the caller's units
  bool is_rounded = false;  // some are
  bool is_erased = false;   // some have next to no digits left
  bool keeps_digits = true;
};

// The side whose masses are limits; kDeliverMost if prices let both fall short.
SupplyMode slack_of(const Transport& problem) {
  std::array<bool, 2> may_stay{};
  for (Node node = 0; node < count_of(problem.price); ++node) {
    may_stay[problem.is_supply(node) ? 0 : 1] |= std::isfinite(problem.price[node]);
  }
  if (may_stay[0]) return may_stay[1] ? SupplyMode::kDeliverMost : SupplyMode::kSupplyLimit;
  return may_stay[1] ? SupplyMode::kDemandLimit : problem.mode;
}

// As the supplies of any network, but tiny masses count only by what they can add to the cost.
ScaledMasses round_masses(const Transport& problem, SupplyMode mode, const Job& job) {
  Array<double> supply = problem.mass;
  const double largest = *std::max_element(supply.begin(), supply.end());
  int underflows = 0;
  for (Node node = 0; node < count_of(supply); ++node) {
    // The far tail of a density has few digits because it has underflowed, not because it is short.
    if (supply[node] > 0 && supply[node] < DBL_MIN && largest > std::sqrt(DBL_MIN)) {
      supply[node] = 0;
      ++underflows;
    }
    if (!problem.is_supply(node)) supply[node] = -supply[node];
  }
  const DecimalProblem nodes =
      to_decimals(RealProblem{{}, {}, supply, {}, {}, {}}, job.settings, job.monitor);
  // A mass with a price is no mere limit, which could be huge and yet not count.
  const Scaling scaling = choose_scalings(nodes, problem.mode, job).back();
  ScaledProblem scaled(nodes, scaling, mode, false, job);
  scaled.balance(job.settings.balance_tolerance);
  const Changes& changes = scaled.supplies();
  Sweep sweep(0, job.settings, job.monitor);
  ScaledMasses masses{
      Array<Flow>(supply.size()),
      scaling.flow_decimals,
      scaled.errors(0, sweep).flow_error + underflows * DBL_MIN,
      changes.rounded + underflows > 0,
      changes.erased + underflows > 0,
      changes.huge.empty() && changes.shortest > job.settings.digits - kGuardDigits};
  std::transform(scaled.view().supply.begin(), scaled.view().supply.end(), masses.units.begin(),
                 [](Flow units) { return std::abs(units); });
  return masses;
}

// Empty if they are too large, or do not balance.
std::optional<ScaledMasses> scale_masses(const Transport& problem, const Job& job) {
  const SupplyMode mode = slack_of(problem);
  const auto is_whole = [](double mass) {
    return mass < kMostUnits && mass == static_cast<double>(static_cast<Flow>(mass));
  };
  ScaledMasses masses;
  if (std::all_of(problem.mass.begin(), problem.mass.end(), is_whole)) {
    masses.units.assign(problem.mass.begin(), problem.mass.end());
  } else {
    masses = round_masses(problem, mode, job);
  }
  const auto columns = masses.units.begin() + problem.costs.rows();
  std::array totals{std::accumulate(masses.units.begin(), columns, Int128{0}),
                    std::accumulate(columns, masses.units.end(), Int128{0})};
  if (problem.is_transposed) std::swap(totals[0], totals[1]);
  if (totals[0] > kMostMass || totals[1] > kMostMass || !is_balanced(mode, totals[0] - totals[1])) {
    return std::nullopt;
  }
  return masses;
}

int finest_decimals(double largest, double headroom) {
  if (largest == 0) return 0;
  const double room = std::log10(kMostUnits / headroom) - std::log10(largest);
  return std::clamp(static_cast<int>(std::floor(room)), -FixedPoint::kMostDecimals,
                    FixedPoint::kMostDecimals);
}

struct Trial {
  int decimals;
  double tolerance = 0;  // of solve_on_scale

  bool operator==(const Trial&) const = default;
};

// The scale follows the lowest tier that is not a rarity: a higher one usually means "do not use".
// Short decimals get no more digits than they have.
Trial first_attempt(const Transport& problem, int digits) {
  constexpr int kCosts = 48;
  constexpr int kPrices = 8;
  const Costs& costs = problem.costs;
  Array<double> sizes;
  sizes.reserve(kCosts + kPrices);
  const auto take = [&](double cost) {
    if (cost != 0 && std::isfinite(cost)) sizes.push_back(std::abs(cost));
  };
  Random random(0);
  const auto any_of = [&](Node count) { return static_cast<Node>(random.fraction() * count); };
  // Most may be zero or forbidden.
  const std::int64_t draws =
      std::min<std::int64_t>(std::int64_t{costs.rows()} * costs.columns(), kCosts * kCosts);
  for (int i = 0; i < draws && count_of(sizes) < kCosts; ++i) {
    const Node row = any_of(costs.rows());
    take(costs.cost(row, costs.rows() + any_of(costs.columns())));
  }
  for (int i = 0; i < kPrices && !problem.price.empty(); ++i) {
    take(problem.price[any_of(costs.nodes())]);
  }
  if (sizes.empty()) return {0};
  std::sort(sizes.begin(), sizes.end());
  std::size_t top = sizes.size() / 16;
  while (top + 1 < sizes.size() && sizes[top + 1] <= kTierRatio * sizes[top]) ++top;
  sizes.resize(top + 1);
  const int finest = finest_decimals(sizes.back(), kRoomAboveSample);
  for (int decimals = 0; decimals < std::min(finest, FixedPoint::kMostExactDecimals); ++decimals) {
    const FixedPoint scale(decimals);
    const auto is_exact = [&](double size) { return scale.is_exact(size, scale.units_of(size)); };
    if (std::all_of(sizes.begin(), sizes.end(), is_exact)) return {decimals};
  }
  return {finest, std::pow(10., 1 - digits)};
}

// An optimum on a scale: what it pays, and whether that is accurate.
class Bill {
 public:
  Bill(const Transport& problem, const ScaledMasses& masses, const FixedPoint& scale,
       const ScaledOptimum& optimum)
      : problem_(problem), masses_(masses), scale_(scale), optimum_(optimum) {
    Array<Flow> left = masses.units;
    for (const auto& [row, column, amount] : optimum.plan.shipments) {
      charge(problem.costs.cost(row, column), amount);
      left[row] -= amount;
      left[column] -= amount;
      delivered_ += amount;
    }
    for (Node node = 0; node < count_of(problem.price); ++node) {
      if (left[node] > 0) charge(problem.price[node], left[node]);
    }
  }

  [[nodiscard]] double dearest_paid() const { return dearest_paid_; }

  // These are the tests of model/accuracy.cpp, as far as they bear on a problem of this form.
  [[nodiscard]] bool costs_are_accurate(int digits) const {
    const TightCosts& tight = optimum_.proof.tight;
    if (tight.rounded_sizes == 0) return !is_rounded();
    const double promised = std::pow(10., digits - kGuardDigits) * error();
    const int lowest = std::countr_zero(tight.rounded_sizes);
    int top = lowest;
    while ((tight.sizes >> (top + 1) & ((1U << kTierBits) - 1)) != 0) ++top;
    const double doubtful = lowest <= kTierBits || error() > 1 ? volume_ : paid_volume_;
    if (std::ldexp(1, top) < promised || doubtful > 2 * paid_ / promised) return false;
    // Short decimals alone are to be solved exactly, and so is a very short one among long ones.
    bool has_long = false;
    for (const double example : std::span(tight.examples).first(tight.example_count)) {
      if (has_long && example > promised * scale_.unit()) break;
      const Decimal value = decimal_of(example);
      if (significant_digits(value) <= digits - kGuardDigits) return false;
      has_long = has_long || (significant_digits(value) > kShortDigits && !to_integer(value));
    }
    return has_long;
  }

  [[nodiscard]] bool masses_are_accurate(int digits) const {
    if (!masses_.is_rounded || pairs_equal_masses()) return masses_.keeps_digits;
    const double tolerance = 2 * std::pow(10., kGuardDigits - digits);
    const double largest = optimum_.proof.largest_cost / scale_.unit();
    if (!masses_.keeps_digits || (masses_.is_erased && largest > kTierRatio * kMostUnits)) {
      return false;
    }
    return terms_ <= tolerance * volume_ &&
           std::min<double>(largest, kMostUnits) + used_costs_ <= tolerance * paid_;
  }

  [[nodiscard]] PairsResult result() const {
    PairsResult result;
    result.status = Status::kOptimal;
    result.scale = {masses_.decimals, scale_.decimals()};
    result.delivered = {delivered_, -masses_.decimals};
    result.objective = {units_, -masses_.decimals - scale_.decimals()};
    write_solution(result);
    // Each factor is a little more than it has to be, which covers the rounding of the products.
    RoundingErrors& errors = result.errors;
    errors.flow_error = masses_.error;
    if (is_rounded()) {
      result.objective = total_.total().rounded();
      errors.cost_error = error() * scale_.unit();
      errors.objective_error = 2 * errors.cost_error * volume_ * std::pow(10., -masses_.decimals);
    }
    if (masses_.error > 0) {
      double dearest = optimum_.proof.largest_cost;
      for (const double price : problem_.price) {
        if (std::isfinite(price)) dearest = std::max(dearest, std::abs(price));
      }
      errors.objective_error += masses_.error * dearest * (problem_.costs.nodes() + 2);
    }
    errors.objective_error = std::min(errors.objective_error, std::numeric_limits<double>::max());
    return result;
  }

 private:
  [[nodiscard]] bool is_rounded() const {
    return optimum_.proof.tight.rounded_sizes != 0 || error() > 1;
  }
  // Of a cost that was rounded, in units.
  [[nodiscard]] double error() const { return 1 + size_of(optimum_.proof.slack); }

  // Such a plan is right for the masses as given, however little it pays.
  [[nodiscard]] bool pairs_equal_masses() const {
    const Array<Shipment>& plan = optimum_.plan.shipments;
    const Array<double>& mass = problem_.mass;
    const auto is_whole = [&](const Shipment& pair) {
      return mass[pair.row] == mass[pair.column] && pair.amount == masses_.units[pair.row] &&
             pair.amount == masses_.units[pair.column];
    };
    return 2 * std::ssize(plan) == std::ssize(mass) - std::count(mass.begin(), mass.end(), 0.0) &&
           std::all_of(plan.begin(), plan.end(), is_whole);
  }

  void charge(double cost, Flow amount) {
    const Cost units = scale_.units_of(cost);
    units_ += Int128{units} * amount;
    if (is_rounded()) total_.add(decimal_of(cost), {amount, -masses_.decimals});
    terms_ += 1;
    volume_ += size_of(amount);
    paid_volume_ += cost == 0 ? 0 : size_of(amount);
    paid_ += size_of(units) * size_of(amount);
    used_costs_ += size_of(units);
    dearest_paid_ = std::max(dearest_paid_, std::abs(cost));
  }

  void write_solution(PairsResult& result) const {
    const Plan& plan = optimum_.plan;
    auto& [flow, potential] = result.solution;
    flow = {Array<Flow>(plan.shipments.size()), masses_.decimals, {}};
    result.pairs.resize(plan.shipments.size());
    for (std::size_t i = 0; i < plan.shipments.size(); ++i) {
      result.pairs[i] = {plan.shipments[i].row, plan.shipments[i].column};
      flow.units[i] = plan.shipments[i].amount;
    }
    // Where only differences count, the potentials are kept near zero.
    const bool is_free = problem_.price.empty() && problem_.mode == SupplyMode::kExact;
    const Node anchor = is_free && !plan.shipments.empty() ? plan.shipments[0].column : kNone;
    const auto height = [&](Node node) {
      return problem_.is_supply(node) ? plan.dual[node] : -plan.dual[node];
    };
    const Cost zero = anchor == kNone ? 0 : height(anchor);
    potential = {Array<Cost>(plan.dual.size()), scale_.decimals(), {}};
    for (Node node = 0; node < count_of(plan.dual); ++node) {
      potential.units[problem_.outer(node)] = height(node) - zero;
    }
  }

  const Transport& problem_;
  const ScaledMasses& masses_;
  const FixedPoint& scale_;
  const ScaledOptimum& optimum_;
  Int128 delivered_ = 0;
  Int128 units_ = 0;  // the cost on the scale
  ProductSum total_;  // the cost as given, if that is another
  // Sums over what is paid, in units of the scales.
  double terms_ = 0;
  double volume_ = 0;
  double paid_volume_ = 0;  // where there is a cost
  double paid_ = 0;         // of |cost * amount|
  double used_costs_ = 0;
  double dearest_paid_ = 0;  // in the caller's units
};

// A limit is a mass that may stay unmatched for nothing.
Array<double> prices_of_limits(const Transport& problem) {
  Array<double> price(problem.mode == SupplyMode::kExact ? 0 : problem.costs.nodes());
  for (Node node = 0; node < count_of(price); ++node) {
    price[node] = is_limit(problem.mode, problem.is_supply(node) ? 1 : -1) ? 0 : HUGE_VAL;
  }
  return price;
}

}  // namespace

std::optional<PairsResult> solve_scaled_transport(const Transport& problem, const Job& job,
                                                  const Context& context, Hints& hints) {
  const std::optional<ScaledMasses> scaled = scale_masses(problem, job);
  if (!scaled) return std::nullopt;
  const Array<double> limits = prices_of_limits(problem);
  const Masses masses{scaled->units, limits.empty() ? problem.price : limits};
  const auto digits = static_cast<int>(job.settings.digits);
  std::vector<Trial> tried;
  Array<double> guess;
  for (Trial next = first_attempt(problem, digits); tried.size() < kMostTrials;) {
    const FixedPoint scale(next.decimals);
    job.monitor.log(1, "scale: flows in units of 1e%d, costs in units of 1e%d", -scaled->decimals,
                    -next.decimals);
    const auto optimum =
        solve_on_scale(problem.costs, masses, scale, next.tolerance, guess, context);
    tried.push_back({next.decimals, optimum.proof.slack > 0 ? next.tolerance : 0});
    double largest = optimum.proof.off_scale;
    guess.clear();
    if (optimum.proof.holds()) {
      const Bill bill(problem, *scaled, scale, optimum);
      const bool is_fine = bill.costs_are_accurate(digits);
      if (is_fine && bill.masses_are_accurate(digits)) return bill.result();
      largest = is_fine ? HUGE_VAL : std::max(bill.dearest_paid(), optimum.proof.tight.examples[0]);
      for (const Cost dual : optimum.plan.dual) guess.push_back(scale.value_of(dual));
      // A scale for huge costs says nothing of the small ones.
      if (next.decimals >= tried[0].decimals - kGuardDigits) hints.dual = guess;
    }
    for (const Shipment& pair : optimum.plan.shipments) {
      hints.pairs.push_back({pair.row, pair.column});
    }
    if (std::isinf(largest)) break;
    next = {finest_decimals(largest, kRoomAbovePlan)};
    if (std::find(tried.begin(), tried.end(), next) != tried.end()) break;
  }
  return std::nullopt;
}

}  // namespace pdn

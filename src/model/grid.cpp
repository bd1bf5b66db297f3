#include "model/grid.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace pdn {
namespace {

// 10^18 is just below kMaxCost, half of kMaxPotential and a quarter of kMaxFlow.
constexpr int kRoomDigits = 18;

// Or a little more, where it no longer matters.
double tenth_to_the(int power) {
  static constexpr auto kTenths = [] {
    std::array<double, kRoomDigits + 1> tenths{1};
    for (int i = 1; i <= kRoomDigits; ++i) tenths[i] = tenths[i - 1] / 10;
    return tenths;
  }();
  return kTenths[std::min(power, kRoomDigits)];
}

// The orders of magnitude of some numbers. Zeros and infinities do not count.
class Orders {
 public:
  void add(const Decimal& value) {
    if (value.digits == 0 || is_unlimited(value)) return;
    const int order = order_of(value);
    if (order > largest_) {
      weight_ = tenth_to_the(order - largest_) * weight_;
      largest_ = order;
    }
    weight_ += tenth_to_the(largest_ - order);
    sum_ += order;
    ++count_;
  }

  [[nodiscard]] bool is_empty() const { return count_ == 0; }
  [[nodiscard]] int typical() const {
    return is_empty() ? 0 : static_cast<int>(std::lround(sum_ / static_cast<double>(count_)));
  }
  // The most decimals at which a sum of so many of the numbers stays within kRoomDigits.
  [[nodiscard]] int decimals_with_room(double terms) const {
    const double sum = std::max(std::min(weight_, terms), 1.0);
    return kRoomDigits - largest_ - static_cast<int>(std::ceil(std::log10(sum)));
  }

 private:
  int largest_ = -kMaxOrder;
  double weight_ = 0;  // a bound on the sum of the numbers, over 10^largest_
  double sum_ = 0;
  std::int64_t count_ = 0;
};

// Numbers that share a unit: the costs, or the supplies and bounds.
struct Quantity {
  Orders binding;  // those that must fit
  Orders precise;  // those whose digits matter
  double terms = INFINITY;
  int decimals = 0;
  bool is_approximate = false;
  bool keeps_integers = false;
  bool holds_integers = true;

  template <class Filter>
  void add(const Column& column, Filter binds, Monitor& monitor) {
    decimals = std::max(decimals, column.decimals());
    is_approximate = is_approximate || column.is_approximate();
    for (int i = 0; i < column.size(); ++i) {
      monitor.tick(4);
      const Decimal value = column[i];
      if (binds(value) || value.exponent < 0) precise.add(value);
      if (!binds(value)) continue;
      binding.add(value);
      holds_integers = holds_integers && value.exponent == 0;
    }
  }

  [[nodiscard]] int roomy_decimals(std::int64_t digits) const {
    if (decimals == 0 && !is_approximate && keeps_integers) return 0;
    const int room = std::min(binding.decimals_with_room(terms), precise.decimals_with_room(1));
    const int wanted = std::max(static_cast<int>(digits) - precise.typical(), 0);
    // Numbers that are exact as given stay so if there is room.
    if (!is_approximate && decimals <= room) return decimals;
    return std::min({decimals, wanted, room});
  }

  [[nodiscard]] int finest_decimals(std::int64_t digits) const {
    const bool fits =
        (decimals == 0 && holds_integers) || decimals <= binding.decimals_with_room(1);
    return !is_approximate && fits ? decimals : roomy_decimals(digits);
  }
};

// Upper bounds limit the flow only where it pays to send more than the supplies ask for.
bool may_fill_arcs(const DecimalProblem& problem) {
  const auto costs = problem.cost.digits();
  const auto supplies = problem.supply.digits();
  return std::any_of(costs.begin(), costs.end(), [](Cost cost) { return cost < 0; }) ||
         std::find(supplies.begin(), supplies.end(), kUnlimited) != supplies.end();
}

std::span<const std::int64_t> rescaled(const Array<std::int64_t>& values, int shift,
                                       Array<std::int64_t>& room) {
  if (shift == 0) return values;
  room.resize(values.size());
  std::transform(values.begin(), values.end(), room.begin(),
                 [&](std::int64_t value) { return to_clamped_units({value}, shift, kMaxFlow); });
  return room;
}

// Returns the decimals of the units.
int to_finest_units(std::span<const double> values, Array<std::int64_t>& units) {
  double largest = 0;
  for (const double value : values) {
    if (!std::isfinite(value)) {
      throw Failure(Status::kInvalidArgument, "the start holds NaN or an infinite value");
    }
    largest = std::max(largest, std::abs(value));
  }
  const int decimals = kRoomDigits - order_of(decimal_of(largest));
  units.reserve(values.size());
  for (const double value : values) {
    units.push_back(to_clamped_units(decimal_of(value), decimals, kMaxFlow));
  }
  return decimals;
}

}  // namespace

std::vector<Grid> choose_grids(const DecimalProblem& problem, const Job& job) {
  const auto all = [](const Decimal& /*value*/) { return true; };
  Quantity costs;
  Quantity flows;
  costs.keeps_integers = flows.keeps_integers = problem.keeps_integers;
  costs.terms = problem.supply.size();
  costs.add(problem.cost, all, job.monitor);
  flows.add(problem.supply, all, job.monitor);
  flows.add(problem.lower, all, job.monitor);
  Quantity filled = flows;
  // A large upper bound usually means "plenty", and must not make the grid coarse.
  flows.add(
      problem.upper, [](const Decimal& /*value*/) { return false; }, job.monitor);

  const std::int64_t digits = job.settings.digits;
  std::vector<Grid> grids{{flows.finest_decimals(digits), costs.finest_decimals(digits)},
                          {flows.roomy_decimals(digits), costs.roomy_decimals(digits)}};
  if (may_fill_arcs(problem)) {
    filled.add(problem.upper, all, job.monitor);
    grids.push_back({filled.roomy_decimals(digits), costs.roomy_decimals(digits)});
  }
  grids.erase(std::unique(grids.begin(), grids.end()), grids.end());
  return grids;
}

Start start_on(Grid grid, const Guess* guess, Solution& room) {
  if (guess == nullptr) return {};
  const auto& [flow, potential] = guess->solution;
  return {rescaled(flow, grid.flow_decimals - guess->grid.flow_decimals, room.flow),
          rescaled(potential, grid.cost_decimals - guess->grid.cost_decimals, room.potential)};
}

Guess guess_of(std::span<const Flow> flow, std::span<const Cost> potential) {
  return {{{flow.begin(), flow.end()}, {potential.begin(), potential.end()}}, {}};
}

Guess guess_of(std::span<const double> flow, std::span<const double> potential) {
  Guess guess;
  guess.grid = {to_finest_units(flow, guess.solution.flow),
                to_finest_units(potential, guess.solution.potential)};
  return guess;
}

}  // namespace pdn

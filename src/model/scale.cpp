#include "model/scale.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "model/supply_modes.hpp"
#include "numbers/sweep.hpp"

namespace pdn {
namespace {

// So many orders of magnitude without a number part one tier from the next.
constexpr int kTierGap = 3;
// A dense network pays only its smallest costs, which may get this many more decimals.
constexpr int kMostExtraDecimals = 2;

int digits_for(double count) {
  return static_cast<int>(std::ceil(std::log10(std::max(count, 1.))));
}

// How many numbers there are of each order of magnitude. Zeros and infinities do not count.
class Histogram {
 public:
  void add(const Group& group) {
    const int order = group.order;
    Bin& bin = bins_[order + kMaxOrder];
    bin.count += static_cast<std::uint32_t>(group.count);
    bin.decimals = std::max(bin.decimals, static_cast<std::int16_t>(group.decimals));
    lowest_ = std::min(lowest_, order);
    highest_ = std::max(highest_, order);
  }

  [[nodiscard]] bool is_empty() const { return highest_ < lowest_; }
  [[nodiscard]] int lowest() const { return lowest_; }
  [[nodiscard]] int highest() const { return highest_; }

  // The order of the rank-th smallest number, or of the largest if there are fewer.
  [[nodiscard]] int order_at(double rank) const {
    for (int order = lowest_; order < highest_; ++order) {
      if ((rank -= at(order).count) <= 0) return order;
    }
    return highest_;
  }

  // The highest order in the tier that this order belongs to.
  [[nodiscard]] int tier_top(int order) const {
    for (int next = order + 1; next <= std::min(order + kTierGap, highest_); ++next) {
      if (at(next).count > 0) order = next;
    }
    return order;
  }

  // The functions that take `top` leave out the numbers of a higher order.
  [[nodiscard]] double count(int top) const {
    return sum(top, [](int /*order*/) { return 1; });
  }
  [[nodiscard]] std::optional<int> typical_order(int top) const {
    if (top < lowest_) return std::nullopt;
    return static_cast<int>(std::lround(sum(top, [](int order) { return order; }) / count(top)));
  }
  // The most decimals at which a sum of so many of the numbers stays within kWordDigits.
  [[nodiscard]] int decimals_that_fit(int top, double terms) const {
    top = std::min(top, highest_);
    while (top >= lowest_ && at(top).count == 0) --top;
    if (top < lowest_) return kWordDigits + kMaxOrder;
    const double total = sum(top, [&](int order) { return std::pow(10., order - top); });
    return kWordDigits - top - digits_for(std::min(total, terms));
  }

  [[nodiscard]] bool resolves_each_tier(int decimals, int digits) const {
    for (int order = lowest_; order <= highest_; ++order) {
      if (at(order).count == 0 || at(order).decimals <= decimals) continue;
      // Higher tiers keep more digits than this one.
      return tier_top(order) + decimals >= digits - kGuardDigits;
    }
    return true;
  }

 private:
  struct Bin {
    std::uint32_t count = 0;
    std::int16_t decimals = -kMaxOrder;  // the most that one of the numbers has
  };

  [[nodiscard]] const Bin& at(int order) const { return bins_[order + kMaxOrder]; }
  template <class Weight>
  [[nodiscard]] double sum(int top, Weight weight) const {
    double total = 0;
    for (int order = lowest_; order <= std::min(top, highest_); ++order) {
      total += static_cast<double>(at(order).count) * weight(order);
    }
    return total;
  }

  // Cutting a number to 64 bits can round it up by an order.
  std::array<Bin, 2 * kMaxOrder + 2> bins_{};
  int lowest_ = kMaxOrder + 1;
  int highest_ = -kMaxOrder - 1;
};

// Numbers that share a unit: the costs, or the supplies and bounds.
struct Quantity {
  Histogram all;
  int decimals = 0;
  bool is_approximate = false;
  bool holds_integers = true;

  // Also passes each group of values to `visit`.
  template <class Visit>
  void add(const Column& column, Sweep& sweep, Visit visit) {
    decimals = std::max(decimals, column.decimals());
    is_approximate = is_approximate || column.is_approximate();
    holds_integers = holds_integers && column.holds_integers();
    for (const Group& group : column.groups(sweep)) {
      all.add(group);
      visit(group);
    }
  }

  // Whether the numbers can be taken as they are, where at most `fitting` decimals fit.
  [[nodiscard]] bool is_exact_within(int fitting) const {
    return !is_approximate && decimals <= fitting;
  }
  [[nodiscard]] int choose_decimals(int wanted, int fitting) const {
    return is_exact_within(fitting) ? decimals : std::min({decimals, std::max(wanted, 0), fitting});
  }
};

using Scalings = std::array<Scaling, 2>;

void scale_costs(const DecimalProblem& problem, const Job& job, Sweep& sweep, Scalings& scalings) {
  Quantity costs;
  costs.add(problem.cost, sweep, [](const Group& /*group*/) {});
  const Histogram& all = costs.all;
  if (all.is_empty()) return;
  const auto digits = static_cast<int>(job.settings.digits);
  const int nodes = std::max(problem.supply.size(), 1);

  // An optimum uses about one arc a node, and prefers the cheap ones.
  const int paid = all.order_at(std::min(nodes - 1., all.count(kMaxOrder) / 2));
  const int top = all.tier_top(paid);
  const int typical = all.typical_order(top).value_or(0);
  const int wanted = digits - typical + std::clamp(typical - paid - 1, 0, kMostExtraDecimals);
  int fitting = all.decimals_that_fit(top, nodes);
  auto& [exact, safe] = scalings;
  if (top < all.highest()) {
    // A path of clamped costs must fit, and each stay ten times as dear as any that is not.
    safe.most_cost = kWordSize / nodes;
    fitting = kWordDigits - top - digits_for(nodes) - 1;
  }
  exact.most_cost = safe.most_cost;
  exact.cost_decimals = safe.cost_decimals = costs.choose_decimals(wanted, fitting);
  // Costs stay as they are if each fits, or if only that keeps the tiers that are paid exact.
  const int must_fit = costs.is_exact_within(fitting) ? all.highest() : top;
  if (costs.is_exact_within(all.decimals_that_fit(must_fit, 1)) ||
      (costs.holds_integers && must_fit <= kWordDigits + 1)) {
    exact.cost_decimals = costs.decimals;
    exact.most_cost = kMaxCost;
  }
  for (Scaling& scaling : scalings) {
    scaling.resolves_costs = all.resolves_each_tier(scaling.cost_decimals, digits);
  }
}

void scale_flows(const DecimalProblem& problem, SupplyMode mode, const Job& job, Sweep& sweep,
                 Scalings& scalings) {
  Quantity flows;
  Histogram forced;   // amounts that must flow
  Histogram summed;   // supplies and lower bounds, which the solver adds up
  Histogram precise;  // values whose digits matter; a whole capacity is exact on most scales
  std::int64_t negative_lowers = 0;
  const auto note = [&](const Group& group, bool is_forced, bool is_summed) {
    if (is_forced) forced.add(group);
    if (is_forced || is_summed) summed.add(group);
    if (is_forced || group.decimals != 0) precise.add(group);
  };
  flows.add(problem.supply, sweep, [&](const Group& group) {
    note(group, !is_limit(mode, group.is_negative ? -1 : 1), true);
  });
  flows.add(problem.lower, sweep, [&](const Group& group) {
    note(group, !group.is_negative, true);
    if (group.is_negative) negative_lowers += group.count;
  });
  flows.add(problem.upper, sweep,
            [&](const Group& group) { note(group, group.is_negative, false); });
  const Histogram& all = flows.all;
  if (all.is_empty()) return;
  const auto digits = static_cast<int>(job.settings.digits);

  const int top = all.tier_top(forced.is_empty() ? all.lowest() : forced.highest());
  // Capacities far beyond all that must flow have no say.
  const int reach = forced.is_empty() ? top : std::min(top, forced.highest() + kTierGap);
  const int typical = std::min(precise.typical_order(reach).value_or(top),
                               forced.typical_order(reach).value_or(top));
  const int fitting =
      std::min(summed.decimals_that_fit(top, INFINITY), all.decimals_that_fit(reach, 1));
  auto& [exact, safe] = scalings;
  exact.flow_decimals = safe.flow_decimals = flows.choose_decimals(digits - typical, fitting);
  if (flows.is_exact_within(summed.decimals_that_fit(top, 1)) || flows.holds_integers) {
    exact.flow_decimals = flows.decimals;
  }
  for (Scaling& scaling : scalings) {
    if (job.has_real_flows) {
      // The least squares need a digit more, for twice the sum of the flows along a path.
      scaling.flow_decimals =
          std::max(scaling.flow_decimals, std::min(digits - typical, fitting - 1));
    }
    scaling.huge_flow_order = top;
    scaling.most_lower = kWordSize / std::max<std::int64_t>(negative_lowers, 1);
    scaling.resolves_flows = all.resolves_each_tier(scaling.flow_decimals, digits);
    scaling.has_flow_tiers = all.tier_top(all.lowest()) < top;
  }
}

}  // namespace

std::vector<Scaling> choose_scalings(const DecimalProblem& problem, SupplyMode mode,
                                     const Job& job) {
  Scalings scalings;
  // Only stored columns have yet to be counted.
  Sweep sweep(problem.is_from_doubles ? 0 : problem.tail.size(), job.settings, job.monitor);
  scale_costs(problem, job, sweep, scalings);
  scale_flows(problem, mode, job, sweep, scalings);
  const auto& [exact, safe] = scalings;
  if (exact == safe && exact.most_cost == safe.most_cost) return {exact};
  return {exact, safe};
}

}  // namespace pdn

#include "scaling/first_scale.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "numbers/sweep.hpp"
#include "support/quantile.hpp"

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
    counts_[order + kMaxOrder] += static_cast<std::uint32_t>(group.count);
    lowest_ = std::min(lowest_, order);
    highest_ = std::max(highest_, order);
  }

  [[nodiscard]] bool is_empty() const { return highest_ < lowest_; }
  [[nodiscard]] int lowest() const { return lowest_; }
  [[nodiscard]] int highest() const { return highest_; }

  // The order of the rank-th smallest number, or of the largest if there are fewer.
  [[nodiscard]] int order_at(double rank) const {
    for (int order = lowest_; order < highest_; ++order) {
      if ((rank -= at(order)) <= 0) return order;
    }
    return highest_;
  }

  // The highest order in the tier that this order belongs to.
  [[nodiscard]] int tier_top(int order) const {
    for (int next = order + 1; next <= std::min(order + kTierGap, highest_); ++next) {
      if (at(next) > 0) order = next;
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
    while (top >= lowest_ && at(top) == 0) --top;
    if (top < lowest_) return kWordDigits + kMaxOrder;
    const double total = sum(top, [&](int order) { return std::pow(10., order - top); });
    return kWordDigits - top - digits_for(std::min(total, terms));
  }

 private:
  [[nodiscard]] std::uint32_t at(int order) const { return counts_[order + kMaxOrder]; }
  template <class Weight>
  [[nodiscard]] double sum(int top, Weight weight) const {
    double total = 0;
    for (int order = lowest_; order <= std::min(top, highest_); ++order) {
      total += static_cast<double>(at(order)) * weight(order);
    }
    return total;
  }

  // Cutting a number to 64 bits can round it up by an order.
  std::array<std::uint32_t, 2 * kMaxOrder + 2> counts_{};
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

  // Whether each number up to the order `top` fits 64 bits as it is.
  [[nodiscard]] bool fits_exactly(const Histogram& sizes, int top) const {
    return !is_approximate && decimals <= sizes.decimals_that_fit(top, 1);
  }
  [[nodiscard]] int rounded_decimals(int wanted, int fitting) const {
    return std::min({decimals, std::max(wanted, 0), fitting});
  }
};

void scale_costs(const RealNetwork& network, int digits, Sweep& sweep, FirstScale& scale) {
  Quantity costs;
  for (const Column* column : {&network.cost, &network.price})
    costs.add(*column, sweep, [](const Group&) {});
  const Histogram& all = costs.all;
  if (all.is_empty()) return;
  const int nodes = std::max(network.nodes(), 1);
  // An optimum uses about one arc a node, and prefers the cheap ones.
  const int paid = all.order_at(std::min(nodes - 1., all.count(kMaxOrder) / 2));
  const int top = all.tier_top(paid);
  const bool has_higher_tier = top < all.highest();
  // A path of clamped costs must fit, and each stay ten times as dear as any that is not.
  const int fitting = has_higher_tier ? kWordDigits - top - digits_for(nodes) - 1
                                      : all.decimals_that_fit(top, nodes);
  const bool is_exact_if_clamped = !costs.is_approximate && costs.decimals <= fitting;
  const int must_fit = is_exact_if_clamped ? all.highest() : top;
  scale.cost_decimals = costs.decimals;
  if (costs.fits_exactly(all, must_fit) || (costs.holds_integers && must_fit <= kWordDigits + 1))
    return;
  if (has_higher_tier) scale.most_cost = kWordSize / nodes;
  if (is_exact_if_clamped) return;
  const int typical = all.typical_order(top).value_or(0);
  const int extra = std::clamp(typical - paid - 1, 0, kMostExtraDecimals);
  scale.cost_decimals = costs.rounded_decimals(digits - typical + extra, fitting);
}

// The supplies and bounds, by the part that they play.
struct AmountSizes : Quantity {
  Histogram forced;   // amounts that must flow
  Histogram summed;   // supplies and lower bounds, which the solver adds up
  Histogram precise;  // values whose digits matter; a whole capacity is exact on most scales
  std::int64_t negative_lowers = 0;

  AmountSizes(const RealNetwork& network, Sweep& sweep) {
    add(network.supply, sweep, [&](const Group& group) {
      note(group, network.has_prices() || !is_limit(network.mode, group.is_negative ? -1 : 1),
           true);
    });
    add(network.lower, sweep, [&](const Group& group) {
      note(group, !group.is_negative, true);
      if (group.is_negative) negative_lowers += group.count;
    });
    add(network.upper, sweep, [&](const Group& group) { note(group, group.is_negative, false); });
  }

  void note(const Group& group, bool is_forced, bool is_summed) {
    if (is_forced) forced.add(group);
    if (is_forced || is_summed) summed.add(group);
    if (is_forced || group.decimals != 0) precise.add(group);
  }
};

void scale_flows(const AmountSizes& amounts, int digits, bool has_real_flows, FirstScale& scale) {
  const Histogram& all = amounts.all;
  const Histogram& forced = amounts.forced;
  if (all.is_empty()) return;
  // The scale is for the tier of the largest amount that must flow.
  const int top = all.tier_top(forced.is_empty() ? all.lowest() : forced.highest());
  scale.huge_flow_order = top;
  scale.most_lower = kWordSize / std::max<std::int64_t>(amounts.negative_lowers, 1);
  // Capacities far beyond all that must flow have no say.
  const int reach = forced.is_empty() ? top : std::min(top, forced.highest() + kTierGap);
  const int wanted = digits - std::min(amounts.precise.typical_order(reach).value_or(top),
                                       forced.typical_order(reach).value_or(top));
  const int fitting =
      std::min(amounts.summed.decimals_that_fit(top, INFINITY), all.decimals_that_fit(reach, 1));
  const bool is_exact = amounts.fits_exactly(amounts.summed, top) ||
                        (amounts.holds_integers && amounts.summed.decimals_that_fit(top, 1) >= -1);
  scale.flow_decimals = is_exact ? amounts.decimals : amounts.rounded_decimals(wanted, fitting);
  // The least squares need a digit more, for twice the sum of the flows along a path.
  if (has_real_flows)
    scale.flow_decimals = std::max(scale.flow_decimals, std::min(wanted, fitting - 1));
}

// Calls visit(index) for values spread over a column.
template <class Visit>
void sample(int size, const Visit& visit) {
  constexpr int kSampledValues = 200;
  for (int index = 0; index < size; index += (size / kSampledValues) | 1) visit(index);
}

std::optional<int> order_if_any(const Decimal& value) {
  if (value.digits == 0 || is_unlimited(value)) return std::nullopt;
  return order_of(value);
}

// With quadratic costs, the order of a typical flow: of the amounts that are forced, or else of
// those that the costs pull.
int guess_flow_order(const RealNetwork& network, const AmountSizes& amounts) {
  const Histogram& forced =
      network.delivers_most() && amounts.forced.is_empty() ? amounts.summed : amounts.forced;
  if (!forced.is_empty()) {
    // A few large supplies spread out over many arcs.
    const double spread = std::log10(std::max(network.nodes() / forced.count(kMaxOrder), 1.));
    return forced.typical_order(kMaxOrder).value_or(0) -
           std::min(static_cast<int>(spread), kTierGap);
  }
  std::vector<int> pulled;
  sample(network.cost.size(), [&](Arc arc) {
    const std::optional<int> cost = order_if_any(network.cost[arc]);
    const std::optional<int> q = order_if_any(network.quadratic[arc]);
    std::optional<int> most = order_if_any(network.upper[arc]);
    if (cost && q) most = std::min(*cost - *q, most.value_or(*cost - *q));
    if (most) pulled.push_back(*most);
  });
  return pulled.empty() ? 0 : median_of(std::span(pulled));
}

// The order of a typical marginal cost at such a flow.
int guess_cost_order(const RealNetwork& network, int flow_order) {
  std::vector<int> orders;
  const auto add = [&](Arc arc) {
    std::optional<int> order = order_if_any(network.cost[arc]);
    if (const std::optional<int> q = order_if_any(network.quadratic[arc])) {
      order = std::max(*q + flow_order, order.value_or(*q + flow_order));
    }
    if (order) orders.push_back(*order);
  };
  sample(network.cost.size(), add);
  for (Arc arc = 0; orders.empty() && arc < network.cost.size(); ++arc) add(arc);
  // A flow prefers the cheap arcs, and many of the others may stand for "do not use".
  return orders.empty() ? 0 : value_of_rank(std::span(orders), orders.size() / 4);
}

FirstScale quadratic_scale(const RealNetwork& network, const AmountSizes& amounts, const Job& job) {
  const int flow_order = guess_flow_order(network, amounts);
  FirstScale scale;
  // A digit more, as the rounding of many supplies adds up along a path.
  const int flow_digits = std::min(quadratic_digits(job.settings) + 1, kShortDigits);
  scale.flow_decimals = job.has_real_flows ? flow_digits - flow_order : 0;
  scale.huge_flow_order = kWordDigits - scale.flow_decimals;
  scale.cost_decimals = marginal_cost_digits(job.settings) - guess_cost_order(network, flow_order);
  // Whole flows at short costs are solved exactly, and fastest on the coarsest scale.
  if (!job.has_real_flows && !network.cost.is_approximate() &&
      !network.quadratic.is_approximate()) {
    const int exact = std::max(network.cost.decimals(), network.quadratic.decimals());
    if (exact <= scale.cost_decimals + kGuardDigits) scale.cost_decimals = exact;
  }
  return scale;
}

}  // namespace

FirstScale choose_first_scale(const RealNetwork& network, int digits, const Job& job) {
  // Only stored columns have yet to be counted.
  Sweep sweep(network.is_from_doubles ? 0 : network.tail.size(), job.settings, job.monitor);
  const AmountSizes amounts(network, sweep);
  if (!network.is_linear()) return quadratic_scale(network, amounts, job);
  FirstScale scale;
  scale_costs(network, digits, sweep, scale);
  scale_flows(amounts, digits, job.has_real_flows, scale);
  return scale;
}

}  // namespace pdn

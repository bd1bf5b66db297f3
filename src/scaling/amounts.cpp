#include "scaling/amounts.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "numbers/sweep.hpp"

namespace pdn {
namespace {

// Money has up to four decimals. A cent that is missing is a mistake, and not rounding.
constexpr int kMostDecimalsTakenAsMeant = 4;
// One computed double in ten has only 15 digits by chance, but hardly any has this few.
constexpr int kMostDigitsTakenAsMeant = 12;
// So many orders of magnitude without an amount end a run of them.
constexpr int kTailGap = 6;
// An imbalance can be twice the tolerance of one side, and as much again may go undelivered.
constexpr double kToleranceOfOneSupply = 4;

// Below the largest run of orders that spans more than `digits`.
double size_of_tail(std::vector<int> orders, int digits) {
  std::sort(orders.begin(), orders.end(), std::greater());
  for (int i = 1, top = 0; i < count_of(orders); ++i) {
    if (orders[i - 1] - orders[i] > kTailGap) top = i;
    if (orders[top] - orders[i] > digits) return estimate_of({1, orders[top] - digits});
  }
  return 0;
}

}  // namespace

Amounts::Amounts(const RealNetwork& network, const Job& job)
    : is_from_doubles_(network.is_from_doubles),
      are_all_computed_(job.settings.rounded_amounts),
      has_computed_(are_all_computed_),
      tolerance_(job.settings.balance_tolerance),
      noise_share_(std::min(kNoiseShare, tolerance_)),
      give_share_(
          std::max(share_of_digits(job.settings.digits), are_all_computed_ ? tolerance_ : 0)),
      nodes_(network.nodes()) {
  survey(network, job);
  weigh(network, job);
}

void Amounts::survey(const RealNetwork& network, const Job& job) {
  Sweep sweep(is_from_doubles_ ? 0 : network.tail.size(), job.settings, job.monitor);
  std::vector<int> orders;
  for (const Column* column : {&network.supply, &network.lower, &network.upper}) {
    last_place_ = std::min(last_place_, -column->decimals());
    has_computed_ = has_computed_ || column->is_approximate();
    for (const Group& group : column->groups(sweep)) {
      has_computed_ = has_computed_ || group.has_more_digits_than(kShortDigits);
      if (group.has_more_digits_than(kMostDigitsTakenAsMeant)) orders.push_back(group.order);
    }
  }
  const auto digits = std::max(static_cast<int>(job.settings.digits), kMostDigitsTakenAsMeant);
  if (has_computed_) tail_size_ = size_of_tail(std::move(orders), digits);
}

void Amounts::weigh(const RealNetwork& network, const Job& job) {
  std::array<ProductSum, 2> sums;  // of the supplies and of the demands
  std::array<bool, 2> is_endless{};
  double computed = 0;
  for (Node node = 0; node < nodes_; ++node) {
    job.monitor.tick(kDecimalWork);
    const Decimal supply = network.supply[node];
    if (supply.digits == 0) continue;
    const int side = supply.digits > 0 ? 0 : 1;
    is_endless[side] = is_endless[side] || is_unlimited(supply);
    if (is_unlimited(supply)) continue;
    sums[side].add(magnitude(supply), {1});
    if (is_computed(supply)) computed += std::abs(network.supply.estimate(node));
  }
  const std::array totals{sums[0].total(), sums[1].total()};
  const BigDecimal sum = totals[0] - totals[1];
  const bool has_more_supply = is_endless[0] || (!is_endless[1] && sum.sign() > 0);
  due_ = totals[has_more_supply ? 1 : 0];
  total_ = std::min(2 * due_.estimate(), DBL_MAX);
  supplies_give_way_ = computed > 0;
  if (is_endless[0] || is_endless[1] || is_balanced(network.mode, sum.sign())) return;

  imbalance_ = sum;
  supplies_give_way_ = supplies_give_way_ || network.supply.decimals() > kMostDecimalsTakenAsMeant;
  const double share =
      std::max(supplies_give_way_ ? tolerance_ : 0, computed > 0 ? give_share_ : 0);
  is_unbalanced_ = sum.magnitude() > (totals[0] + totals[1]) * decimal_of(share);
  if (!(sum.magnitude() > decimal_of(noise_share_ * computed))) return;
  const Decimal heavier = totals[has_more_supply ? 0 : 1].truncated();
  const Decimal to_one{1, -order_of(heavier)};
  balancing_share_ =
      (sum.magnitude() * to_one).estimate() / (BigDecimal(heavier) * to_one).estimate();
}

bool Amounts::is_computed(const Decimal& amount) const {
  if (amount.digits == 0 || is_unlimited(amount)) return false;
  if (are_all_computed_) return true;
  if (amount.exponent < 0) {
    return has_computed_ && order_of({amount.digits}) > kMostDigitsTakenAsMeant;
  }
  // Beyond 2^53 a double is a whole number, however it came about.
  return (is_from_doubles_ || amount.exponent > 0) && magnitude(amount.digits) > Int128{1} << 53 &&
         significant_digits(amount) > (has_computed_ ? kMostDigitsTakenAsMeant : kShortDigits);
}

double Amounts::give_of_supply(const Decimal& supply) const {
  if (!supplies_give_way_) return 0;
  const double size = std::abs(estimate_of(supply));
  // Subtracting doubles leaves amounts that are nothing but their rounding errors.
  if (is_computed(supply) && size <= tolerance_ * total_ / nodes_) return size * (1 + kNoiseShare);
  return size * (kToleranceOfOneSupply * tolerance_ + 2 * balancing_share_);
}

double Amounts::give_of_supplies() const {
  if (!supplies_give_way_) return 0;
  return total_ * ((kToleranceOfOneSupply + 1) * tolerance_ + 2 * balancing_share_);
}

}  // namespace pdn

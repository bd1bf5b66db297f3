#include "model/wide_problem.hpp"

#include <algorithm>

#include "model/supply_modes.hpp"

namespace pdn {
namespace {

// Short of an unbounded cycle, no arc need carry more than all supplies and bounds together. A
// factor of ten leaves space for the supplies that the hubs get.
Decimal stand_in_for_infinity(const DecimalProblem& problem) {
  ProductSum sum;
  for (const Column* column : {&problem.supply, &problem.lower, &problem.upper}) {
    for (int i = 0; i < column->size(); ++i) {
      const Decimal value = (*column)[i];
      if (value.digits != 0 && !is_unlimited(value)) sum.add(magnitude(value), {1});
    }
  }
  return {1, order_of(sum.total().truncated()) + 1};
}

bool has_long_value(const Column& column) {
  for (int i = 0; i < column.size(); ++i) {
    if (!is_unlimited(column[i]) && significant_digits(column[i]) > kShortDigits) return true;
  }
  return false;
}

// Beyond 2^53 a double is a whole number, however it came about.
bool has_rounded_supply(const DecimalProblem& problem, SupplyMode mode) {
  for (Node node = 0; problem.is_from_doubles && node < problem.supply.size(); ++node) {
    const Decimal supply = problem.supply[node];
    if (!is_limit(mode, supply.digits) && significant_digits(supply) > kShortDigits) return true;
  }
  return problem.supplies_look_rounded();
}

Decimal with_digits(const Decimal& value, int digits, Rounding rounding) {
  const int decimals = digits - order_of(value);
  return {to_units(value, decimals, rounding).value_or(0), -decimals};
}

}  // namespace

WideProblem::WideProblem(const DecimalProblem& problem, SupplyMode mode, Leniency leniency,
                         const Job& job)
    : problem_(problem),
      mode_(mode),
      leniency_(leniency),
      job_(job),
      infinity_(stand_in_for_infinity(problem)),
      tolerance_(has_rounded_supply(problem, mode) ? job.settings.balance_tolerance : 0),
      has_open_amount_(mode == SupplyMode::kDeliverMost || leniency != Leniency::kStrict) {
  add_own_arcs();
  add_supplies();
  for (Node node = 0; open_side_of(mode) != 0 && node < problem.supply.size(); ++node) {
    if (mode == SupplyMode::kAtLeast) add_arc(sink_hub(), node, {}, infinity_, {});
    if (mode == SupplyMode::kAtMost) add_arc(node, source_hub(), {}, infinity_, {});
  }
  add_arc(sink_hub(), source_hub(), {}, has_open_amount_ ? infinity_ : Decimal{}, {});
}

Decimal WideProblem::finite(const Decimal& value) const {
  if (!is_unlimited(value)) return value;
  return {value.digits > 0 ? 1 : -1, infinity_.exponent};
}

bool WideProblem::is_unlimited_arc(Arc arc) const {
  return !is_less(network_.upper[arc], infinity_);
}

bool WideProblem::looks_rounded() const {
  const auto is_rounded = [&](const Column& column) {
    return (problem_.is_from_doubles || !column.holds_integers()) && has_long_value(column);
  };
  return was_scaled_down_ || leniency_ != Leniency::kStrict || is_rounded(problem_.supply) ||
         is_rounded(problem_.lower) || is_rounded(problem_.upper);
}

Decimal WideProblem::shortened(const Decimal& value, Rounding rounding) const {
  if (leniency_ == Leniency::kStrict || is_unlimited(value)) return finite(value);
  if (significant_digits(value) < kShortDigits) return value;
  return with_digits(value, static_cast<int>(job_.settings.digits), rounding);
}

void WideProblem::add_arc(Node tail, Node head, const Decimal& lower, const Decimal& upper,
                          const Decimal& cost) {
  network_.tail.push_back(tail);
  network_.head.push_back(head);
  network_.lower.push_back(lower);
  network_.upper.push_back(upper);
  network_.cost.push_back(cost);
}

void WideProblem::add_own_arcs() {
  for (Arc arc = 0; arc < problem_.cost.size(); ++arc) {
    job_.monitor.tick(kWideWork);
    const Node tail = problem_.tail[arc] - problem_.index_base;
    const Node head = problem_.head[arc] - problem_.index_base;
    if (is_unlimited(problem_.cost[arc])) {
      add_arc(tail, head, {}, {}, {});
    } else {
      add_arc(tail, head, shortened(problem_.lower[arc], Rounding::kDown),
              shortened(problem_.upper[arc], Rounding::kUp), problem_.cost[arc]);
    }
  }
}

// The least that a node must ship or receive, as a magnitude.
Decimal WideProblem::least_of(const Decimal& supply, const NoiseRange& noise) const {
  const Decimal size = magnitude(supply);
  const bool is_noise = leniency_ == Leniency::kDropNoise &&
                        significant_digits(size) >= kShortDigits && noise.least < size &&
                        noise.most > size;
  if (is_limit(mode_, supply.digits) || is_noise) return {};
  if (leniency_ == Leniency::kLastDigits || tolerance_ == 0)
    return shortened(size, Rounding::kDown);
  // An imbalance can be twice the tolerance of one side, and as much again may go undelivered.
  const BigDecimal least = BigDecimal(size) * decimal_of(std::max(1 - 4 * tolerance_, 0.));
  return with_digits(least.truncated(), kShortDigits, Rounding::kDown);
}

void WideProblem::add_supplies() {
  const Node nodes = problem_.supply.size();
  BigDecimal supplies;
  BigDecimal demands;
  for (Node node = 0; node < nodes; ++node) {
    const Decimal supply = supply_of(node);
    (supply.digits > 0 ? supplies : demands) += magnitude(supply);
  }
  const BigDecimal sum = supplies - demands;
  // Subtracting doubles leaves noise in their last digits, and hardly ever an exact balance.
  constexpr Decimal kFinestNoise{1, -20};
  const BigDecimal total = sum.sign() == 0 ? sum : std::min(supplies, demands);
  const NoiseRange noise{total * kFinestNoise, total * decimal_of(tolerance_ / std::max(nodes, 1))};

  network_.supply.resize(nodes + 2);
  for (Node node = 0; node < nodes; ++node) {
    job_.monitor.tick(kWideWork);
    const Decimal supply = supply_of(node);
    if (supply.digits == 0) continue;
    const Decimal most = shortened(magnitude(supply), Rounding::kUp);
    if (!has_open_amount_ && !is_limit(mode_, supply.digits)) {
      network_.supply[node] = supply;
    } else if (supply.digits > 0) {
      add_arc(source_hub(), node, least_of(supply, noise), most, {});
    } else {
      add_arc(node, sink_hub(), least_of(supply, noise), most, {});
    }
  }
  if (has_open_amount_) return;

  if (!is_balanced(mode_, sum.sign())) {
    if (sum.magnitude() > (supplies + demands) * decimal_of(tolerance_)) {
      imbalance_ = sum;
      return;
    }
    was_scaled_down_ = true;
    scale_down(sum.sign(), std::max(supplies, demands), sum.magnitude());
  }
  if (is_limit(mode_, 1)) network_.supply[source_hub()] = std::min(supplies, demands);
  if (is_limit(mode_, -1)) network_.supply[sink_hub()] -= std::min(supplies, demands);
}

// Each supply of this sign gives its share of the excess, as far as that shows in its first
// kShortDigits. The largest gives the rest.
void WideProblem::scale_down(int sign, const BigDecimal& total, const BigDecimal& excess) {
  const int order = order_of(total.truncated());
  const auto leading = [&](const BigDecimal& value) {
    return to_double((value * Decimal{1, -order}).truncated());
  };
  const Decimal share = decimal_of(leading(excess) / leading(total));
  BigDecimal rest = excess * Decimal{sign};
  BigDecimal* largest = nullptr;
  for (BigDecimal& supply : network_.supply) {
    if (supply.sign() != sign) continue;
    const int place = order_of(supply.truncated()) - kShortDigits;
    const Decimal taken{nearest_units(supply * share, place, kMaxFlow), place};
    supply -= taken;
    rest -= taken;
    if (largest == nullptr || supply.magnitude() > largest->magnitude()) largest = &supply;
  }
  if (largest != nullptr) *largest -= rest;
}

void WideProblem::deliver(const BigDecimal& amount) {
  network_.upper.set(return_arc(), {});
  network_.supply[source_hub()] += amount;
  network_.supply[sink_hub()] -= amount;
}

}  // namespace pdn

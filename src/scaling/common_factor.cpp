#include "scaling/common_factor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numbers/sweep.hpp"
#include "scaling/report.hpp"

namespace pdn {
namespace {

// A fraction p / q is within the noise of an arbitrary ratio with a chance of p q times the noise.
constexpr double kMostFractionSize = 0x1p-8 / kNoiseShare;
// With larger counts, the noise of an amount is no longer far below the factor.
constexpr double kMostCount = 0x1p-8 / kNoiseShare;

double nearest_count(double count) {
  constexpr double kWhole = 0x1p52;
  return count < kWhole ? count + kWhole - kWhole : count;
}

bool has_positive_reduced_cost(const RealNetwork& network, const Values& potential, Arc arc) {
  BigDecimal reduced_cost = BigDecimal(network.cost[arc]) -
                            potential[network.tail[arc] - network.index_base] +
                            potential[network.head[arc] - network.index_base];
  if (!network.is_linear())
    reduced_cost += BigDecimal(network.quadratic[arc]) * network.lower[arc] * Decimal{2};
  return reduced_cost.sign() > 0;
}

}  // namespace

std::optional<CommonFactor> CommonFactor::of(const RealNetwork& network, const Job& job) {
  if (job.settings.balance_tolerance < kNoiseShare) return std::nullopt;
  CommonFactor found(network);
  if (!found.take(network.supply, true) || !found.take(network.lower, false) ||
      !found.take(network.upper, false) || !std::isnormal(found.reference_ / found.parts_) ||
      found.largest_forced_ / found.reference_ * found.parts_ > kMostCount) {
    return std::nullopt;
  }
  if (!found.scale_quadratic_costs(job)) return std::nullopt;
  const std::array given{&network.supply, &network.lower, &network.upper};
  for (int i = 0; i < count_of(given); ++i) {
    found.columns_[i] = found.counts_of(*given[i], found.counts_[i], job);
  }
  return found;
}

bool CommonFactor::take(const Column& column, bool is_supply) {
  double last = 0;
  for (int i = 0; i < column.size() && !column.is_absent(); ++i) {
    const double amount = column.estimate(i);
    const double size = std::abs(amount);
    if (size == 0 || std::isinf(size) || std::exchange(last, amount) == amount) continue;
    const bool is_forced =
        is_supply ? !is_limit(network_.mode, amount > 0 ? 1 : -1) || network_.has_prices()
                  : (amount > 0) == (&column == &network_.lower);
    if (is_forced) largest_forced_ = std::max(largest_forced_, size);
    if (reference_ == 0) reference_ = size;
    const double count = size / reference_ * parts_;
    if (!(std::abs(count - nearest_count(count)) <= kNoiseShare * count && count > 0) &&
        !subdivide(count)) {
      return false;
    }
  }
  return true;
}

// Finds the least denominator that makes the count whole, by its continued fraction.
bool CommonFactor::subdivide(double count) {
  double denominator = 1;
  double earlier = 0;
  for (double rest = count - std::floor(count); rest > 0;) {
    const double term = std::floor(1 / rest);
    rest = 1 / rest - term;
    denominator = term * denominator + std::exchange(earlier, denominator);
    const double numerator = count * denominator;
    if (numerator * denominator > kMostFractionSize || parts_ * denominator > kMostCount) break;
    if (std::abs(numerator - nearest_count(numerator)) > kNoiseShare * numerator) continue;
    parts_ *= denominator;
    return true;
  }
  return false;
}

// For x = factor * count, the cost c x + q x^2 is the factor times c count + (q factor) count^2.
// False if such a product leaves the range of doubles.
bool CommonFactor::scale_quadratic_costs(const Job& job) {
  if (network_.is_linear()) return true;
  scaled_q_.resize(network_.quadratic.size());
  for (Arc arc = 0; arc < count_of(scaled_q_); ++arc) {
    const double q = network_.quadratic.estimate(arc);
    scaled_q_[arc] = q * (reference_ / parts_);
    if (q != 0 && !(std::isnormal(q) && std::isnormal(scaled_q_[arc]))) return false;
  }
  Sweep sweep(scaled_q_.size(), job.settings, job.monitor);
  quadratic_ = {scaled_q_, sweep};
  return true;
}

Column CommonFactor::counts_of(const Column& column, Array<double>& counts, const Job& job) const {
  if (column.is_absent()) return column;
  counts.resize(column.size());
  Sweep sweep(counts.size(), job.settings, job.monitor);
  const double inverse = parts_ / reference_;
  sweep.run(column.size(), [&](Range range) {
    for (int i = range.begin; i < range.end; ++i) {
      const double amount = column.estimate(i);
      const double count = std::min(nearest_count(std::abs(amount) * inverse), DBL_MAX);
      counts[i] = std::isinf(amount) ? amount : std::copysign(count, amount);
    }
  });
  return {counts, sweep};
}

RealNetwork CommonFactor::divided() const {
  return {
      network_.tail, network_.head, columns_[0],    network_.cost,       columns_[1],
      columns_[2],   quadratic_,    network_.price, network_.index_base, network_.is_from_doubles,
      network_.mode};
}

Values CommonFactor::divide(const Values& flow) const {
  Values counts;
  counts.doubles.resize(flow.size());
  write_doubles(flow, {0, flow.size()}, counts.doubles);
  for (double& count : counts.doubles) {
    count = std::clamp(count / reference_ * parts_, -DBL_MAX, DBL_MAX);
  }
  return counts;
}

Decimal CommonFactor::factor() const {
  constexpr int kDividendDigits = 2 * kWordDigits;
  const Decimal reference = decimal_of(reference_);
  const int decimals = kDividendDigits - order_of(reference);
  const Decimal quotient{to_units(reference, decimals).value_or(0) / static_cast<Int128>(parts_),
                         -decimals};
  const int kept = kWordDigits - order_of(quotient);
  return without_trailing_zeros({to_units(quotient, kept).value_or(0), -kept});
}

void CommonFactor::multiply(DecimalResult& optimum, const Decimal& dearest_path,
                            Sweep& sweep) const {
  const Decimal unit = factor();
  Values& flow = optimum.solution.flow;
  Array<double> doubles(flow.size());
  const auto counts = sweep.sum<double>(flow.size(), [&](Range range, double& sum) {
    write_doubles(flow, range, doubles);
    for (double& amount : std::span(doubles).subspan(range.begin, range.size())) {
      if (amount == 0) continue;
      sum += std::abs(amount);
      // In this order, a flow of the reference amount comes out as just that.
      amount = amount / parts_ * reference_;
    }
  });
  if (network_.is_from_doubles) flow.doubles = std::move(doubles);
  for (Decimal& amount : flow.wide) amount = (BigDecimal(amount) * unit).rounded();
  flow.factor = static_cast<std::int64_t>(unit.digits);
  flow.decimals -= unit.exponent;
  optimum.scale.flow_decimals = std::max(flow.decimals, 1);
  optimum.objective = (BigDecimal(optimum.objective) * unit).rounded();
  optimum.delivered = (BigDecimal(optimum.delivered) * unit).rounded();

  // Each supply and each bound that is reached has changed by no more than its noise, and each
  // flow by less as it became a double.
  RoundingErrors& errors = optimum.errors;
  const BigDecimal flow_error =
      BigDecimal(bound_of(errors.flow_error + 4 * kNoiseShare * counts)) * unit;
  errors.flow_error = error_bound(flow_error);
  errors.objective_error =
      error_bound(BigDecimal(bound_of(errors.objective_error)) * unit + flow_error * dearest_path);
}

void CommonFactor::restore(DecimalResult& optimum, const Job& job) const {
  Array<double> count(optimum.solution.flow.size());
  const Decimal dearest_path = dearest_path_of(network_, job);
  Sweep sweep(count.size(), job.settings, job.monitor);
  sweep.run(count_of(count),
            [&](Range range) { write_doubles(optimum.solution.flow, range, count); });
  // The quadratic part of a marginal cost has the noise of both the flow and the product.
  double steepest = 0;
  for (Arc arc = 0; arc < count_of(scaled_q_); ++arc)
    steepest = std::max(steepest, 2 * scaled_q_[arc] * std::abs(count[arc]));
  const BigDecimal slope = bound_of(steepest);
  if (steepest > 0) {
    double& error = optimum.errors.cost_error;
    error = error_bound(slope * decimal_of(2 * kNoiseShare) + bound_of(error));
  }
  multiply(optimum, (slope * Decimal{network_.nodes()} + dearest_path).truncated(), sweep);
  report_given_bounds(optimum.solution.flow, sweep, [&](Arc arc) -> const Column* {
    if (count[arc] == 0) return nullptr;
    const bool is_at_lower = count[arc] == columns_[1].estimate(arc);
    if (count[arc] != columns_[2].estimate(arc)) return is_at_lower ? &network_.lower : nullptr;
    // Bounds that differ only by noise have one count, and the reduced cost tells them apart.
    const bool is_ambiguous =
        is_at_lower && network_.lower.estimate(arc) != network_.upper.estimate(arc);
    return is_ambiguous && has_positive_reduced_cost(network_, optimum.solution.potential, arc)
               ? &network_.lower
               : &network_.upper;
  });
}

}  // namespace pdn

#include "model/integer_factor.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pdn {

std::optional<IntegerFactor> IntegerFactor::of(const Problem& problem) {
  IntegerFactor found(problem);
  if (!problem.is_linear() || !found.take(problem.supply, kUnlimited) ||
      found.is_refuted_by_first_capacities() || !found.take(problem.lower, kUnlimited) ||
      !found.take(problem.upper, found.plenty()) || found.factor_ == 0 ||
      found.total_ > kMaxFlow / 4.) {
    return std::nullopt;
  }
  // The solver refuses such bounds, and must quote them as given.
  for (Arc arc = 0; arc < count_of(problem.upper); ++arc) {
    if (problem.upper[arc] < problem.lower_of(arc)) return std::nullopt;
  }
  found.supply_ = found.divide(problem.supply);
  found.lower_ = found.divide(problem.lower);
  found.upper_ = found.divide(problem.upper);
  return found;
}

// Spares most networks the passes over their lower bounds and costs. A capacity that is less than
// the supplies is never plenty.
bool IntegerFactor::is_refuted_by_first_capacities() const {
  constexpr std::size_t kFewArcs = 64;
  Flow factor = factor_;
  for (const Flow capacity : problem_.upper.first(std::min(problem_.upper.size(), kFewArcs))) {
    if (capacity > 0 && static_cast<double>(capacity) < total_) factor = std::gcd(factor, capacity);
  }
  return factor == 1;
}

// Returns whether a factor is left. Amounts from `plenty` on are passed over.
bool IntegerFactor::take(std::span<const Flow> amounts, Flow plenty) {
  for (const Flow amount : amounts) {
    if (amount == 0 || amount >= plenty || amount == -kUnlimited) continue;
    if (amount > kMaxFlow || amount < -kMaxFlow) return false;
    total_ += std::abs(static_cast<double>(amount));
    if (quotient(amount) * factor_ == amount) continue;
    factor_ = std::gcd(factor_, amount);
    if (factor_ == 1) return false;
    inverse_ = 1 / static_cast<double>(factor_);
  }
  return true;
}

// Without negative costs, some optimum sends no more than all supplies and lower bounds over an
// arc. A capacity well beyond that need not be a multiple, since rounding it down changes nothing.
Flow IntegerFactor::plenty() const {
  const auto is_unlimited = [](Flow supply) {
    return supply == kUnlimited || supply == -kUnlimited;
  };
  if (factor_ == 0 || total_ > kMaxFlow / 4. ||
      std::any_of(problem_.supply.begin(), problem_.supply.end(), is_unlimited) ||
      std::any_of(problem_.lower.begin(), problem_.lower.end(),
                  [](Flow lower) { return lower < 0; }) ||
      std::any_of(problem_.cost.begin(), problem_.cost.end(), [](Cost cost) { return cost < 0; })) {
    return kUnlimited;
  }
  return 3 * static_cast<Flow>(total_);
}

// Exact for a multiple, and otherwise at most the true one, for an amount that is not negative.
Flow IntegerFactor::quotient(Flow amount) const {
  constexpr Flow kMostInDoubles = Flow{1} << 50;
  if (amount == kUnlimited || amount == -kUnlimited || factor_ == 0) return amount;
  if (amount > kMostInDoubles || amount < -kMostInDoubles) return amount / factor_;
  const double exact = static_cast<double>(amount) * inverse_;
  const auto nearest = static_cast<Flow>(exact + std::copysign(0.5, exact));
  return nearest - Flow{nearest * factor_ > amount};
}

Array<Flow> IntegerFactor::divide(std::span<const Flow> flow) const {
  Array<Flow> quotients(flow.size());
  std::transform(flow.begin(), flow.end(), quotients.begin(),
                 [&](Flow amount) { return quotient(amount); });
  return quotients;
}

Problem IntegerFactor::divided() const {
  return {problem_.tail, problem_.head,      supply_, problem_.cost, lower_,
          upper_,        problem_.index_base};
}

void IntegerFactor::restore(Result& result, Statistics& statistics) const {
  for (Flow& amount : result.solution.flow) amount *= factor_;
  for (Int128* sum :
       {&result.delivered, &result.imbalance, &result.cut.supply, &result.cut.capacity}) {
    *sum *= factor_;
  }
  if (__builtin_mul_overflow(result.cost, Int128{factor_}, &result.cost)) {
    throw Overflow(NumberKind::kAmounts, "the total cost is beyond the limit of 2^127");
  }
  for (double* value : {&statistics.primal_objective, &statistics.dual_objective, &statistics.mu}) {
    *value *= static_cast<double>(factor_);
  }
}

}  // namespace pdn

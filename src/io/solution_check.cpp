#include "io/solution_check.hpp"

#include <algorithm>
#include <cmath>

#include "model/supply_modes.hpp"

namespace pdn {
namespace {

[[noreturn]] void reject(const std::string& fault) { throw Failure(kWrongSolution, fault); }

int most_decimals(const Array<Decimal>& values, int decimals) {
  for (const Decimal value : values) decimals = std::max(decimals, decimals_of(value));
  return decimals;
}

bool differ(Decimal a, Decimal b, double error) {
  if (!is_less(a, b) && !is_less(b, a)) return false;
  const int decimals = -std::min(a.exponent, b.exponent);
  const std::optional<Int128> first = to_units(a, decimals);
  const std::optional<Int128> second = to_units(b, decimals);
  Int128 gap = 0;
  if (!first || !second || __builtin_sub_overflow(*first, *second, &gap)) return true;
  return error == 0 || std::abs(to_double({gap, -decimals})) > error;
}

// Counts in units fine enough for both the problem and the claim.
class Checker {
 public:
  Checker(const Claim& claim, const ProblemFile& problem, const FileOutcome& truth,
          Monitor& monitor)
      : claim_(claim),
        problem_(problem),
        errors_(truth.errors),
        monitor_(monitor),
        flow_decimals_(most_decimals(claim.flow, truth.optimum.grid.flow_decimals)),
        cost_decimals_(truth.optimum.grid.cost_decimals),
        flow_slack_(checked_units(decimal_of(errors_.flow_error), flow_decimals_)) {}

  void check_bounds() const {
    for (Arc arc = 0; arc < count_of(claim_.flow); ++arc) {
      monitor_.tick(kWorkPerArc);
      const bool is_low = above_lower(arc) < -flow_slack_;
      if (!is_low && below_upper(arc) >= -flow_slack_) continue;
      reject("the flow " + to_text(claim_.flow[arc]) + " on " + name_of(arc) +
             (is_low ? " is below its lower bound " + to_text(problem_.lower[arc])
                     : " is above its capacity " + to_text(problem_.upper[arc])));
    }
  }

  // Returns the amount delivered.
  [[nodiscard]] Decimal check_conservation(SupplyMode mode) const {
    Array<Int128> shipped(problem_.supply.size(), 0);
    for (Arc arc = 0; arc < count_of(claim_.flow); ++arc) {
      shipped[problem_.tail[arc] - 1] += flow_of(arc);
      shipped[problem_.head[arc] - 1] -= flow_of(arc);
    }
    Decimal delivered{0, -flow_decimals_};
    Int128 astray = 0;
    for (Node node = 0; node < count_of(shipped); ++node) {
      const Decimal given = problem_.supply[node];
      const Int128 supply = amount_of(given);
      const Int128 least = is_limit(mode, supply) ? 0 : supply;
      astray += magnitude(shipped[node] - std::clamp(shipped[node], std::min(supply, least),
                                                     std::max(supply, least)));
      if (astray > flow_slack_) {
        reject("flow is not conserved at node " + to_text(node + 1) + ": it ships " +
               to_text(Decimal{shipped[node], -flow_decimals_}) + " net, and its supply is " +
               (is_unlimited(given) ? (supply > 0 ? "inf" : "-inf") : to_text(given)));
      }
      if (supply > 0) delivered.digits += shipped[node];
    }
    return delivered;
  }

  [[nodiscard]] Decimal total_cost() const {
    Decimal total{0, -flow_decimals_ - cost_decimals_};
    for (Arc arc = 0; arc < count_of(claim_.flow); ++arc) {
      monitor_.tick(kWorkPerArc);
      const Int128 cost = checked_units(problem_.cost[arc], cost_decimals_);
      Int128 term = 0;
      if (__builtin_mul_overflow(flow_of(arc), cost, &term) ||
          __builtin_add_overflow(total.digits, term, &total.digits)) {
        throw Failure(Status::kOutOfRange, "the cost of the solution is beyond the limit of 2^127");
      }
    }
    return total;
  }

  void check_potentials() const {
    const int decimals = most_decimals(claim_.potential, cost_decimals_);
    const Int128 cost_slack = checked_units(decimal_of(errors_.cost_error), decimals);
    for (Arc arc = 0; arc < count_of(claim_.flow); ++arc) {
      monitor_.tick(kWorkPerArc);
      const Int128 reduced = checked_units(problem_.cost[arc], decimals) -
                             checked_units(claim_.potential[problem_.tail[arc] - 1], decimals) +
                             checked_units(claim_.potential[problem_.head[arc] - 1], decimals);
      if (magnitude(reduced) <= cost_slack) continue;
      if ((reduced > 0 ? above_lower(arc) : below_upper(arc)) <= flow_slack_) continue;
      reject("the potentials do not prove the flow optimal: the reduced cost " +
             to_text(Decimal{reduced, -decimals}) + " of " + name_of(arc) + " calls for " +
             (reduced > 0 ? "less" : "more") + " flow");
    }
  }

 private:
  static constexpr int kWorkPerArc = 8;
  // Beyond any flow that checked_units lets through, summed over all arcs.
  static constexpr Int128 kEndless = Int128{1} << 125;

  [[nodiscard]] Int128 amount_of(Decimal value) const {
    const Int128 endless = value.digits < 0 ? -kEndless : kEndless;
    if (is_unlimited(value)) return endless;
    return std::clamp(to_units(value, flow_decimals_).value_or(endless), -kEndless, kEndless);
  }
  [[nodiscard]] Int128 flow_of(Arc arc) const {
    return checked_units(claim_.flow[arc], flow_decimals_);
  }
  [[nodiscard]] Int128 above_lower(Arc arc) const {
    return flow_of(arc) - amount_of(problem_.lower[arc]);
  }
  [[nodiscard]] Int128 below_upper(Arc arc) const {
    return amount_of(problem_.upper[arc]) - flow_of(arc);
  }
  [[nodiscard]] std::string name_of(Arc arc) const {
    return "arc " + to_text(arc + 1) + " (" + to_text(problem_.tail[arc]) + " -> " +
           to_text(problem_.head[arc]) + ")";
  }

  const Claim& claim_;
  const ProblemFile& problem_;
  RoundingErrors errors_;
  Monitor& monitor_;
  int flow_decimals_;
  int cost_decimals_;
  Int128 flow_slack_;
};

}  // namespace

void check_solution(const Claim& claim, const ProblemFile& problem, SupplyMode mode,
                    const FileOutcome& truth, Decimal delivered, Monitor& monitor) {
  if (claim.status != truth.status) {
    reject(std::string("the solution is given as ") + name_of(claim.status) + ", but the problem " +
           (truth.status == Status::kOptimal ? "has an optimum"
                                             : std::string("is ") + name_of(truth.status)));
  }
  if (truth.status != Status::kOptimal) return;
  if (!claim.objective) reject("the solution has no line 's COST'");
  const Checker checker(claim, problem, truth, monitor);
  checker.check_bounds();
  const Decimal amount = checker.check_conservation(mode);
  const Decimal objective = problem.type == FileType::kMax ? amount : checker.total_cost();
  if (differ(objective, *claim.objective, truth.errors.objective_error)) {
    reject("the 's' line says " + to_text(*claim.objective) + ", but the flow comes to " +
           to_text(objective));
  }
  if (mode == SupplyMode::kDeliverMost && differ(amount, delivered, truth.errors.flow_error)) {
    reject("the flow is feasible but not optimal: it delivers " + to_text(amount) +
           ", and the most is " + to_text(delivered));
  }
  if (differ(objective, truth.objective, truth.errors.objective_error)) {
    reject("the flow is feasible but not optimal: it costs " + to_text(objective) +
           ", and the optimum is " + to_text(truth.objective));
  }
  if (!claim.potential.empty()) checker.check_potentials();
}

}  // namespace pdn

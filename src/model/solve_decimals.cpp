#include "model/solve_decimals.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "model/accuracy.hpp"
#include "model/guess.hpp"
#include "model/shortfall.hpp"
#include "model/solve_integers.hpp"
#include "model/solve_quadratic.hpp"
#include "model/solve_wide.hpp"
#include "model/supply_modes.hpp"
#include "numbers/big_decimal.hpp"
#include "numbers/sweep.hpp"

namespace pdn {
namespace {

struct Attempt {
  DecimalResult result;
  bool is_accurate = false;
};

void charge_given_costs(const DecimalProblem& problem, DecimalResult& result, Sweep& sweep) {
  if (result.status == Status::kUnbounded) {
    result.cycle_cost = cost_of_cycle(problem, result.certificate).rounded();
  }
  if (result.status == Status::kOptimal) {
    const Values& flow = result.solution.flow;
    const auto charge = [&](Range arcs, ProductSum& cost) {
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
        if (flow.units[arc] != 0) cost.add(problem.cost[arc], flow[arc]);
      }
    };
    const BigDecimal total = sweep.sum<ProductSum>(flow.size(), charge).total();
    result.objective = total.rounded();
    double& error = result.errors.objective_error;
    error = error_bound((total - result.objective).magnitude() + decimal_of(error));
  }
}

Attempt solve_scaled(const DecimalProblem& problem, const Scaling& scaling, SupplyMode mode,
                     const DecimalSolution* guess, const Job& job) {
  job.monitor.log(1, "scale: flows in units of 1e%d, costs in units of 1e%d",
                  -scaling.flow_decimals, -scaling.cost_decimals);
  Solution storage;
  const Start start = start_on(scaling, guess, storage, job);
  // Rounding must not be why there is no optimum, nor why a huge cost is paid.
  bool lenient = false;
  bool avoids_huge_costs = false;
  for (;;) {
    ScaledProblem scaled(problem, scaling, mode, lenient, job);
    scaled.balance(job.settings.balance_tolerance);
    if (avoids_huge_costs) scaled.forbid_huge_costs();
    Result result = solve_integers(scaled.view(), mode, start, job);
    const auto may_be_artefact = [&] { return !lenient && scaled.may_have_caused(result); };
    const Int128 undelivered =
        may_be_artefact() ? 0 : forgive_shortfall(scaled, start, job, result);
    if (may_be_artefact() || scaled.strays_onto_huge_costs(result)) {
      avoids_huge_costs = result.status == Status::kOptimal;
      lenient = true;
      continue;
    }
    Sweep sweep(problem.tail.size(), job.settings, job.monitor);
    // The allowance follows the largest supplies, and could swallow a lower tier whole.
    const bool is_sound = !(undelivered > scaled.rounded_flows() && scaling.has_flow_tiers) &&
                          !(avoids_huge_costs && result.status != Status::kOptimal) &&
                          is_accurate(scaled, result, static_cast<int>(job.settings.digits), sweep);
    Attempt attempt{to_decimals(std::move(result), scaling), is_sound};
    attempt.result.errors = scaled.errors(undelivered, sweep);
    if (is_sound && (scaled.costs().rounded > 0 || !scaled.costs().huge.empty())) {
      charge_given_costs(problem, attempt.result, sweep);
    }
    return attempt;
  }
}

DecimalResult solve_unscaled(const DecimalProblem& problem, SupplyMode mode,
                             const DecimalSolution* guess, const Job& job) {
  const Problem view{problem.tail,
                     problem.head,
                     problem.supply.digits(),
                     problem.cost.digits(),
                     problem.lower.digits(),
                     problem.upper.digits(),
                     problem.index_base,
                     {problem.quadratic.digits(), {}}};
  Solution storage;
  return to_decimals(solve_integers(view, mode, start_on({}, guess, storage, job), job), {});
}

// Empty if the numbers, or sums of them, are beyond the solver's limits.
template <class Solve>
auto if_in_range(Solve solve) -> std::optional<decltype(solve())> {
  try {
    return solve();
  } catch (const Failure& failure) {
    if (failure.status() != Status::kOutOfRange) throw;
    return std::nullopt;
  }
}

void refuse_unlimited_supplies(const DecimalProblem& problem, SupplyMode mode) {
  const std::span<const double> doubles = problem.supply.doubles();
  for (Node node = 0; node < problem.supply.size(); ++node) {
    if (!doubles.empty() && std::isfinite(doubles[node])) continue;
    const Decimal supply = problem.supply[node];
    if (is_unlimited(supply) && !is_limit(mode, supply.digits)) {
      throw Failure(Status::kInvalidArgument,
                    "node " + to_text(node + problem.index_base) +
                        ": the supply is infinite, but not a limit (parameter supply_mode)");
    }
  }
}

DecimalResult choose_and_solve(const DecimalProblem& problem, SupplyMode mode,
                               const DecimalSolution* guess, const Job& job) {
  const bool is_linear = problem.is_linear();
  if (!job.has_real_flows && (!is_linear || job.settings.ties == Ties::kEven) &&
      !problem.has_whole_amounts()) {
    throw Failure(Status::kInvalidArgument, "flows=integer needs whole supplies and bounds");
  }
  const bool is_unscaled =
      problem.holds_integers() && !problem.is_from_doubles && !job.has_real_flows;
  if (!is_linear) {
    return is_unscaled ? solve_unscaled(problem, mode, nullptr, job)
                       : solve_quadratic(problem, mode, job);
  }
  if (is_unscaled) {
    std::optional result = if_in_range([&] { return solve_unscaled(problem, mode, guess, job); });
    return result ? std::move(*result) : solve_wide(problem, mode, {}, job);
  }
  for (const Scaling& scaling : choose_scalings(problem, mode, job)) {
    std::optional attempt =
        if_in_range([&] { return solve_scaled(problem, scaling, mode, guess, job); });
    if (!attempt) continue;
    if (attempt->is_accurate) return std::move(attempt->result);
    return solve_wide(problem, mode, attempt->result.solution, job);
  }
  return solve_wide(problem, mode, {}, job);
}

}  // namespace

DecimalResult solve_decimals(const DecimalProblem& problem, SupplyMode mode,
                             const DecimalSolution* guess, const Job& job) {
  refuse_unlimited_supplies(problem, mode);
  return choose_and_solve(
      problem, mode, guess,
      {job.settings, job.monitor, job.statistics, problem.has_real_flows(job.settings)});
}

}  // namespace pdn

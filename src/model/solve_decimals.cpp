#include "model/solve_decimals.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/grid.hpp"
#include "model/grid_problem.hpp"
#include "model/supply_modes.hpp"

namespace pdn {
namespace {

// What has to be delivered, once the supplies balance.
Int128 amount_due(const Problem& problem) {
  Int128 supplies = 0;
  Int128 demands = 0;
  for (const Flow supply : problem.supply) (supply > 0 ? supplies : demands) += magnitude(supply);
  return std::min(supplies, demands);
}

// Supplies can balance as a whole and yet, by rounding, not within a part of the network. Then the
// most that can be delivered is within the allowance of what is due.
void forgive_shortfall(const GridProblem& placed, const Start& start, const Job& job,
                       Result& result) {
  if (result.cut.supply - result.cut.capacity > placed.allowance()) return;
  Result most = solve_in_mode(placed.view(), SupplyMode::kDeliverMost, start, job);
  const Int128 undelivered = amount_due(placed.view()) - most.delivered;
  const bool is_feasible = most.status != Status::kInfeasible && !most.is_path;
  if (is_feasible && undelivered <= placed.allowance()) {
    result = std::move(most);
    result.errors = placed.errors(undelivered);
  }
}

// Empty if the verdict may be due to rounding, and the lenient rounding has to decide.
std::optional<Result> solve_rounded(const DecimalProblem& problem, Grid grid, bool lenient,
                                    SupplyMode mode, const Start& start, const Job& job) {
  GridProblem placed(problem, grid, lenient, job.monitor);
  placed.balance(mode, job.settings.balance_tolerance);
  Result result = solve_in_mode(placed.view(), mode, start, job);
  if (!lenient && placed.may_have_caused(result)) return std::nullopt;
  result.errors = placed.errors(0);
  if (result.status == Status::kInfeasible && mode != SupplyMode::kDeliverMost) {
    forgive_shortfall(placed, start, job, result);
  }
  if (!lenient && placed.may_have_caused(result)) return std::nullopt;
  placed.refuse_lowered_bounds(result);
  result.grid = grid;
  return result;
}

Result solve_on(const DecimalProblem& problem, Grid grid, SupplyMode mode, const Guess* guess,
                const Job& job) {
  if (grid != Grid{}) {
    job.monitor.log(1, "grid: flows in units of 1e%d, costs in units of 1e%d", -grid.flow_decimals,
                    -grid.cost_decimals);
  }
  Solution room;
  const Start start = start_on(grid, guess, room);
  for (bool lenient = false;; lenient = true) {
    std::optional<Result> result = solve_rounded(problem, grid, lenient, mode, start, job);
    if (result) return std::move(*result);
  }
}

void refuse_unlimited_supplies(const DecimalProblem& problem, SupplyMode mode) {
  for (Node node = 0; node < problem.supply.size(); ++node) {
    const Decimal supply = problem.supply[node];
    if (is_unlimited(supply) && !is_limit(mode, supply.digits)) {
      throw Failure(Status::kInvalidArgument,
                    "node " + to_text(node + problem.index_base) +
                        ": the supply is infinite, but not a limit (parameter supply_mode)");
    }
  }
}

}  // namespace

Result solve_decimals(const DecimalProblem& problem, SupplyMode mode, const Guess* guess,
                      const Job& job) {
  refuse_unlimited_supplies(problem, mode);
  if (problem.keeps_integers && problem.supply.holds_integers() && problem.cost.holds_integers() &&
      problem.lower.holds_integers() && problem.upper.holds_integers()) {
    return solve_on(problem, {}, mode, guess, job);
  }
  const std::vector<Grid> grids = choose_grids(problem, job);
  for (std::size_t i = 0;; ++i) {
    try {
      return solve_on(problem, grids[i], mode, guess, job);
    } catch (const Failure& failure) {
      if (failure.status() != Status::kOutOfRange || i + 1 == grids.size()) throw;
    }
  }
}

}  // namespace pdn

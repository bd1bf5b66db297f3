#include "model/solve_integers.hpp"

#include <algorithm>
#include <utility>

#include "model/integer_factor.hpp"
#include "postsolve/changed_network.hpp"
#include "scaling/decimal_problem.hpp"

namespace pdn {
namespace {

// Even shares may be parts of a pack, and the paper's method gets the network as it is.
Result solve_in_largest_units(const Problem& problem, SupplyMode mode, Start start,
                              const Job& job) {
  const bool may_divide =
      job.settings.ties == Ties::kAny && job.settings.algorithm != Algorithm::kClassic;
  const std::optional<IntegerFactor> factor =
      may_divide ? IntegerFactor::of(problem) : std::nullopt;
  if (!factor) return solve_in_mode(problem, mode, start, job);
  const Array<Flow> flow = factor->divide(start.flow);
  Result result = solve_in_mode(factor->divided(), mode, {flow, start.potential}, job);
  factor->restore(result, job.statistics);
  return result;
}

}  // namespace

Result solve_integers(Problem problem, SupplyMode mode, Start start, const Job& job) {
  const std::span<const Cost> q = problem.quadratic.q;
  if (std::all_of(q.begin(), q.end(), [](Cost value) { return value == 0; }))
    problem.quadratic = {};
  Array<Cost> potential;
  if (!start.potential.empty() && count_of(start.potential) < problem.nodes()) {
    start.potential = potential = with_new_potentials(start.potential, problem);
  }
  if (std::find(problem.cost.begin(), problem.cost.end(), kUnlimited) == problem.cost.end()) {
    return solve_in_largest_units(problem, mode, start, job);
  }
  Array<Cost> cost(problem.cost.begin(), problem.cost.end());
  Array<Flow> lower(problem.lower.begin(), problem.lower.end());
  Array<Flow> upper(problem.upper.begin(), problem.upper.end());
  upper.resize(cost.size(), kUnlimited);
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    if (cost[arc] != kUnlimited) continue;
    if (problem.lower_of(arc) > 0 || upper[arc] < 0) {
      throw Failure(Status::kInvalidArgument,
                    "arc " + to_text(arc + problem.index_base) + ": " + kForbiddenYetForced);
    }
    cost[arc] = upper[arc] = 0;
    if (!lower.empty()) lower[arc] = 0;
  }
  problem.cost = cost;
  problem.lower = lower;
  problem.upper = upper;
  return solve_in_largest_units(problem, mode, start, job);
}

DecimalResult to_decimals(Result result, Scale scale) {
  const int flow_exponent = -scale.flow_decimals;
  const int cost_exponent = -scale.cost_decimals;
  DecimalResult decimals;
  decimals.status = result.status;
  decimals.solution.flow = {std::move(result.solution.flow), scale.flow_decimals, {}};
  decimals.solution.potential = {std::move(result.solution.potential), scale.cost_decimals, {}};
  decimals.objective = {result.cost, flow_exponent + cost_exponent};
  decimals.delivered = {result.delivered, flow_exponent};
  decimals.imbalance = {result.imbalance, flow_exponent};
  decimals.certificate =
      std::move(result.status == Status::kInfeasible ? result.cut.nodes : result.cycle);
  decimals.cut_supply = {result.cut.supply, flow_exponent};
  decimals.cut_capacity = {result.cut.capacity, flow_exponent};
  decimals.cycle_cost = {result.cycle_cost, cost_exponent};
  decimals.is_path = result.is_path;
  decimals.scale = scale;
  return decimals;
}

}  // namespace pdn

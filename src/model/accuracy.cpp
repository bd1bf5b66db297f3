#include "model/accuracy.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "numbers/big_decimal.hpp"
#include "numbers/sweep.hpp"

namespace pdn {
namespace {

Int128 potential_drop(const Problem& view, const Solution& solution, Arc arc) {
  return Int128{solution.potential[view.tail_of(arc)]} - solution.potential[view.head_of(arc)];
}

bool cut_rests_on_huge_values(const ScaledProblem& problem, const Cut& cut) {
  const Problem& view = problem.view();
  const auto leaves = [&](Arc arc) {
    const auto is_inside = [&](Node node) {
      return static_cast<int>(std::binary_search(cut.nodes.begin(), cut.nodes.end(), node));
    };
    return is_inside(view.tail_of(arc)) - is_inside(view.head_of(arc));
  };
  const Array<int>& uppers = problem.uppers().huge;
  const Array<int>& lowers = problem.lowers().huge;
  return std::any_of(uppers.begin(), uppers.end(), [&](Arc arc) { return leaves(arc) > 0; }) ||
         std::any_of(lowers.begin(), lowers.end(), [&](Arc arc) { return leaves(arc) < 0; }) ||
         (!problem.supplies().huge.empty() && magnitude(cut.supply) >= kWordSize);
}

// The potentials must also prove the flow optimal at the costs from before the clamping.
bool huge_costs_are_decided(const ScaledProblem& problem, const Solution& solution) {
  const Problem& view = problem.view();
  const int decimals = problem.scaling().cost_decimals;
  const Array<int>& arcs = problem.costs().huge;
  return std::all_of(arcs.begin(), arcs.end(), [&](Arc arc) {
    const Decimal cost = problem.given().cost[arc];
    const Decimal drop{potential_drop(view, solution, arc), -decimals};
    return cost.digits > 0 ? solution.flow[arc] == view.lower_of(arc) && !is_less(cost, drop)
                           : solution.flow[arc] == view.upper_of(arc) && !is_less(drop, cost);
  });
}

// Sums over the arcs, in units of the scale.
struct Usage {
  double arcs = 0;         // that carry flow
  double volume = 0;       // of |flow|
  double paid = 0;         // of |cost * flow|
  double paid_volume = 0;  // of |flow| where there is a cost
  double used_costs = 0;   // of |cost| where there is flow
  double largest_cost = 0;

  Usage& operator+=(const Usage& other) {
    arcs += other.arcs;
    volume += other.volume;
    paid += other.paid;
    paid_volume += other.paid_volume;
    used_costs += other.used_costs;
    largest_cost = std::max(largest_cost, other.largest_cost);
    return *this;
  }
};

Usage usage_of(const ScaledProblem& problem, const Solution& solution, Range arcs) {
  const Problem& view = problem.view();
  Usage usage;
  for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
    const double cost = size_of(view.cost[arc]);
    const double flow = size_of(solution.flow[arc]);
    if (cost < size_of(problem.scaling().most_cost)) {
      usage.largest_cost = std::max(usage.largest_cost, cost);
    }
    if (flow == 0) continue;
    usage.arcs += 1;
    usage.volume += flow;
    usage.paid += cost * flow;
    usage.paid_volume += cost == 0 ? 0 : flow;
    usage.used_costs += cost;
  }
  return usage;
}

// A cost that lost its digits may hide a gain, unless its arc's reduced cost decides the matter.
// Returns how much flow could move on such arcs.
double doubtful_volume(const ScaledProblem& problem, const Solution& solution) {
  if (problem.costs().erased == 0) return 0;
  const Problem& view = problem.view();
  std::vector<double> most_shipped(view.nodes());
  for (Node node = 0; node < view.nodes(); ++node) most_shipped[node] = size_of(view.supply[node]);
  for (Arc arc = 0; arc < view.arcs(); ++arc) {
    most_shipped[view.head_of(arc)] += size_of(view.upper_of(arc));
    most_shipped[view.tail_of(arc)] += size_of(view.lower_of(arc));
  }
  double volume = 0;
  for (Arc arc = 0; arc < view.arcs(); ++arc) {
    const Cost cost = view.cost[arc];
    if (std::abs(cost) >= kFewUnits || potential_drop(view, solution, arc) != cost) continue;
    const Int128 given = problem.given().cost[arc].digits;
    if (given == 0) continue;
    volume += size_of(solution.flow[arc]) +
              (given > 0 ? size_of(view.lower_of(arc))
                         : std::min(size_of(view.upper_of(arc)), most_shipped[view.tail_of(arc)]));
  }
  return volume;
}

// Rounding changes each cost, and to first order each flow, by half a unit.
bool rounding_is_small(const ScaledProblem& problem, const Result& result, int digits,
                       Sweep& sweep) {
  const bool has_rounded_costs = problem.costs().rounded > 0;
  const bool has_rounded_flows = problem.rounded_flows() > 0;
  if (!has_rounded_costs && !has_rounded_flows) return true;
  const double tolerance = 2 * std::pow(10., kGuardDigits - digits);
  const auto usage = sweep.sum<Usage>(problem.view().arcs(), [&](Range arcs, Usage& total) {
    total += usage_of(problem, result.solution, arcs);
  });
  if (has_rounded_costs &&
      usage.paid_volume + doubtful_volume(problem, result.solution) > tolerance * usage.paid)
    return false;
  if (!has_rounded_flows) return true;
  // A huge cost magnifies the rounding of its arc's flow, and an amount that was erased might have
  // had to pay one.
  const std::int64_t erased =
      problem.supplies().erased + problem.lowers().erased + problem.uppers().erased;
  for (const Arc arc : problem.costs().huge) {
    if (erased > 0 || result.solution.flow[arc] != 0) return false;
  }
  const bool delivers_most = problem.mode() == SupplyMode::kDeliverMost;
  return std::max(usage.arcs, 1.) <= tolerance * usage.volume &&
         usage.largest_cost + usage.used_costs <= tolerance * usage.paid &&
         (!delivers_most || 1 <= tolerance * static_cast<double>(result.delivered));
}

}  // namespace

bool flow_nears_huge_values(const ScaledProblem& problem, const Result& result) {
  const Array<Flow>& flow = result.solution.flow;
  const Array<int>& uppers = problem.uppers().huge;
  const Array<int>& lowers = problem.lowers().huge;
  return std::any_of(uppers.begin(), uppers.end(), [&](Arc arc) { return flow[arc] > kMaxFlow; }) ||
         std::any_of(lowers.begin(), lowers.end(),
                     [&](Arc arc) { return flow[arc] <= problem.view().lower_of(arc) / 2; }) ||
         (!problem.supplies().huge.empty() && result.delivered >= kMaxFlow);
}

BigDecimal cost_of_cycle(const DecimalProblem& problem, const Array<Arc>& cycle) {
  ProductSum cost;
  for (const Arc arc : cycle) cost.add(problem.cost[arc], {1});
  return cost.total();
}

bool proves_no_optimum(const ScaledProblem& problem, const Result& result) {
  if (result.status == Status::kUnbalanced) return problem.supplies().huge.empty();
  if (result.status == Status::kInfeasible) return !cut_rests_on_huge_values(problem, result.cut);
  return (result.is_path && problem.mode() == SupplyMode::kDeliverMost) ||
         cost_of_cycle(problem.given(), result.cycle).sign() < 0;
}

bool is_accurate(const ScaledProblem& problem, const Result& result, int digits, Sweep& sweep) {
  const Scaling& scaling = problem.scaling();
  // A number with no more digits than are promised was meant as written, however small it is.
  const int promised = digits - kGuardDigits;
  const int shortest_flow =
      std::min({problem.supplies().shortest, problem.lowers().shortest, problem.uppers().shortest});
  if (!scaling.resolves_flows || shortest_flow <= promised) return false;
  if (result.status != Status::kOptimal) return proves_no_optimum(problem, result);
  return scaling.resolves_costs && problem.costs().shortest > promised &&
         !flow_nears_huge_values(problem, result) &&
         huge_costs_are_decided(problem, result.solution) &&
         rounding_is_small(problem, result, digits, sweep);
}

}  // namespace pdn

#include "model/solve_max_flow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "methods/maxflow/maximum_flow.hpp"
#include "model/scale.hpp"
#include "model/solve_integers.hpp"
#include "model/units.hpp"
#include "numbers/big_decimal.hpp"
#include "numbers/sweep.hpp"

namespace pdn {
namespace {

// Capacities so many orders above the median are unlikely to be in the minimum cut.
constexpr int kOrdersOfPlenty = 3;

DecimalResult as_max_flow(Result result, int decimals) {
  result.cost = result.delivered;
  return to_decimals(std::move(result), {decimals, 0});
}

// The decimals at which the sum of the capacities up to this order stays within kWordDigits.
int decimals_that_fit(const std::vector<Group>& groups, int top) {
  BigDecimal sum;
  for (const Group& group : groups) {
    if (group.order <= top) sum += Decimal{group.count, group.order};
  }
  return sum.sign() == 0 ? 0 : kWordDigits - order_of(sum.truncated());
}

int median_order(const std::vector<Group>& groups) {
  std::int64_t above = 0;
  for (const Group& group : groups) above += group.count;
  for (const Group& group : groups) {
    if ((above -= 2 * group.count) <= 0) return group.order;
  }
  return 0;
}

std::int64_t arcs_of_cut(const Problem& problem, const Array<Cost>& side, Sweep& sweep) {
  return sweep.sum<std::int64_t>(problem.arcs(), [&](Range arcs, std::int64_t& total) {
    int count = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      count += int{side[problem.tail_of(arc)] > side[problem.head_of(arc)]};
    }
    total += count;
  });
}

struct Rounded {
  DecimalResult result;
  Changes changes;
};

Rounded solve_rounded(Problem problem, const Column& capacities, const Job& job) {
  std::optional<Sweep> sweep(std::in_place, problem.tail.size(), job.settings, job.monitor);
  const std::vector<Group> groups = capacities.groups(*sweep);
  const int exact = capacities.decimals();
  int decimals = std::min(exact, decimals_that_fit(groups, median_order(groups) + kOrdersOfPlenty));
  Array<Flow> units(problem.arcs());
  problem.upper = units;
  for (;;) {
    job.monitor.log(1, "scale: flows in units of 1e%d", -decimals);
    Changes changes = write_units(capacities, {decimals, Rounding::kDown}, units, *sweep);
    sweep.reset();
    std::optional<Result> result = deliver_by_maximum_flow(problem, job);
    sweep.emplace(problem.tail.size(), job.settings, job.monitor);
    if (!result) {
      decimals = std::min(decimals - 1, decimals_that_fit(groups, kMaxOrder));
      continue;
    }
    if (result->status != Status::kOptimal || changes.rounded == 0) {
      return {as_max_flow(std::move(*result), decimals), std::move(changes)};
    }
    const std::int64_t lost =
        std::min(changes.rounded, arcs_of_cut(problem, result->solution.potential, *sweep));
    const int finer =
        std::min(exact, decimals + kWordDigits - order_of({result->delivered + lost}));
    const bool is_close =
        static_cast<double>(lost) *
            to_double({1, static_cast<int>(job.settings.digits) - kGuardDigits}) <=
        static_cast<double>(result->delivered);
    const bool can_be_exact = finer == exact && !capacities.is_approximate();
    if (finer > decimals && (can_be_exact || !is_close)) {
      decimals = finer;
      continue;
    }
    DecimalResult found = as_max_flow(std::move(*result), decimals);
    found.errors.flow_error = error_bound(Decimal{changes.rounded, -decimals});
    found.errors.objective_error = error_bound(Decimal{lost, -decimals});
    return {std::move(found), std::move(changes)};
  }
}

}  // namespace

std::optional<Result> deliver_by_maximum_flow(const Problem& problem, const Job& job) {
  MaximumFlow found = find_maximum_flow(problem, job.settings, job.monitor, job.statistics);
  if (found.status == Status::kOutOfRange) return std::nullopt;
  Result result;
  result.status = found.status;
  result.solution = std::move(found.solution);
  result.delivered = found.value;
  result.cycle = std::move(found.path);
  result.is_path = found.status == Status::kUnbounded;
  return result;
}

DecimalResult solve_max_flow(const Problem& problem, const Job& job) {
  std::optional<Result> result = deliver_by_maximum_flow(problem, job);
  if (!result) {
    throw Failure(Status::kOutOfRange, "the maximum flow is beyond the limit of 2^62 - 2");
  }
  return as_max_flow(std::move(*result), 0);
}

DecimalResult solve_max_flow(const Problem& problem, std::span<const double> capacities,
                             const Job& job) {
  const auto is_bad = [](double capacity) { return !(capacity >= 0); };
  Column column;
  {
    Sweep sweep(capacities.size(), job.settings, job.monitor);
    const auto faults =
        sweep.sum<std::int64_t>(problem.arcs(), [&](Range arcs, std::int64_t& total) {
          total +=
              std::count_if(capacities.begin() + arcs.begin, capacities.begin() + arcs.end, is_bad);
        });
    if (faults > 0) {
      const auto bad = std::find_if(capacities.begin(), capacities.end(), is_bad);
      throw Failure(Status::kInvalidArgument,
                    "arc " + to_text(bad - capacities.begin() + problem.index_base) +
                        (*bad < 0 ? ": the capacity is negative" : ": the capacity is NaN"));
    }
    column = Column(capacities, sweep);
  }
  return solve_rounded(problem, column, job).result;
}

std::optional<DecimalResult> solve_max_flow(const DecimalProblem& problem, const Job& job) {
  Problem view{problem.tail, problem.head, problem.supply.digits(), {}, {}, {}, problem.index_base};
  if (problem.upper.holds_integers()) {
    view.upper = problem.upper.digits();
    std::optional<Result> result = deliver_by_maximum_flow(view, job);
    if (!result) return std::nullopt;
    return as_max_flow(std::move(*result), 0);
  }
  Rounded rounded = solve_rounded(view, problem.upper, job);
  if (rounded.changes.shortest <= job.settings.digits - kGuardDigits) return std::nullopt;
  return std::move(rounded.result);
}

}  // namespace pdn

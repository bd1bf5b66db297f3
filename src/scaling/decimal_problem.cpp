#include "scaling/decimal_problem.hpp"

#include <algorithm>
#include <cmath>

#include "numbers/sweep.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

struct Role {
  const char* owner;
  const char* name;
  bool may_be_infinite;
};

[[noreturn]] void refuse(const char* owner, Int128 number, const std::string& cause) {
  throw Failure(Status::kInvalidArgument, owner + (' ' + to_text(number)) + ": " + cause);
}

void refuse_first_fault(std::span<const double> values, Role role, Node index_base) {
  for (int i = 0; i < count_of(values); ++i) {
    if (std::isfinite(values[i]) || (std::isinf(values[i]) && role.may_be_infinite)) continue;
    refuse(role.owner, i + index_base,
           role.name + std::string(std::isnan(values[i]) ? " is NaN" : " is infinite"));
  }
}

void refuse_first_arc(const RealProblem& problem) {
  const Node base = problem.index_base;
  refuse_first_fault(problem.cost, {"arc", "the cost", true}, base);
  refuse_first_fault(problem.lower, {"arc", "the lower bound", true}, base);
  refuse_first_fault(problem.upper, {"arc", "the upper bound", true}, base);
  refuse_first_fault(problem.quadratic, {"arc", "the quadratic cost", false}, base);
  for (Arc arc = 0; arc < count_of(problem.cost); ++arc) {
    if (!problem.quadratic.empty() && problem.quadratic[arc] < 0) {
      refuse("arc", arc + base,
             "quadratic cost " + to_text(decimal_of(problem.quadratic[arc])) + " is negative");
    }
    const double lower = problem.lower.empty() ? 0 : problem.lower[arc];
    const double upper = problem.upper.empty() ? INFINITY : problem.upper[arc];
    if (lower == HUGE_VAL) refuse("arc", arc + base, "the lower bound is infinite");
    if (lower == -HUGE_VAL && upper == lower)
      refuse("arc", arc + base, "the upper bound is -infinity");
    if (upper < lower) {
      refuse("arc", arc + base,
             "upper bound " + (std::isinf(upper) ? "-inf" : to_text(decimal_of(upper))) +
                 " is below lower bound " + to_text(decimal_of(lower)));
    }
    if (!std::isinf(problem.cost[arc])) continue;
    if (problem.cost[arc] < 0) refuse("arc", arc + base, "the cost is -infinity");
    if (lower > 0 || upper < 0) refuse("arc", arc + base, kForbiddenYetForced);
  }
}

// The arcs that refuse_first_arc would refuse. NaN fails every comparison.
int count_faults(const RealProblem& problem, Range arcs) {
  int faults = 0;
  for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
    const double cost = problem.cost[arc];
    const double lower = problem.lower.empty() ? 0 : problem.lower[arc];
    const double upper = problem.upper.empty() ? INFINITY : problem.upper[arc];
    const bool is_open = std::isfinite(cost) || (cost > 0 && lower <= 0 && upper >= 0);
    if (!is_open || !(lower <= upper) || (lower == upper && std::isinf(lower))) ++faults;
  }
  for (Arc arc = arcs.begin; !problem.quadratic.empty() && arc < arcs.end; ++arc) {
    if (!std::isfinite(problem.quadratic[arc]) || problem.quadratic[arc] < 0) ++faults;
  }
  return faults;
}

}  // namespace

bool DecimalProblem::is_linear() const {
  for (Arc arc = 0; arc < quadratic.size(); ++arc) {
    if (quadratic.doubles().empty() ? quadratic.digits()[arc] != 0 : quadratic.doubles()[arc] != 0)
      return false;
  }
  return true;
}

bool DecimalProblem::has_real_flows(const Settings& settings) const {
  if (settings.flows == FlowKind::kInteger || (settings.ties == Ties::kAny && is_linear()))
    return false;
  return settings.flows == FlowKind::kReal || is_from_doubles || !holds_integers();
}

DecimalProblem to_decimals(const RealProblem& problem, const Parameters& parameters,
                           Monitor& monitor) {
  refuse_first_fault(problem.supply, {"node", "the supply", true}, problem.index_base);
  const Arc arcs = count_of(problem.tail);
  Sweep sweep(problem.supply.size() + arcs, parameters, monitor);
  DecimalProblem decimals;
  decimals.tail.resize(arcs);
  decimals.head.resize(arcs);
  const int faults = sweep.sum<int>(arcs, [&](Range range, int& found) {
    std::copy_n(problem.tail.begin() + range.begin, range.size(),
                decimals.tail.begin() + range.begin);
    std::copy_n(problem.head.begin() + range.begin, range.size(),
                decimals.head.begin() + range.begin);
    found += count_faults(problem, range);
  });
  if (faults > 0) refuse_first_arc(problem);
  decimals.supply = Column(problem.supply, sweep);
  decimals.cost = Column(problem.cost, sweep);
  const bool has_lower = std::any_of(problem.lower.begin(), problem.lower.end(),
                                     [](double lower) { return lower != 0; });
  decimals.lower = has_lower ? Column(problem.lower, sweep) : Column::absent(arcs, 0);
  decimals.upper =
      problem.upper.empty() ? Column::absent(arcs, kUnlimited) : Column(problem.upper, sweep);
  if (!problem.quadratic.empty()) decimals.quadratic = Column(problem.quadratic, sweep);
  decimals.index_base = problem.index_base;
  decimals.is_from_doubles = true;
  return decimals;
}

}  // namespace pdn

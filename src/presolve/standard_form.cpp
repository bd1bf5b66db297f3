#include "presolve/standard_form.hpp"

#include <algorithm>
#include <utility>

#include "network/select_arcs.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

bool is_settled(const Problem& problem, Arc arc) {
  return problem.tail[arc] == problem.head[arc] || problem.lower_of(arc) == problem.upper_of(arc);
}

// A negative loop without an upper bound stays at its lower one, and so fails the final check.
Flow settled_flow(const Problem& problem, Arc arc) {
  const bool fills = problem.cost[arc] < 0 && problem.upper_of(arc) != kUnlimited;
  return fills ? problem.upper_of(arc) : problem.lower_of(arc);
}

// At most kMaxFlow, and small enough that the flow itself stays below kUnlimited.
Flow capacity_of(Flow lower, Flow upper) {
  const Flow most = lower < kMaxFlow - 1 ? lower + kMaxFlow : kUnlimited - 1;
  return std::min(upper, most) - lower;
}

}  // namespace

StandardForm::StandardForm(const Problem& problem, const ArcTraits& traits, Team& team)
    : problem_(problem) {
  if (!traits.has_lower_bounds) problem_.lower = {};
  shift_supplies();
  // Some optimum consists of paths from supplies and of negative cycles.
  Int128 needed = kMaxFlow;
  if (problem.is_linear()) {
    needed =
        total_supply(network_) + (traits.has_negative_costs ? flow_on_negative_cycles(team) : 0);
  }
  Arc arcs = problem.arcs();
  if (traits.has_settled_arcs) {
    arc_origin_ = select_arcs(arcs, team, [&](Arc arc) { return int{!is_settled(problem, arc)}; });
    arcs = count_of(arc_origin_);
  }
  arcs_ = arcs;
  network_.resize_arcs(arcs);
  copy_arcs(static_cast<Flow>(std::min<Int128>(needed + 1, kMaxFlow)), team);
}

// Each cycle holds an arc that has a negative cost, and one that has an upper bound.
Int128 StandardForm::flow_on_negative_cycles(Team& team) const {
  struct Capacities {
    Int128 negative = 0;
    Int128 bounded = 0;
  };
  const Capacities all = team.reduce(
      problem_.arcs(),
      [problem = problem_](Range arcs) {
        Capacities found;
        for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
          if (problem.tail[arc] == problem.head[arc]) continue;
          const Flow capacity = capacity_of(problem.lower_of(arc), problem.upper_of(arc));
          found.negative += capacity & -Flow{problem.cost[arc] < 0};
          found.bounded += capacity & -Flow{problem.upper_of(arc) != kUnlimited};
        }
        return found;
      },
      [](Capacities a, Capacities b) {
        return Capacities{a.negative + b.negative, a.bounded + b.bounded};
      });
  return std::min(all.negative, all.bounded);
}

// An array at a time, so that the loops vectorise.
void StandardForm::copy_arcs(Flow limit, Team& team) {
  const auto copy = [&](const auto& origin) {
    const auto fill = [&](auto& values, const auto& value_of) {
      team.for_each(network_.arcs(),
                    [=, to = values.data()](Arc arc) { to[arc] = value_of(origin(arc)); });
    };
    const Problem problem = problem_;
    fill(network_.tail, [problem](Arc arc) { return problem.tail_of(arc); });
    fill(network_.head, [problem](Arc arc) { return problem.head_of(arc); });
    fill(network_.cost, [problem](Arc arc) { return problem.cost[arc]; });
    problem.with_bounds([&](auto lower, auto upper) {
      fill(network_.capacity,
           [=](Arc arc) { return std::min(capacity_of(lower[arc], upper[arc]), limit); });
    });
  };
  if (arc_origin_.empty()) return copy([](Arc arc) { return arc; });
  copy([origin = arc_origin_.data()](Arc arc) { return origin[arc]; });
}

void StandardForm::shift_supplies() {
  network_.supply.resize(problem_.nodes());
  std::copy(problem_.supply.begin(), problem_.supply.end(), network_.supply.begin());
  if (problem_.lower.empty()) return;
  Array<Int128> supply(problem_.supply.begin(), problem_.supply.end());
  for (Arc arc = 0; arc < problem_.arcs(); ++arc) {
    supply[problem_.tail_of(arc)] -= problem_.lower[arc];
    supply[problem_.head_of(arc)] += problem_.lower[arc];
  }
  for (Node node = 0; node < problem_.nodes(); ++node) {
    if (supply[node] > kMaxFlow || supply[node] < -kMaxFlow) {
      throw Overflow(NumberKind::kAmounts, "node " + to_text(node + problem_.index_base) +
                                               ": its supply and the lower bounds of its arcs come "
                                               "to " +
                                               to_text(supply[node]) +
                                               ", beyond the limit of 2^62");
    }
    network_.supply[node] = static_cast<Flow>(supply[node]);
  }
}

double StandardForm::cost_offset() const {
  double offset = 0;
  if (problem_.lower.empty() && arcs_ == problem_.arcs()) return offset;
  for (Arc arc = 0; arc < problem_.arcs(); ++arc) {
    const Flow flow =
        is_settled(problem_, arc) ? settled_flow(problem_, arc) : problem_.lower_of(arc);
    const auto x = static_cast<double>(flow);
    offset += x * (static_cast<double>(problem_.cost[arc]) + x * problem_.cost_of(arc).q());
  }
  return offset;
}

Solution StandardForm::adopt(std::span<const Flow> flow, std::span<const Cost> potential,
                             Team& team) const {
  Solution solution{Array<Flow>(network_.arcs()), Array<Cost>(network_.nodes())};
  team.for_each(network_.arcs(), [&](Arc arc) {
    const Flow lower = problem_.lower_of(problem_arc(arc));
    const Flow guess = flow.empty() ? lower : flow[problem_arc(arc)];
    solution.flow[arc] = std::clamp(guess, lower, lower + network_.capacity[arc]) - lower;
  });
  team.for_each(network_.nodes(), [&](Node node) {
    const Cost guess = potential.empty() ? 0 : potential[node];
    solution.potential[node] = std::clamp(guess, -kMaxPotential, kMaxPotential);
  });
  return solution;
}

Solution StandardForm::restore(Solution solution, Team& team) const {
  if (arcs_ < problem_.arcs()) {
    Array<Flow> flow(problem_.arcs());
    team.for_each(problem_.arcs(), [&](Arc arc) {
      if (is_settled(problem_, arc)) flow[arc] = settled_flow(problem_, arc);
    });
    team.for_each(arcs_, [&](Arc arc) {
      flow[arc_origin_[arc]] = solution.flow[arc] + problem_.lower_of(arc_origin_[arc]);
    });
    solution.flow = std::move(flow);
  } else if (!problem_.lower.empty()) {
    for (Arc arc = 0; arc < problem_.arcs(); ++arc) solution.flow[arc] += problem_.lower[arc];
  }
  return solution;
}

}  // namespace pdn

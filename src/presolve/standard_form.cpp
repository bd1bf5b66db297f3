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

double cost_at(const Problem& problem, Arc arc, Flow flow) {
  const auto x = static_cast<double>(flow);
  return x * (static_cast<double>(problem.cost[arc]) + x * problem.cost_of(arc).q());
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
  if (traits.has_settled_arcs) {
    kept_before_ = select_arcs(problem.arcs(), team,
                               [given = problem_](Arc arc) { return int{is_settled(given, arc)}; });
  }
  for (int i = 0; i < count_of(kept_before_); ++i) {
    const Arc arc = std::exchange(kept_before_[i], kept_before_[i] - i);
    cost_offset_ += cost_at(problem_, arc, settled_flow(problem_, arc));
  }
  arcs_ = problem.arcs() - count_of(kept_before_);
  kept_before_.push_back(arcs_);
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

void StandardForm::copy_arcs(Flow limit, Team& team) {
  network_.resize_arcs(arcs_);
  problem_.with_bounds([&](auto lower, auto upper) {
    for_each_arc(team, [lower, upper, limit, problem = problem_, tail = network_.tail.data(),
                        head = network_.head.data(), cost = network_.cost.data(),
                        capacity = network_.capacity.data()](Arc arc, Arc given) {
      tail[arc] = problem.tail_of(given);
      head[arc] = problem.head_of(given);
      cost[arc] = problem.cost[given];
      capacity[arc] = std::min(capacity_of(lower[given], upper[given]), limit);
    });
  });
}

void StandardForm::shift_supplies() {
  network_.supply.resize(problem_.nodes());
  std::copy(problem_.supply.begin(), problem_.supply.end(), network_.supply.begin());
  if (problem_.lower.empty()) return;
  Array<Int128> supply(problem_.supply.begin(), problem_.supply.end());
  for_each_nonzero(problem_.lower, [&](Arc arc, Flow lower) {
    supply[problem_.tail_of(arc)] -= lower;
    supply[problem_.head_of(arc)] += lower;
    if (!is_settled(problem_, arc)) cost_offset_ += cost_at(problem_, arc, lower);
  });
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

Solution StandardForm::adopt(std::span<const Flow> flow, std::span<const Cost> potential,
                             Team& team) const {
  Solution solution{Array<Flow>(network_.arcs()), Array<Cost>(network_.nodes())};
  for_each_arc(team, [&](Arc arc, Arc given) {
    const Flow lower = problem_.lower_of(given);
    const Flow guess = flow.empty() ? lower : flow[given];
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
    for_each_arc(team, [&](Arc arc, Arc given) {
      flow[given] = solution.flow[arc] + problem_.lower_of(given);
    });
    team.for_each(problem_.arcs() - arcs_, [&](int i) {
      flow[kept_before_[i] + i] = settled_flow(problem_, kept_before_[i] + i);
    });
    solution.flow = std::move(flow);
  } else if (!problem_.lower.empty()) {
    team.for_each(arcs_, [&](Arc arc) { solution.flow[arc] += problem_.lower[arc]; });
  }
  return solution;
}

}  // namespace pdn

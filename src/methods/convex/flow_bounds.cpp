#include "methods/convex/flow_bounds.hpp"

// Let each arc rest at the flow nearest to zero that its bounds allow. Some optimum differs from
// that by paths, which carry no more than the excesses, and by cycles whose last unit has a
// negative cost. Each such cycle holds an arc that pulls: one whose marginal cost at rest is
// negative in the direction of the cycle. No arc on it is dearer than all pulls together.

#include <algorithm>
#include <functional>
#include <utility>

namespace pdn {
namespace {

struct Interval {
  Flow least;
  Flow most;

  [[nodiscard]] Flow rest() const { return std::clamp<Flow>(0, least, most); }
};

// The flows that no unit dearer than `level` is needed to reach, in either direction.
Interval affordable(const ArcCost& cost, Int128 level, Interval bounds) {
  return {cost.flow_at(-level, bounds.least, bounds.most),
          cost.flow_at(level + 1, bounds.least, bounds.most)};
}

struct Pulls {
  Int128 sum = 0;
  Int128 largest = 0;
  Int128 units = 0;  // how far the arcs pull, all together
  bool passes_tolerance = false;

  Pulls operator+(const Pulls& other) const {
    return {sum + other.sum, std::max(largest, other.largest), units + other.units,
            passes_tolerance || other.passes_tolerance};
  }
};

class BoundFinder {
 public:
  BoundFinder(const Problem& problem, Team& team)
      : problem_(problem),
        team_(team),
        bounds_{Array<Flow>(problem.arcs()), Array<Flow>(problem.arcs())} {}

  FlowBounds run() {
    team_.for_each(problem_.arcs(), [&](Arc arc) { set(arc, representable(arc)); });
    const auto pulls = add_up<Pulls>([&](Arc arc) { return pull_of(arc); });
    const Int128 dearest =
        std::min({pulls.sum, pulls.largest * problem_.nodes(), Int128{kMaxCost}}) +
        problem_.quadratic.tolerance;
    const Int128 on_paths = excess_at_rest();
    // Potentials of zero then prove the flows at rest optimal.
    const bool stays_at_rest = on_paths == 0 && !pulls.passes_tolerance;
    // Unless the problem is unbounded, each cycle also holds an arc that limits it.
    const Int128 on_cycles =
        pulls.units == 0 ? 0 : std::min(pulls.units, add_up<Int128>([&](Arc arc) {
                                          const Interval reach = reach_of_cycles(arc, dearest);
                                          return Int128{reach.most == kUnlimited ? at(arc).rest()
                                                                                 : reach.most} -
                                                 reach.least;
                                        }));
    team_.for_each(problem_.arcs(), [&](Arc arc) {
      if (is_loop(arc)) return;
      const Interval given = at(arc);
      const Interval reach = reach_of_cycles(arc, dearest);
      const Int128 rest = given.rest();
      const auto needed = [&](Int128 by_cycles) {
        return stays_at_rest ? 0 : 1 + std::clamp(by_cycles, on_paths, on_paths + on_cycles);
      };
      set(arc, {static_cast<Flow>(std::max<Int128>(given.least, rest - needed(rest - reach.least))),
                static_cast<Flow>(std::min<Int128>(given.most, rest + needed(reach.most - rest)))});
    });
    return std::move(bounds_);
  }

 private:
  [[nodiscard]] bool is_loop(Arc arc) const { return problem_.tail[arc] == problem_.head[arc]; }
  [[nodiscard]] Interval at(Arc arc) const { return {bounds_.lower[arc], bounds_.upper[arc]}; }
  void set(Arc arc, Interval interval) {
    bounds_.lower[arc] = interval.least;
    bounds_.upper[arc] = interval.most;
  }

  template <class Total, class Term>
  [[nodiscard]] Total add_up(const Term& term) const {
    const auto of_range = [&](Range arcs) {
      Total total{};
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
        if (!is_loop(arc)) total = total + term(arc);
      }
      return total;
    };
    return team_.reduce(problem_.arcs(), of_range, std::plus());
  }

  [[nodiscard]] Interval representable(Arc arc) const {
    const ArcCost cost = problem_.cost_of(arc);
    const Interval given{problem_.lower_of(arc), problem_.upper_of(arc)};
    if (cost.is_linear()) return given;
    const Interval finite{given.least, std::min(given.most, kUnlimited - 1)};
    if (!is_loop(arc)) return affordable(cost, kMaxCost - 1, finite);
    const Flow best = cost.flow_at(0, finite.least, finite.most);
    return {best, best};
  }

  [[nodiscard]] Pulls pull_of(Arc arc) const {
    const ArcCost cost = problem_.cost_of(arc);
    const Cost tolerance = cost.is_linear() ? 0 : problem_.quadratic.tolerance;
    const Interval bounds = at(arc);
    const Flow rest = bounds.rest();
    const Int128 up = rest < bounds.most ? tolerance - cost.marginal(rest) : 0;
    const Int128 down = rest > bounds.least ? tolerance + cost.marginal(rest - 1) : 0;
    const Int128 pull = std::max({up, down, Int128{0}});
    if (pull == 0) return {};
    return {pull, pull,
            Int128{cost.flow_at(tolerance, rest, bounds.most)} -
                cost.flow_at(1 - tolerance, bounds.least, rest),
            pull > Int128{tolerance}};
  }

  [[nodiscard]] Interval reach_of_cycles(Arc arc, Int128 dearest) const {
    const ArcCost cost = problem_.cost_of(arc);
    const Interval bounds = at(arc);
    if (cost.is_linear()) return bounds;
    const Interval reach = affordable(cost, dearest, bounds);
    return {std::min(reach.least, bounds.rest()), std::max(reach.most, bounds.rest())};
  }

  [[nodiscard]] Int128 excess_at_rest() const {
    Array<Int128> excess(problem_.supply.begin(), problem_.supply.end());
    for (Arc arc = 0; arc < problem_.arcs(); ++arc) {
      const Flow rest = at(arc).rest();
      if (rest == 0) continue;
      excess[problem_.tail_of(arc)] -= rest;
      excess[problem_.head_of(arc)] += rest;
    }
    Int128 total = 0;
    for (const Int128 amount : excess) total += std::max<Int128>(amount, 0);
    return total;
  }

  const Problem& problem_;
  Team& team_;
  FlowBounds bounds_;
};

}  // namespace

FlowBounds needed_bounds(const Problem& problem, Team& team) {
  return BoundFinder(problem, team).run();
}

bool presses_cost_limit(const Problem& problem, Arc arc, Flow flow) {
  const ArcCost cost = problem.cost_of(arc);
  return !cost.is_linear() &&
         (cost.marginal(flow) >= kMaxCost || cost.marginal(flow - 1) <= -kMaxCost);
}

}  // namespace pdn

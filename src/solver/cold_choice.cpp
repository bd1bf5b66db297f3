#include "solver/cold_choice.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "methods/ipm/classic.hpp"
#include "methods/ipm/tuned.hpp"
#include "methods/maxflow/feasibility.hpp"
#include "methods/paths/assignment.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "methods/simplex/simplex.hpp"
#include "network/ordering.hpp"
#include "presolve/components.hpp"
#include "presolve/renumbering.hpp"
#include "solver/by_stretches.hpp"
#include "solver/core_choice.hpp"
#include "solver/entrants.hpp"
#include "solver/separate_components.hpp"

namespace pdn {
namespace {

constexpr int kTinyArcs = 2000;
// Once the interior point method has taken this multiple of its forecast, the exact methods get
// another chance, against this multiple.
constexpr double kOverdue = 2.5;
// For each arc: about what a race takes to set two methods up.
constexpr double kSetUpWork = 60;
// For each arc: the work that a method which is forecast to need less than that may do alone.
constexpr Work kHeadStart = 120;
// The share of the interior point method's forecast that the check of feasibility may take first.
// That ends most checks, and the iterations call for the rest if they see cause.
constexpr double kCheckShare = 0.06;

Work most_checking(const Forecast& forecast) {
  return static_cast<Work>(kCheckShare * forecast.interior_point);
}

class ColdSolve {
 public:
  ColdSolve(Network& network, const Context& context) : network_(network), context_(context) {}

  Outcome run() {
    Outcome outcome = choose();
    // From a start at zero, potentials grow no further than they must.
    if (!outcome.is_decided()) {
      announce(Method::kShortestPaths, "shortest paths, as the last resort", context_);
      const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
      outcome = make_shortest_paths(network_, {}, context_)->solve();
    }
    const PhaseTimer timer(context_.monitor, context_.statistics.presolve_seconds);
    if (outcome.verdict == Verdict::kOptimal) {
      outcome.solution = renumbering_.restore(std::move(outcome.solution), context_.team);
    }
    outcome.cut = renumbering_.restore_nodes(std::move(outcome.cut));
    return outcome;
  }

 private:
  Outcome choose() {
    const Algorithm asked = context_.parameters.algorithm;
    if (network_.arcs() == 0) return run_simplex("simplex, on a network without arcs");
    if (asked == Algorithm::kSimplex) return run_simplex("simplex, as asked");
    if (asked == Algorithm::kClassic) return run_classic();
    if (asked == Algorithm::kAuto && is_tiny(network_))
      return run_simplex("simplex, since the network is tiny");
    Forecast forecast(network_, context_.team.parts());
    context_.monitor.log(
        2, "forecast: interior point %.2e, simplex %.2e, shortest paths %.2e, primal-dual %.2e",
        forecast.interior_point, forecast.simplex, forecast.shortest_paths, forecast.primal_dual);
    if (total_supply(network_) > 0) check_.emplace(check_of_feasibility(), context_);
    if (asked == Algorithm::kAuto) {
      Outcome outcome = solve_by_stretches(network_, forecast, context_);
      if (!outcome.is_decided()) outcome = race_exact_methods(forecast);
      if (outcome.is_decided()) return outcome;
    }
    return run_interior_point(forecast);
  }

  Outcome run_simplex(const char* reason) {
    announce(Method::kSimplex, reason, context_);
    const PhaseTimer timer(context_.monitor, context_.statistics.simplex_seconds);
    return make_simplex(network_, {}, context_)->solve();
  }

  Outcome run_classic() {
    announce(Method::kClassic, "the paper's interior point method, as asked", context_);
    renumber(true);
    Outcome outcome = make_classic_interior_point(network_, context_)->solve();
    if (outcome.is_decided()) return outcome;
    context_.monitor.log(1, "no stopping rule has ended the solve: repairing the last iterate");
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    context_.statistics.stop_rule = StopRule::kRepair;
    return make_shortest_paths(network_, std::move(outcome.solution), context_)->solve();
  }

  [[nodiscard]] MakeMethod check_of_feasibility() const {
    return [this](const Context& context) {
      return std::make_unique<Feasibility>(network_, Solution{}, context);
    };
  }

  Outcome race_exact_methods(Forecast& forecast) {
    std::vector<Entrant> entrants = cold_entrants(network_, forecast, context_.team);
    if (entrants.empty()) return {};
    std::iter_swap(entrants.begin(), std::min_element(entrants.begin(), entrants.end(),
                                                      [](const Entrant& a, const Entrant& b) {
                                                        return a.forecast < b.forecast;
                                                      }));
    const Entrant& best = entrants.front();
    // Local searches run in parallel, and would lose by the team if they had to share it.
    const bool is_local = best.share == Share::kSearches;
    Work head_start = 0;
    if (best.share != Share::kSetUp && entrants.size() == 1) {
      head_start = kEndlessWork;
      if (is_local && !renumbering_.has_ordered_nodes() && is_scattered(network_) &&
          !is_assignment(network_, context_.team)) {
        renumber(false);
        forecast.renew_paths_start(network_);
      }
    } else if (!is_local && best.forecast < kSetUpWork * network_.arcs()) {
      // The set-up runs in parallel too, and the rest may be done before a rival would be set up.
      head_start = kHeadStart * network_.arcs();
    }
    return race(
        network_, entrants,
        {forecast.interior_point, head_start, check_ ? &*check_ : nullptr, most_checking(forecast)},
        context_);
  }

  Outcome run_interior_point(const Forecast& forecast) {
    Array<Node> order;
    std::optional<Components> components;
    const bool was_ordered = renumbering_.has_ordered_nodes();
    // Once it is set up, the check no longer reads the network, which can then be renumbered.
    beside_check(0, [&](Team& team) {
      if (context_.parameters.algorithm == Algorithm::kAuto) components = Components::of(network_);
      if (!components && !was_ordered) order = order_for_locality(network_, team);
    });
    beside_check(most_checking(forecast), [&](Team& team) {
      if (!order.empty()) renumbering_.order_nodes(network_, order, team);
      if (!components) renumbering_.sort_arcs(network_, team);
    });
    const Verdict feasibility = check_ ? check_->verdict() : Verdict::kOptimal;
    if (feasibility == Verdict::kInfeasible) {
      announce(Method::kMaximumFlow, "a maximum flow has found a cut", context_);
      if (!was_ordered) renumbering_ = {};
      return check_->method().take_outcome();
    }
    check_.reset();
    if (components) {
      const auto solve = [](Network& part, std::span<const Arc> /*arcs*/, const Context& context) {
        return solve_cold(part, context);
      };
      return solve_components(network_, *components, solve, context_);
    }
    announce(Method::kIpm, "interior point", context_);
    return iterate(forecast, feasibility == Verdict::kOptimal);
  }

  // The check is serial, so the job gets a thread of its own unless the check has no more to do.
  template <class Job>
  void beside_check(Work check_limit, const Job& job) {
    const PhaseTimer timer(context_.monitor, context_.statistics.presolve_seconds);
    if (check_ && check_->is_due(check_limit)) {
      context_.team.run([&](int part) {
        Team alone(1);
        if (part == 0) check_->run(check_limit);
        if (part == context_.team.parts() - 1) job(alone);
      });
    } else {
      job(context_.team);
    }
    context_.monitor.poll();
  }

  // If the iterations stall, the exact methods try to finish from there, and again whenever the
  // work has doubled. If they are merely overdue, the exact methods get one more cold start.
  Outcome iterate(Forecast forecast, bool is_feasible) {
    auto method = make_interior_point(network_, is_feasible, make_core_solver(context_), context_);
    double overdue = kOverdue * forecast.interior_point_in_all;
    double next_finish = forecast.interior_point_in_all;
    while (method->run(method->work() + 1) == Verdict::kUndecided) {
      const auto work = static_cast<double>(method->work());
      Outcome outcome;
      if (method->is_held_up_by_ties() && work > next_finish) {
        next_finish = 2 * work;
        overdue = HUGE_VAL;
        outcome = finish_from(method->pause(), work);
      } else if (work > overdue && context_.parameters.algorithm == Algorithm::kAuto) {
        overdue = HUGE_VAL;
        forecast.interior_point *= kOverdue;
        forecast.renew_paths_start(network_);
        outcome = race_exact_methods(forecast);
      }
      if (outcome.is_decided()) return outcome;
    }
    Outcome outcome = method->take_outcome();
    method.reset();
    return outcome.is_decided() ? std::move(outcome) : finish_from(outcome.solution, HUGE_VAL);
  }

  Outcome finish_from(const Solution& start, double alternative) {
    Outcome outcome =
        race(network_, finishing_entrants(network_, start, alternative), {alternative}, context_);
    context_.statistics.method = Method::kIpm;
    return outcome;
  }

  void renumber(bool sorts_arcs) {
    const PhaseTimer timer(context_.monitor, context_.statistics.presolve_seconds);
    renumbering_.order_nodes(network_, order_for_locality(network_, context_.team), context_.team);
    if (sorts_arcs) renumbering_.sort_arcs(network_, context_.team);
    context_.monitor.poll();
  }

  Network& network_;
  const Context& context_;
  Renumbering renumbering_;
  std::optional<Lane> check_;  // none without supplies
};

}  // namespace

bool is_tiny(const Network& network) { return network.arcs() < kTinyArcs; }

Outcome solve_cold(Network& network, const Context& context) {
  return ColdSolve(network, context).run();
}

}  // namespace pdn

#include "solver/cold_choice.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "methods/column_generation/leaves.hpp"
#include "methods/ipm/classic.hpp"
#include "methods/paths/assignment.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "methods/simplex/simplex.hpp"
#include "network/ordering.hpp"
#include "presolve/renumbering.hpp"
#include "solver/by_stretches.hpp"
#include "solver/core_choice.hpp"
#include "solver/entrants.hpp"
#include "solver/interior_point_stage.hpp"
#include "solver/policy.hpp"

namespace pdn {
namespace {

constexpr int kTinyArcs = 2000;

class ColdSolve {
 public:
  ColdSolve(Network& network, const Context& context) : network_(network), context_(context) {}

  Outcome run() {
    Outcome outcome = choose();
    const PhaseTimer timer(context_.monitor, context_.statistics.presolve_seconds);
    return renumbering_.restore(std::move(outcome), context_.team);
  }

 private:
  Outcome choose() {
    const Algorithm asked = context_.parameters.algorithm;
    if (network_.arcs() == 0) return run_simplex("simplex, on a network without arcs");
    if (asked == Algorithm::kSimplex) return run_simplex("simplex, as asked");
    if (asked == Algorithm::kClassic) return run_classic();
    if (asked == Algorithm::kAuto && is_tiny(network_))
      return run_simplex("simplex, since the network is tiny");
    Forecast forecast(network_, context_.team);
    context_.monitor.log(
        2, "forecast: interior point %.2e, simplex %.2e, shortest paths %.2e, primal-dual %.2e",
        forecast.interior_point, forecast.simplex, forecast.shortest_paths, forecast.primal_dual);
    std::optional<Solution> from_stretches;
    std::vector<Entrant> entrants;
    if (asked == Algorithm::kAuto) {
      if (Outcome outcome = solve_from_sample(forecast); outcome.is_decided()) return outcome;
      from_stretches = start_from_stretches(network_, forecast, context_);
      entrants = from_stretches ? std::vector{border_entrant(network_, *from_stretches, forecast)}
                                : cold_entrants(network_, forecast, context_.team);
    }
    return race_then_iterate(entrants, forecast);
  }

  Outcome run_simplex(const char* reason) {
    announce(Method::kSimplex, reason, context_);
    const PhaseTimer timer(context_.monitor, context_.statistics.simplex_seconds);
    return with_last_resort(make_simplex(network_, {}, context_)->solve(), network_, context_);
  }

  // The crossover gets as much work as the interior point method is forecast to take.
  Outcome solve_from_sample(const Forecast& forecast) {
    const std::optional<Leaves> leaves = Leaves::of(network_, context_.team);
    if (!leaves) return {};
    context_.monitor.log(1, "trying: a sample of the leaves");
    Random random(context_.parameters.seed);
    Network sample = leaves->sample(random, context_.team);
    const Outcome coarse = solve_cold(sample, context_);
    if (coarse.verdict != Verdict::kOptimal) return {};
    const PhaseTimer timer(context_.monitor, context_.statistics.simplex_seconds);
    auto [pseudoflow, partition] = leaves->guess_from(coarse.solution, context_.team);
    announce(Method::kSimplex, "crossover, from a sample of the leaves", context_);
    Budget budget(context_.monitor, static_cast<Work>(forecast.interior_point));
    return cross_over(std::move(pseudoflow), partition, make_core_solver(context_), budget,
                      context_);
  }

  Outcome run_classic() {
    announce(Method::kClassic, "the paper's interior point method, as asked", context_);
    renumber(true);
    Outcome outcome = make_classic_interior_point(network_, context_)->solve();
    if (outcome.is_decided()) return outcome;
    context_.monitor.log(1, "no stopping rule has ended the solve: repairing the last iterate");
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    context_.statistics.stop_rule = StopRule::kRepair;
    outcome = make_shortest_paths(network_, std::move(outcome.solution), context_)->solve();
    return with_last_resort(std::move(outcome), network_, context_);
  }

  // Puts the favourite first, and returns how long it runs alone.
  Work prepare_favourite(std::vector<Entrant>& entrants, Forecast& forecast) {
    if (entrants.empty()) return 0;
    std::iter_swap(entrants.begin(), std::ranges::min_element(entrants, {}, &Entrant::forecast));
    const Entrant& best = entrants.front();
    // Local searches run in parallel, and would lose by the team if they had to share it.
    const bool is_local = best.share == Share::kSearches;
    if (best.share == Share::kSetUp || entrants.size() > 1) {
      // It may be done before a rival, or the check of feasibility, would be set up.
      const bool is_quick = !is_local && best.forecast / network_.arcs() < kSearchWork;
      return is_quick ? kQuickWork * network_.arcs() : 0;
    }
    if (is_local && is_scattered(network_) && !is_assignment(network_, context_.team)) {
      renumber(false);
      forecast.renew_paths_start(network_);
    }
    return kEndlessWork;
  }

  Outcome race_then_iterate(std::vector<Entrant>& entrants, Forecast& forecast) {
    const Work head_start = prepare_favourite(entrants, forecast);
    FeasibilityCheck check(network_, static_cast<Work>(kFirstShare * forecast.interior_point),
                           context_);
    const InteriorPointStage stage{forecast.interior_point_in_all, renumbering_.has_ordered_nodes(),
                                   check, context_};
    const auto iterate = [&](bool is_network_in_use) {
      if (!is_network_in_use) return stage.solve(network_);
      Network copy = network_;
      return stage.solve(copy);
    };
    return race(network_, entrants, {forecast.interior_point, head_start, &check, iterate},
                context_);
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
};

}  // namespace

bool is_tiny(const Network& network) { return network.arcs() < kTinyArcs; }

Outcome solve_cold(Network& network, const Context& context) {
  return ColdSolve(network, context).run();
}

}  // namespace pdn

#include "ipm/classic.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "crossover/projection.hpp"
#include "ipm/newton_system.hpp"
#include "ipm/stall_counter.hpp"
#include "ipm/stopping_rules.hpp"
#include "laplacian/classic_solver.hpp"
#include "paths/shortest_paths.hpp"

namespace pdn {
namespace {

// Far below the mu at which either rule succeeds, and near the end of double precision.
constexpr double kLeastMu = 1e-9;
// Iterations in which mu may fail to halve.
constexpr int kMostStalls = 50;
// Steps stop short of the boundary; this only guards against rounding.
constexpr double kLeastShare = 1e-6;

template <class Values>
double largest_magnitude(const Values& values) {
  std::int64_t largest = 0;
  for (const std::int64_t value : values) largest = std::max(largest, std::abs(value));
  return static_cast<double>(largest);
}

Iterate starting_point(const Network& network, const Context& context) {
  const PhaseTimer timer(context.monitor, context.statistics.step_seconds);
  const double scale =
      largest_magnitude(network.cost) / std::max(largest_magnitude(network.supply), 1.0);
  Array<double> y(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node) {
    y[node] = static_cast<double>(network.supply[node]) * scale;
  }
  double stake = 1;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const double price =
        static_cast<double>(network.cost[arc]) - y[network.tail[arc]] + y[network.head[arc]];
    stake = std::max(stake, std::abs(price) * static_cast<double>(network.capacity[arc]));
  }
  const double mu = context.parameters.classic_start_factor * stake;
  return {network, std::move(y), mu, HUGE_VAL, context.isa, context.team};
}

class ClassicMethod {
 public:
  ClassicMethod(const Network& network, const Context& context)
      : network_(network),
        context_(context),
        parameters_(context.parameters),
        system_(network, context, make_classic_solver(network.ends(), context)),
        iterate_(starting_point(network, context)),
        no_change_(network.nodes(), 0),
        cosine_(parameters_.classic_cg_tolerance),
        indicator_(parameters_.classic_indicator) {}

  Outcome run() {
    StallCounter stalls;
    while (iterate_.mu() > kLeastMu) {
      const double target = parameters_.classic_centring * iterate_.mu();
      system_.begin_iteration(iterate_);
      if (!find_direction(target)) break;
      step(target);
      cosine_ *= parameters_.classic_cg_tightening;
      tests_max_flow_ |=
          parameters_.classic_max_flow_stop && target < parameters_.classic_max_flow_mu;
      Outcome outcome = test_stopping_rules();
      system_.end_iteration(iterate_, parameters_.classic_primal_basic_stop
                                          ? (tests_max_flow_ ? "tree+mf" : "tree")
                                          : (tests_max_flow_ ? "mf" : ""));
      if (outcome.is_decided()) return outcome;
      if (stalls.count(iterate_.mu()) >= kMostStalls) break;
    }
    context_.monitor.log(1, "no stopping rule has ended the solve: repairing the last iterate");
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    context_.statistics.stop_rule = StopRule::kRepair;
    Effort effort(context_.statistics);
    return repair(
        network_,
        {iterate_.rounded_flow(), project_potentials(network_, {}, iterate_.y, 0.5).whole},
        context_.team, effort, context_.monitor);
  }

 private:
  // False if the solve broke down.
  bool find_direction(double target) {
    {
      const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
      iterate_.predict(
          no_change_);  // for the part of the right-hand side that goes with the target
    }
    return std::isfinite(system_.solve(iterate_, target, 0, {.cosine = cosine_}).energy);
  }

  void step(double target) {
    const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
    const Direction direction{system_.dy.data(), target, 0};
    const Shrinkage shrinkage = iterate_.measure(direction);
    const double fraction = parameters_.classic_step_fraction;
    const Step step{fraction / std::max(shrinkage.primal, fraction),
                    fraction / std::max(shrinkage.dual, fraction), kLeastShare, 0};
    iterate_.advance(direction, step);
    context_.monitor.log(3, "     steps: primal %.4f, dual %.4f", step.primal, step.dual);
  }

  Outcome test_stopping_rules() {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    if (parameters_.classic_primal_basic_stop) {
      Outcome outcome = try_primal_basic_stop(network_, iterate_, context_);
      if (outcome.is_decided()) return outcome;
    }
    if (!tests_max_flow_) return {};
    const double indicator =
        std::exchange(indicator_, indicator_ * parameters_.classic_indicator_tightening);
    return try_max_flow_stop(network_, iterate_, indicator, context_);
  }

  const Network& network_;
  const Context& context_;
  const Parameters& parameters_;
  NewtonSystem system_;
  Iterate iterate_;
  Array<double> no_change_;
  double cosine_;
  double indicator_;
  bool tests_max_flow_ = false;
};

}  // namespace

Outcome run_classic_interior_point(const Network& network, const Context& context) {
  {
    const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
    Statistics unreported;  // the check is no part of the finish
    Effort effort(unreported);
    Outcome feasible =
        find_feasible_flow(network, Array<Flow>(network.arcs(), 0), effort, context.monitor);
    if (!feasible.optimum || largest_magnitude(network.cost) == 0) {
      context.statistics.stop_rule = StopRule::kMaximumFlow;
      return feasible;
    }
  }
  return ClassicMethod(network, context).run();
}

}  // namespace pdn

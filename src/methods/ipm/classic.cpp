#include "methods/ipm/classic.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "methods/crossover/projection.hpp"
#include "methods/ipm/newton_system.hpp"
#include "methods/ipm/stopping_rules.hpp"
#include "methods/laplacian/classic_solver.hpp"
#include "methods/maxflow/dinic.hpp"

namespace pdn {
namespace {

// Far below the mu at which either rule succeeds, and near the end of double precision.
constexpr double kLeastMu = 1e-9;
// Iterations in which mu may fail to halve.
constexpr int kMostClassicStalls = 50;
// Steps stop short of the boundary; this only guards against rounding.
constexpr double kLeastClassicShare = 1e-6;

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
  return {network, std::move(y), mu, {}, context.isa, context.team};
}

class StallCounter {
 public:
  // Returns for how many iterations, with this one, the value has failed to halve.
  int count(double value) {
    if (!(value < goal_)) return ++stalls_;
    goal_ = value / 2;
    return stalls_ = 0;
  }

 private:
  double goal_ = HUGE_VAL;
  int stalls_ = 0;
};

class ClassicMethod final : public FlowMethod {
 public:
  ClassicMethod(const Network& network, const Context& context)
      : FlowMethod(network, context),
        parameters_(context.parameters),
        no_change_(network.nodes(), 0),
        cosine_(parameters_.classic_cg_tolerance),
        indicator_(parameters_.classic_indicator) {}

  [[nodiscard]] double share_left() const override { return iterate_ ? iterate_->share_left() : 1; }

 private:
  Verdict advance() override {
    if (!iterate_) begin();
    while (outcome_.verdict == Verdict::kUndecided && !budget_.is_spent()) iterate();
    return outcome_.verdict;
  }

  void write(Outcome& outcome) override {
    if (outcome_.is_decided()) {
      outcome = std::move(outcome_);
    } else if (iterate_) {
      outcome.solution = {iterate_->rounded_flow(),
                          project_potentials(network_, {}, iterate_->y, 0.5).whole};
    }
  }

  // A maximum flow checks feasibility. Without costs, it is the answer.
  void begin() {
    {
      const PhaseTimer timer(context_.monitor, context_.statistics.presolve_seconds);
      Pseudoflow feasible(network_, completed(network_, {}, context_.team));
      Array<Node> cut = run_dinic(feasible, nullptr, context_.team, budget_);
      if (!cut.empty() || largest_magnitude(network_.cost) == 0) {
        context_.statistics.stop_rule = StopRule::kMaximumFlow;
        outcome_ = {cut.empty() ? Verdict::kOptimal : Verdict::kInfeasible,
                    std::move(feasible.solution), std::move(cut)};
        return;
      }
    }
    system_.emplace(network_, context_, make_classic_solver(network_.ends(), context_));
    iterate_.emplace(starting_point(network_, context_));
  }

  void iterate() {
    const double target = parameters_.classic_centring * iterate_->mu();
    system_->begin_iteration(*iterate_);
    if (!find_direction(target)) {
      outcome_.verdict = Verdict::kGaveUp;
      return;
    }
    step(target);
    cosine_ *= parameters_.classic_cg_tightening;
    tests_max_flow_ |=
        parameters_.classic_max_flow_stop && target < parameters_.classic_max_flow_mu;
    outcome_ = test_stopping_rules();
    budget_.spend(system_->end_iteration(*iterate_, parameters_.classic_primal_basic_stop
                                                        ? (tests_max_flow_ ? "tree+mf" : "tree")
                                                        : (tests_max_flow_ ? "mf" : "")));
    if (outcome_.is_decided()) return;
    const bool goes_on =
        iterate_->mu() > kLeastMu && stalls_.count(iterate_->mu()) < kMostClassicStalls;
    outcome_.verdict = goes_on ? Verdict::kUndecided : Verdict::kGaveUp;
  }

  // False if the solve broke down.
  bool find_direction(double target) {
    {
      const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
      // For the part of the right-hand side that goes with the target.
      iterate_->predict(no_change_);
    }
    return std::isfinite(system_->solve(*iterate_, target, 0, {.cosine = cosine_}).energy);
  }

  void step(double target) {
    const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
    const Direction direction{system_->dy.data(), target, 0};
    const Shrinkage shrinkage = iterate_->measure(direction);
    const double fraction = parameters_.classic_step_fraction;
    const Step step{fraction / std::max(shrinkage.primal, fraction),
                    fraction / std::max(shrinkage.dual, fraction), kLeastClassicShare, 0};
    iterate_->advance(direction, step);
    context_.monitor.log(3, "     steps: primal %.4f, dual %.4f", step.primal, step.dual);
  }

  Outcome test_stopping_rules() {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    if (parameters_.classic_primal_basic_stop) {
      Outcome outcome = try_primal_basic_stop(network_, *iterate_, context_);
      if (outcome.is_decided()) return outcome;
    }
    if (!tests_max_flow_) return {};
    const double indicator =
        std::exchange(indicator_, indicator_ * parameters_.classic_indicator_tightening);
    return try_max_flow_stop(network_, *iterate_, indicator, context_);
  }

  const Parameters& parameters_;
  std::optional<NewtonSystem> system_;
  std::optional<Iterate> iterate_;
  Outcome outcome_;
  StallCounter stalls_;
  Array<double> no_change_;
  double cosine_;
  double indicator_;
  bool tests_max_flow_ = false;
};

}  // namespace

std::unique_ptr<FlowMethod> make_classic_interior_point(const Network& network,
                                                        const Context& context) {
  return std::make_unique<ClassicMethod>(network, context);
}

}  // namespace pdn

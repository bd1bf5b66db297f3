#include "methods/ipm/tuned.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "methods/ipm/partition.hpp"

namespace pdn {
namespace {

// The work of a crossover grows about as the square of the undecided arcs, and that of an iteration
// as all arcs. So the crossover waits until the undecided are fewer than kUndecidedScale times the
// root of all arcs, and until it would leave less than kDoubtShare of the arcs open.
constexpr double kUndecidedScale = 5;
constexpr double kDoubtShare = 0.07;
constexpr int kMostCountedThreads = 4;
// Early on nothing is undecided either. Their number rises to a peak, at which they are at least
// this share of the arcs, and only then falls.
constexpr double kLeastPeakShare = 0.01;
// By then, this share of the arcs beyond a tree must head for a bound.
constexpr double kBoundShare = 0.2;
// Rounding needs a flow that nearly balances: the imbalance is at most this share of all flows.
constexpr double kMostImbalance = 0.3;
// An iteration is slow if it does not halve mu. Most solves have a few.
constexpr int kUsualSlowIterations = 3;
// A crossover that fails is tried again when mu has fallen by this factor.
constexpr double kRetryFall = 20;
// Of the heaviest weight over the lightest. From 1e17 to 1e23 the iterations are the same. A wider
// range loses the flows of heavy arcs to rounding, and a narrower one misjudges light arcs.
constexpr float kWidestWeightRange = 1e20F;
// For each arc and node: the work that a crossover may do.
constexpr int kCrossoverWork = 400;

class TunedMethod final : public PredictorCorrector {
 public:
  TunedMethod(const Network& network, bool is_feasible, CoreSolver solve_core,
              const Context& context)
      : PredictorCorrector(network, {}, is_feasible, context), solve_core_(std::move(solve_core)) {}

 private:
  [[nodiscard]] bool is_ready(const Indicators& indicators) override {
    iterate_.limit_range_of_weights(kWidestWeightRange);
    most_undecided_ = std::max(most_undecided_, indicators.undecided);
    const double arcs = network_.arcs();
    // Threads speed up the iterations, but hardly the crossover.
    const int threads = std::min(context_.team.parts(), kMostCountedThreads);
    // More free arcs than a tree holds mean ties, and these make the crossover slow.
    const double ties =
        std::max(1.0, (arcs - indicators.at_bound - indicators.undecided) / network_.nodes());
    // The longer the iterations have crept, the more a crossover may cost instead.
    const double haste = 1 + std::max(slow_iterations_ - kUsualSlowIterations, 0);
    return indicators.undecided * ties * ties <
               haste * kUndecidedScale * std::sqrt(arcs / threads) &&
           most_undecided_ >= kLeastPeakShare * arcs && iterate_.mu() < retry_mu_ &&
           iterate_.infeasibility() < kMostImbalance * iterate_.flow() &&
           indicators.at_bound >= kBoundShare * (arcs - network_.nodes()) &&
           share_in_doubt(iterate_) < haste * kDoubtShare;
  }

  Verdict finish(bool is_last) override {
    system_.reset();  // the crossover seldom fails, and needs the memory
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    retry_mu_ = iterate_.mu() / kRetryFall;
    RoundedIterate guess = round_iterate(network_, iterate_, context_.team);
    guess.partition.is_on_trial = !is_last;
    Partition& partition = guess.partition;
    for (const Arc arc : misjudged_) partition.is_open[arc] = 1;
    std::erase_if(partition.forest,
                  [&](const Branch& branch) { return partition.is_open[branch.arc]; });
    const Array<std::uint8_t> was_open = partition.is_open;
    Budget trial(context_.monitor, kCrossoverWork * (Work{network_.arcs()} + network_.nodes()));
    Outcome outcome =
        cross_over({network_, std::move(guess.solution)}, partition, solve_core_, trial, context_);
    budget_.spend(trial.spent());
    for (Arc arc = 0; !outcome.is_decided() && arc < network_.arcs(); ++arc) {
      if (partition.is_open[arc] > was_open[arc]) misjudged_.push_back(arc);
    }
    // So many say that the guess was poor, and not that these arcs are hard to judge.
    if (count_of(misjudged_) > kDoubtShare * network_.nodes()) misjudged_.clear();
    if (is_last || outcome.is_decided()) solution_ = std::move(outcome.solution);
    return outcome.verdict == Verdict::kOptimal ? Verdict::kOptimal : Verdict::kUndecided;
  }

  CoreSolver solve_core_;
  Array<Arc> misjudged_;  // by earlier crossovers; they stay open in the next
  double most_undecided_ = 0;
  double retry_mu_ = HUGE_VAL;
};

}  // namespace

std::unique_ptr<PredictorCorrector> make_interior_point(const Network& network, bool is_feasible,
                                                        CoreSolver solve_core,
                                                        const Context& context) {
  return std::make_unique<TunedMethod>(network, is_feasible, std::move(solve_core), context);
}

}  // namespace pdn

#include "methods/crossover/crossover.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "methods/crossover/core_network.hpp"
#include "methods/crossover/projection.hpp"
#include "methods/maxflow/feasibility.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "network/problem.hpp"

namespace pdn {
namespace {

// While the core cannot ship its supplies, the radius grows by this many bits a round. That doubles
// with each further round in which nothing else changes.
constexpr int kRadiusBits = 2;
constexpr int kMostRadiusBits = 32;
// A branch whose flow has come within this multiple of its last move of a bound is opened too.
// Otherwise flow that is free to slosh about cuts a few branches a round, for many rounds.
constexpr int kMovesOfSlack = 4;
// Once only branches have gone wrong for this many rounds, the potentials are probably optimal.
constexpr int kQuietRoundsBeforeMaxFlow = 4;
// A round is slow if it does not cut the faults by this factor.
constexpr int kFastFall = 4;
// A guess that comes within a few faults has passed its trial. A new one would take as long to get
// so far, so the budget grows by this factor.
constexpr int kPatienceIfNear = 4;
// A guess on trial may get this share of the arcs wrong, and leave this many nodes without help.
constexpr double kMostWrongShare = 0.1;
constexpr int kFewNodes = 20;
// Or it may fill a branch for this share of the nodes in one round.
constexpr double kMostFullShare = 0.1;
// For each arc: about what shortest paths take to set up.
constexpr int kWorkBeforePaths = 20;
constexpr int kWorkPerPricedArc = 2;
constexpr int kWorkPerNode = 10;

class Rounds {
 public:
  Rounds(Pseudoflow& pseudoflow, Partition& partition, const CoreSolver& solve_core, Budget& budget,
         const Context& context)
      : pseudoflow_(pseudoflow),
        network_(pseudoflow.network),
        partition_(partition),
        budget_(budget),
        context_(context),
        core_(pseudoflow, solve_core, budget, context.team),
        open_(context.team.parts()),
        wrong_(open_.size()) {}

  Verdict run() {
    // A branch has a reduced cost only where a potential was held at its limit.
    std::erase_if(partition_.forest,
                  [&](const Branch& branch) { return pseudoflow_.reduced_cost(branch.arc) != 0; });
    const int wrong_at_first = price();
    if (partition_.is_on_trial && looks_poor(wrong_at_first)) return Verdict::kGaveUp;
    Verdict verdict = Verdict::kUndecided;
    while (verdict == Verdict::kUndecided && !budget_.is_spent()) verdict = play_round();
    return verdict;
  }

 private:
  // Undecided if another round is called for.
  Verdict play_round() {
    const Work before = budget_.spent();
    if (!core_.solve(partition_.forest, open_, partition_.radius)) {
      return budget_.is_spent() ? Verdict::kUndecided : Verdict::kGaveUp;
    }
    const int full = settle_forest();
    if (partition_.is_on_trial && full > kFewNodes + kMostFullShare * network_.nodes())
      return Verdict::kGaveUp;
    const int wrong = price();
    if (wrong > 0) open_branches_at_wrong_arcs();
    context_.monitor.log(
        3, "     core: %d nodes, %d arcs; then %d branches full, %d arcs priced in%s",
        core_.nodes(), core_.arcs(), full, wrong, core_.is_short() ? ", supply short" : "");
    if (wrong == 0 && full == 0 && !core_.is_short()) return Verdict::kOptimal;
    quiet_rounds_ = wrong == 0 && full > 0 ? quiet_rounds_ + 1 : 0;
    const int faults = wrong + full;
    const bool is_slow = kFastFall * faults > std::exchange(last_faults_, faults);
    const bool is_near = faults < std::sqrt(network_.nodes());
    if (is_near && std::exchange(partition_.is_on_trial, false)) budget_.limit *= kPatienceIfNear;
    if (is_near && is_slow && !core_.is_short() && mends_by_paths(budget_.spent() - before))
      return Verdict::kOptimal;
    if (quiet_rounds_ == kQuietRoundsBeforeMaxFlow && balances_by_max_flow()) {
      context_.statistics.stop_rule = StopRule::kMaximumFlow;
      return Verdict::kOptimal;
    }
    if (!core_.is_short()) return Verdict::kUndecided;
    idle_rounds_ = wrong == 0 && full == 0 ? idle_rounds_ + 1 : 0;
    if (idle_rounds_ > 0 && partition_.radius == kMaxCost) return Verdict::kGaveUp;
    const int bits = std::min(kRadiusBits << std::max(idle_rounds_ - 1, 0), kMostRadiusBits);
    partition_.radius =
        static_cast<Cost>(std::min<Int128>(Int128{partition_.radius} << bits, kMaxCost));
    return Verdict::kUndecided;
  }

  // Too many arcs are wrong, or there are too few open ones to mend the trees that do not balance.
  [[nodiscard]] bool looks_poor(int wrong) const {
    if (wrong > kMostWrongShare * network_.arcs()) return true;
    Array<Int128> excess = pseudoflow_.excess;
    for (const Branch& branch : partition_.forest) {
      excess[branch.parent] += std::exchange(excess[branch.child], 0);
    }
    const auto unbalanced = network_.nodes() - std::count(excess.begin(), excess.end(), 0);
    std::size_t open = 0;
    for (const Array<Arc>& arcs : open_) open += arcs.size();
    return unbalanced > kFewNodes + 2 * static_cast<std::int64_t>(open);
  }

  // A few faults can each lead to the next for dozens of rounds, while shortest paths in the whole
  // network follow such a chain at once. They get twice the work that such rounds have taken,
  // whenever that has doubled.
  bool mends_by_paths(Work last_round) {
    dragged_ += last_round;
    if (dragged_ < next_paths_) return false;
    const auto paths = make_shortest_paths(network_, pseudoflow_.solution, context_);
    const Verdict verdict = paths->run(paths->work() + 2 * dragged_);
    budget_.spend(paths->work());
    next_paths_ = 2 * dragged_;
    context_.monitor.log(3, "     shortest paths: %.2f left to ship", paths->share_left());
    if (verdict != Verdict::kOptimal) return false;
    pseudoflow_.solution = paths->take_outcome().solution;
    context_.statistics.stop_rule = StopRule::kRepair;
    return true;
  }

  bool balances_by_max_flow() {
    route_maximum_flow(pseudoflow_, pseudoflow_.arcs_of_zero_reduced_cost(), context_.team,
                       budget_);
    return pseudoflow_.unbalanced_nodes() == 0;
  }

  // Opens the frozen arcs that break slackness and returns their number. Lists all open arcs.
  int price() {
    budget_.spend(Work{kWorkPerPricedArc} * network_.arcs() +
                  Work{kWorkPerNode} * network_.nodes());
    return static_cast<int>(context_.team.sum([&](int part) {
      wrong_[part].clear();
      price_arcs(context_.team.share(network_.arcs(), part), open_[part], wrong_[part]);
      return count_of(wrong_[part]);
    }));
  }

  // Raw pointers, since a store to a byte would oblige the compiler to fetch them anew.
  void price_arcs(Range arcs, Array<Arc>& open, Array<Arc>& wrong) {
    open.resize(arcs.size());
    Arc* end = open.data();
    std::uint8_t* is_open = partition_.is_open.data();
    const Node* tail = network_.tail.data();
    const Node* head = network_.head.data();
    const Cost* cost = network_.cost.data();
    const Flow* capacity = network_.capacity.data();
    const Flow* flow = pseudoflow_.solution.flow.data();
    const Cost* potential = pseudoflow_.solution.potential.data();
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const Cost reduced_cost = cost[arc] - potential[tail[arc]] + potential[head[arc]];
      if (breaks_slackness(reduced_cost, flow[arc], capacity[arc]) > is_open[arc]) {
        is_open[arc] = 1;
        wrong.push_back(arc);
      }
      *end = arc;
      end += is_open[arc];
    }
    open.resize(end - open.data());
  }

  // The flow that such an arc takes must come over the branch above its end, which it would often
  // fill. To find that out would take a round.
  void open_branches_at_wrong_arcs() {
    Array<Flow> demand(network_.nodes(), 0);
    for (const Array<Arc>& arcs : wrong_) {
      for (const Arc arc : arcs) {
        for (const Node end : {network_.tail[arc], network_.head[arc]})
          demand[end] = std::max(demand[end], network_.capacity[arc]);
      }
    }
    std::erase_if(partition_.forest, [&](const Branch& branch) {
      if (demand[branch.child] == 0) return false;
      const Flow flow = pseudoflow_.solution.flow[branch.arc];
      if (std::min(flow, network_.capacity[branch.arc] - flow) >= demand[branch.child])
        return false;
      partition_.is_open[branch.arc] = 1;
      open_.back().push_back(branch.arc);
      return true;
    });
  }

  // Balances the trees, and returns how many branches could not carry their flow. Those are opened.
  int settle_forest() {
    int full = 0;
    std::erase_if(partition_.forest, [&](const Branch& branch) {
      if (pseudoflow_.excess[branch.child] == 0) return false;
      const Flow moved = std::abs(push_to_parent(pseudoflow_, branch));
      const Flow flow = pseudoflow_.solution.flow[branch.arc];
      assert(flow >= 0 && flow <= network_.capacity[branch.arc]);
      assert(pseudoflow_.reduced_cost(branch.arc) == 0);
      const bool is_full = pseudoflow_.excess[branch.child] != 0;
      full += static_cast<int>(is_full);
      if (!is_full && std::min(flow, network_.capacity[branch.arc] - flow) / kMovesOfSlack >= moved)
        return false;
      partition_.is_open[branch.arc] = 1;
      return true;
    });
    return full;
  }

  Pseudoflow& pseudoflow_;
  const Network& network_;
  Partition& partition_;
  Budget& budget_;
  const Context& context_;
  CoreNetwork core_;
  std::vector<Array<Arc>> open_;
  std::vector<Array<Arc>> wrong_;  // those that the last pricing opened
  int last_faults_ = INT32_MAX;
  Work dragged_ = 0;  // the work of the slow rounds with few faults
  Work next_paths_ = Work{kWorkBeforePaths} * network_.arcs();
  int idle_rounds_ = 0;
  int quiet_rounds_ = 0;
};

}  // namespace

Outcome cross_over(Pseudoflow pseudoflow, Partition& partition, const CoreSolver& solve_core,
                   Budget& budget, const Context& context) {
  const Verdict verdict = Rounds(pseudoflow, partition, solve_core, budget, context).run();
  return {verdict, std::move(pseudoflow.solution), {}};
}

}  // namespace pdn

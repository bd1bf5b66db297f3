#include "crossover/crossover.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "crossover/core_network.hpp"
#include "crossover/projection.hpp"
#include "network/problem.hpp"

namespace pdn {
namespace {

// While the core cannot ship its supplies, the radius grows by this factor a round.
constexpr int kRadiusGrowth = 4;
// After this many such rounds in a row, a maximum flow decides whether the network can.
constexpr int kShortRoundsBeforeCheck = 6;
// By then the radius has reached any cost.
constexpr int kMostShortRounds = 32;
// A branch whose flow has come within this multiple of its last move of a bound is opened too.
// Otherwise flow that is free to slosh about cuts a few branches a round, for many rounds.
constexpr int kMovesOfRoom = 4;
// Once only branches have gone wrong for this many rounds, the potentials are probably optimal.
constexpr int kQuietRoundsBeforeMaxFlow = 4;
// A guess on trial may get this share of the arcs wrong, and leave this many nodes without help.
constexpr double kMostWrongShare = 0.1;
constexpr int kFewNodes = 20;
// Pricing streams through the arcs, which takes this fraction of a scan's time for each.
constexpr int kPricedPerScan = 4;

class Rounds {
 public:
  Rounds(Pseudoflow& pseudoflow, Doubts doubts, Effort& effort, const Context& context)
      : pseudoflow_(pseudoflow),
        network_(pseudoflow.network),
        doubts_(std::move(doubts)),
        effort_(effort),
        context_(context),
        core_(pseudoflow, effort, context),
        open_(context.team.parts()) {}

  Outcome run() {
    // A branch has a reduced cost only where a potential was held at its limit.
    std::erase_if(doubts_.forest,
                  [&](const Branch& branch) { return pseudoflow_.reduced_cost(branch.arc) != 0; });
    const int wrong_at_first = price();
    if (doubts_.is_on_trial && looks_poor(wrong_at_first)) return {};
    while (!effort_.is_spent() && short_rounds_ < kMostShortRounds) {
      if (!core_.solve(doubts_.forest, open_, doubts_.radius)) break;
      const int full = settle_forest();
      const int wrong = price();
      context_.monitor.log(
          3, "     core: %d nodes, %d arcs; then %d branches full, %d arcs priced in%s",
          core_.nodes(), core_.arcs(), full, wrong, core_.is_short() ? ", supply short" : "");
      if (wrong == 0 && full == 0 && !core_.is_short()) return conclude(core_.rule());
      quiet_rounds_ = wrong == 0 && full > 0 ? quiet_rounds_ + 1 : 0;
      if (quiet_rounds_ == kQuietRoundsBeforeMaxFlow && balances_by_max_flow()) {
        return conclude(StopRule::kMaximumFlow);
      }
      Outcome infeasible = widen_if_short();
      if (infeasible.is_decided()) return infeasible;
    }
    return {};
  }

 private:
  Outcome conclude(StopRule rule) {
    context_.statistics.stop_rule = rule;
    return {std::move(pseudoflow_.solution), {}};
  }

  // Too many arcs are wrong, or there are too few open ones to mend the trees that do not balance.
  [[nodiscard]] bool looks_poor(int wrong) const {
    if (wrong > kMostWrongShare * network_.arcs()) return true;
    Array<Int128> excess = pseudoflow_.excess;
    for (const Branch& branch : doubts_.forest) {
      excess[branch.parent] += std::exchange(excess[branch.child], 0);
    }
    const auto unbalanced = network_.nodes() - std::count(excess.begin(), excess.end(), 0);
    std::size_t open = 0;
    for (const Array<Arc>& arcs : open_) open += arcs.size();
    return unbalanced > kFewNodes + 2 * static_cast<std::int64_t>(open);
  }

  bool balances_by_max_flow() {
    route_maximum_flow(pseudoflow_, pseudoflow_.arcs_of_zero_reduced_cost(), effort_,
                       context_.monitor);
    return pseudoflow_.unbalanced_nodes() == 0;
  }

  Outcome widen_if_short() {
    short_rounds_ = core_.is_short() ? short_rounds_ + 1 : 0;
    if (short_rounds_ == 0) return {};
    doubts_.radius = std::min(doubts_.radius, kMaxCost / kRadiusGrowth) * kRadiusGrowth;
    if (short_rounds_ < kShortRoundsBeforeCheck || std::exchange(is_checked_, true)) return {};
    return {std::nullopt,
            find_feasible_flow(network_, pseudoflow_.solution.flow, effort_, context_.monitor).cut};
  }

  // Opens the frozen arcs that break slackness and returns their number. Lists all open arcs.
  int price() {
    effort_.scans += network_.arcs() / kPricedPerScan + network_.nodes();
    context_.monitor.tick(network_.arcs());
    return static_cast<int>(context_.team.sum([&](int part) {
      return price_arcs(context_.team.share(network_.arcs(), part), open_[part]);
    }));
  }

  // Raw pointers, since a store to a byte would oblige the compiler to fetch them anew.
  int price_arcs(Range arcs, Array<Arc>& open) {
    open.resize(arcs.size());
    Arc* end = open.data();
    std::uint8_t* is_open = doubts_.is_open.data();
    const Node* tail = network_.tail.data();
    const Node* head = network_.head.data();
    const Cost* cost = network_.cost.data();
    const Flow* capacity = network_.capacity.data();
    const Flow* flow = pseudoflow_.solution.flow.data();
    const Cost* potential = pseudoflow_.solution.potential.data();
    int wrong = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const Cost reduced_cost = cost[arc] - potential[tail[arc]] + potential[head[arc]];
      if (breaks_slackness(reduced_cost, flow[arc], capacity[arc]) > is_open[arc]) {
        is_open[arc] = 1;
        ++wrong;
      }
      *end = arc;
      end += is_open[arc];
    }
    open.resize(end - open.data());
    return wrong;
  }

  // Balances the trees, and returns how many branches could not carry their flow. Those are opened.
  int settle_forest() {
    int full = 0;
    std::erase_if(doubts_.forest, [&](const Branch& branch) {
      if (pseudoflow_.excess[branch.child] == 0) return false;
      const Flow moved = std::abs(push_to_parent(pseudoflow_, branch));
      const Flow flow = pseudoflow_.solution.flow[branch.arc];
      const bool is_full = pseudoflow_.excess[branch.child] != 0;
      full += static_cast<int>(is_full);
      if (!is_full && std::min(flow, network_.capacity[branch.arc] - flow) / kMovesOfRoom >= moved)
        return false;
      doubts_.is_open[branch.arc] = 1;
      return true;
    });
    return full;
  }

  Pseudoflow& pseudoflow_;
  const Network& network_;
  Doubts doubts_;
  Effort& effort_;
  const Context& context_;
  CoreNetwork core_;
  std::vector<Array<Arc>> open_;
  int short_rounds_ = 0;
  int quiet_rounds_ = 0;
  bool is_checked_ = false;
};

}  // namespace

Outcome solve_through_core(Pseudoflow& pseudoflow, Doubts doubts, Effort& effort,
                           const Context& context) {
  return Rounds(pseudoflow, std::move(doubts), effort, context).run();
}

}  // namespace pdn

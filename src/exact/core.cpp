#include "exact/core.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "exact/projection.hpp"
#include "exact/repair.hpp"
#include "exact/simplex.hpp"
#include "network/problem.hpp"

namespace pdn {
namespace {

constexpr int kRadiusGrowth = 4;
constexpr int kMostIdleRounds = 6;
constexpr int kRoundsBeforeMaxFlow = 4;
constexpr int kShortRoundsBeforeCheck = 4;
constexpr int kUseSimplex = 1;
constexpr int kPricedPerScan = 8;

class Core {
 public:
  Core(Pseudoflow& pseudoflow, Doubts doubts, Effort& effort, const Context& context)
      : pseudoflow_(pseudoflow),
        network_(pseudoflow.network),
        doubts_(std::move(doubts)),
        effort_(effort),
        context_(context),
        root_(network_.nodes()),
        number_(network_.nodes()),
        open_(context.team.parts()) {}

  Outcome run() {
    find_roots();
    if (price() > doubts_.most_wrong) return {};
    for (int round = 1, idle = 0; idle < kMostIdleRounds && !effort_.is_spent(); ++round) {
      if (!shrink() || !solve() || !expand()) break;
      const int cut = cut_full_branches();
      if (cut > 0) find_roots();
      const int wrong = price();
      context_.monitor.log(
          3, "     core: %d nodes, %d arcs; then %d branches cut, %d arcs priced in%s %d %.3f",
          core_.nodes(), count_of(origin_), cut, wrong, is_short_ ? ", supply short" : "",
          (int)context_.statistics.pivots, context_.monitor.seconds());
      if (wrong == 0 && cut == 0 && !is_short_) return conclude(StopRule::kSimplex);
      if (wrong == 0 && cut > 0 && round >= kRoundsBeforeMaxFlow) {
        route_maximum_flow(pseudoflow_, pseudoflow_.arcs_of_zero_reduced_cost(), effort_,
                           context_.monitor);
        if (pseudoflow_.unbalanced_nodes() == 0) return conclude(StopRule::kMaximumFlow);
      }
      idle = cut + wrong == 0 ? idle + 1 : 0;
      if (!is_short_) continue;
      if (++short_rounds_ == kShortRoundsBeforeCheck) {
        Outcome check =
            find_feasible_flow(network_, pseudoflow_.solution.flow, effort_, context_.monitor);
        if (!check.cut.empty()) return check;
      }
      doubts_.radius = std::min(doubts_.radius, kMaxCost / kRadiusGrowth) * kRadiusGrowth;
    }
    return {};
  }

 private:
  Outcome conclude(StopRule rule) {
    context_.statistics.stop_rule = rule;
    return {std::move(pseudoflow_.solution), {}};
  }

  void find_roots() {
    std::iota(root_.begin(), root_.end(), 0);
    for (auto branch = doubts_.forest.rbegin(); branch != doubts_.forest.rend(); ++branch) {
      root_[branch->child] = root_[branch->parent];
    }
  }

  // Opens the frozen arcs that break slackness and returns their number. Lists all open arcs.
  int price() {
    effort_.scans += network_.arcs() / 4 + network_.nodes();
    context_.monitor.tick(network_.arcs());
    return static_cast<int>(context_.team.sum([&](int part) {
      const Range arcs = context_.team.share(network_.arcs(), part);
      Array<Arc>& open = open_[part];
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
        const int breaks = (int{reduced_cost > 0} & int{flow[arc] > 0}) |
                           (int{reduced_cost < 0} & int{flow[arc] < capacity[arc]});
        if (breaks > is_open[arc]) {
          is_open[arc] = 1;
          ++wrong;
        }
        *end = arc;
        end += is_open[arc];
      }
      open.resize(end - open.data());
      return wrong;
    }));
  }

  Node core_node(Node node) {
    Node& number = number_[root_[node]];
    if (number == kNone) {
      number = count_of(supply_);
      supply_.push_back(0);
    }
    return number;
  }

  void add_core_arc(Node tail, Node head, Cost cost, Flow capacity, Flow flow) {
    core_.tail.push_back(tail);
    core_.head.push_back(head);
    core_.cost.push_back(cost);
    core_.capacity.push_back(capacity);
    guess_.flow.push_back(flow);
    supply_[tail] += flow;
    supply_[head] -= flow;
  }

  // Builds the core, with reduced costs for costs. Node 0 takes any excess and fills any deficit at
  // a price, which keeps the core feasible and its potentials within the radius.
  bool shrink() {
    core_ = {};
    guess_ = {};
    origin_.clear();
    std::fill(number_.begin(), number_.end(), kNone);
    supply_.assign(1, 0);
    for (const Array<Arc>& open : open_) {
      for (const Arc arc : open) {
        const Cost reduced_cost = pseudoflow_.reduced_cost(arc);
        const Flow flow = pseudoflow_.solution.flow[arc];
        if (root_[network_.tail[arc]] == root_[network_.head[arc]]) {
          if (reduced_cost != 0)
            pseudoflow_.push(arc, (reduced_cost < 0 ? network_.capacity[arc] : 0) - flow);
          continue;
        }
        if (std::abs(reduced_cost) > kMaxCost) return false;
        const Node tail = core_node(network_.tail[arc]);
        add_core_arc(tail, core_node(network_.head[arc]), reduced_cost, network_.capacity[arc],
                     flow);
        origin_.push_back(arc);
      }
    }
    Array<Int128> excess(supply_.size(), 0);
    for (Node node = 0; node < network_.nodes(); ++node) {
      if (pseudoflow_.excess[node] == 0) continue;
      const Node number = core_node(node);
      excess.resize(supply_.size(), 0);
      excess[number] += pseudoflow_.excess[node];
    }
    core_.supply.assign(supply_.size(), 0);
    for (Node node = 1; node < count_of(supply_); ++node) {
      const Int128 supply = supply_[node] + excess[node];
      if (std::max({supply, -supply, excess[node], -excess[node]}) > kMaxFlow) return false;
      core_.supply[node] = static_cast<Flow>(supply);
      const auto amount = static_cast<Flow>(excess[node]);
      if (amount > 0) add_core_arc(node, 0, doubts_.radius, amount, 0);
      if (amount < 0) add_core_arc(0, node, doubts_.radius, -amount, 0);
    }
    guess_.potential.assign(supply_.size(), 0);
    return true;
  }

  bool solve() {
    if (kUseSimplex == 0) {
      Team alone(1);
      Outcome outcome = repair(core_, std::move(guess_), alone, effort_, context_.monitor);
      if (outcome.optimum) guess_ = std::move(*outcome.optimum);
      return outcome.optimum.has_value();
    }
    const std::int64_t scans_left =
        std::min(effort_.scan_limit - effort_.scans, INT64_MAX / kPricedPerScan);
    const SimplexOutcome outcome =
        run_simplex(core_, guess_, {context_.isa, scans_left * kPricedPerScan, false},
                    context_.monitor, context_.statistics.pivots);
    effort_.scans += outcome.work / kPricedPerScan;
    return outcome.end == SimplexEnd::kOptimal;
  }

  // Carries the core's optimum over. Nodes outside the core move with the middle one of those in
  // it.
  bool expand() {
    Array<Cost> sorted = guess_.potential;
    std::nth_element(sorted.begin(), sorted.begin() + count_of(sorted) / 2, sorted.end());
    const Cost middle = sorted[sorted.size() / 2];
    bool is_in_range = true;
    for (Node node = 0; node < network_.nodes(); ++node) {
      const Node number = number_[root_[node]];
      Cost& potential = pseudoflow_.solution.potential[node];
      const Cost moved = potential + (number == kNone ? 0 : guess_.potential[number] - middle);
      potential = std::clamp(moved, -kMaxPotential, kMaxPotential);
      is_in_range &= potential == moved;
    }
    for (Arc arc = 0; arc < count_of(origin_); ++arc) {
      pseudoflow_.push(origin_[arc], guess_.flow[arc] - pseudoflow_.solution.flow[origin_[arc]]);
    }
    is_short_ = std::any_of(guess_.flow.begin() + count_of(origin_), guess_.flow.end(),
                            [](Flow flow) { return flow > 0; });
    return is_in_range;
  }

  // Settles the flows in the forest, and opens the branches that cannot carry theirs.
  int cut_full_branches() {
    push_along_forest(pseudoflow_, doubts_.forest);
    return static_cast<int>(std::erase_if(doubts_.forest, [&](const Branch& branch) {
      if (pseudoflow_.excess[branch.child] == 0) return false;
      doubts_.is_open[branch.arc] = 1;
      return true;
    }));
  }

  Pseudoflow& pseudoflow_;
  const Network& network_;
  Doubts doubts_;
  Effort& effort_;
  const Context& context_;
  Array<Node> root_;    // of each node's tree
  Array<Node> number_;  // in the core, of each root
  std::vector<Array<Arc>> open_;
  Network core_;
  Solution guess_;
  Array<Int128> supply_;
  Array<Arc> origin_;  // of the core's arcs; those of node 0 follow
  bool is_short_ = false;
  int short_rounds_ = 0;
};

}  // namespace

Outcome solve_through_core(Pseudoflow& pseudoflow, Doubts doubts, Effort& effort,
                           const Context& context) {
  return Core(pseudoflow, std::move(doubts), effort, context).run();
}

}  // namespace pdn

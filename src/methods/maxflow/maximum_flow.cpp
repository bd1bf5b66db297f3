#include "methods/maxflow/maximum_flow.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "methods/maxflow/greedy_matching.hpp"
#include "methods/maxflow/minimum_cut.hpp"
#include "methods/maxflow/paired_graph.hpp"
#include "methods/maxflow/pseudoflow_method.hpp"
#include "methods/maxflow/push_relabel.hpp"
#include "methods/maxflow/search_trees.hpp"
#include "support/thread_count.hpp"

namespace pdn {
namespace {

// A smaller share does not repay the cost of starting a thread.
constexpr int kLeastArcsPerThread = 16'000;
// Every thread looks at all arcs of the sources and sinks, and more blocks have more borders.
constexpr int kMostThreads = 8;
constexpr int kSampledArcs = 1000;
// Work for each edge, within which the favoured method ends on most networks.
constexpr Work kFirstTurn = 200;
// Its turns are this many times as long as the other's.
constexpr Work kFavour = 4;

// Whether most capacities are 1, by a sample. Then a push fills its edge, and a tree of the
// pseudoflow method would split wherever it was used.
bool moves_single_units(const Problem& problem) {
  const int stride = (problem.arcs() / kSampledArcs) | 1;
  int majority = 0;
  for (Arc arc = 0; arc < problem.arcs(); arc += stride)
    majority += problem.upper[arc] == 1 ? 1 : -1;
  return majority > 0;
}

// Empty if there is none.
Array<Arc> find_unlimited_path(const Problem& problem) {
  Array<Arc> first(problem.nodes(), kNone);
  Array<Arc> next(problem.arcs());
  for (Arc arc = problem.arcs() - 1; arc >= 0; --arc) {
    if (problem.upper[arc] == kUnlimited)
      next[arc] = std::exchange(first[problem.tail_of(arc)], arc);
  }
  Array<Arc> entry(problem.nodes(), kNone);
  Array<Node> queue;
  for (Node node = 0; node < problem.nodes(); ++node) {
    if (problem.supply[node] == kUnlimited) queue.push_back(node);
  }
  Array<Arc> path;
  for (int served = 0; served < count_of(queue); ++served) {
    Node node = queue[served];
    if (problem.supply[node] == -kUnlimited) {
      for (; entry[node] != kNone; node = problem.tail_of(entry[node])) path.push_back(entry[node]);
      break;
    }
    for (Arc arc = first[node]; arc != kNone; arc = next[arc]) {
      const Node head = problem.head_of(arc);
      if (entry[head] != kNone || problem.supply[head] == kUnlimited) continue;
      entry[head] = arc;
      queue.push_back(head);
    }
  }
  std::reverse(path.begin(), path.end());
  return path;
}

// Excess beyond a node's own inflow goes back up the arcs that brought it, and a deficit beyond its
// outflow goes on down. `order` has each node after all to which it sends flow.
void return_stranded(const Problem& problem, const CarryingArcs& carrying, const Array<Node>& order,
                     std::span<const Allowance> allowances, std::span<Int128> excess,
                     std::span<Flow> flow) {
  const auto take_back = [&](Arc arc, Int128 wanted) {
    if (wanted <= 0) return;
    const auto amount = static_cast<Flow>(std::min<Int128>(wanted, flow[arc]));
    flow[arc] -= amount;
    excess[problem.tail_of(arc)] += amount;
    excess[problem.head_of(arc)] -= amount;
  };
  // A compact mark on the nodes that may have too much spares a look at the others.
  Array<std::uint8_t> is_overfull(problem.nodes());
  for (Node node = 0; node < problem.nodes(); ++node) {
    is_overfull[node] = static_cast<std::uint8_t>(excess[node] > allowances[node].inflow);
  }
  for (const Node node : order) {
    for (const Arc arc : carrying.out_of(node)) {
      const Node head = problem.head_of(arc);
      if (is_overfull[head] == 0) continue;
      take_back(arc, excess[head] - allowances[head].inflow);
      is_overfull[node] = 1;
    }
  }
  std::for_each(order.rbegin(), order.rend(), [&](Node node) {
    if (excess[node] >= 0) return;
    for (const Arc arc : carrying.out_of(node))
      take_back(arc, -excess[node] - allowances[node].outflow);
  });
}

// What has left the inflows and is not stranded.
template <class Excess>
Int128 value_of(std::span<const Allowance> allowances, const Array<Excess>& excess, Team& team) {
  const auto sum = [&](Range nodes) {
    Int128 value = 0;
    for (Node node = nodes.begin; node < nodes.end; ++node) {
      value += allowances[node].inflow - excess[node] * int{excess[node] > 0};
    }
    return value;
  };
  return team.reduce(count_of(excess), sum, std::plus());
}

class Solve {
 public:
  Solve(const Problem& problem, Team& team, Monitor& monitor)
      : problem_(problem),
        team_(team),
        monitor_(monitor),
        budget_(monitor),
        paired_(problem, team, monitor),
        excess_(problem.nodes()),
        is_unit_(moves_single_units(problem)) {
    team.for_each(problem.nodes(),
                  [excess = excess_.data(), most = paired_.allowances()](Node node) {
                    excess[node] = most[node].inflow - most[node].outflow;
                  });
  }

  // Empty if the value is kPlenty or more.
  std::optional<FlowAndCut> run() {
    if (is_unit_) match_greedily(paired_.graph(), excess_, team_, budget_);
    std::optional side = grow_search_trees(paired_.graph(), excess_, team_, budget_);
    if (side) monitor_.log(1, "maximum flow by search trees");
    std::optional found = side ? finish_flow(std::move(*side)) : finish_pseudoflow();
    if (!found) return std::nullopt;
    paired_.write_terminal_flows(excess_, found->flow, team_);
    team_.for_each(problem_.nodes(), [side = found->side.data(),
                                      supply = problem_.supply.data()](Node node) {
      side[node] = static_cast<std::int8_t>(int{side[node] > 0} | int{supply[node] == kUnlimited});
    });
    return found;
  }

 private:
  std::optional<FlowAndCut> finish_flow(Array<std::int8_t> side) {
    const Int128 value = value_of(paired_.allowances(), excess_, team_);
    if (value >= kPlenty) return std::nullopt;
    Array<Flow> flow(problem_.arcs());
    cancel_cycles(problem_, paired_.write_edge_flows(flow, team_), flow, team_, budget_);
    return FlowAndCut{static_cast<Flow>(value), std::move(flow), std::move(side)};
  }

  // Each of the two methods is a hundred times slower than the other on some networks.
  void take_turns(Array<Int128>& excess) {
    FlowGraph& graph = paired_.graph();
    const auto by_pseudoflow = [&](Work most) {
      monitor_.log(1, "maximum flow by the pseudoflow method");
      Budget turn(monitor_, most);
      return run_pseudoflow_method(graph, excess, turn);
    };
    const auto by_push_relabel = [&](Work most) {
      monitor_.log(1, "maximum flow by push and relabel");
      Budget turn(monitor_, most);
      return PushRelabel(graph, excess, PushRelabel::Goal::kMaximumFlow).run(turn);
    };
    for (Work most = kFirstTurn * (Work{graph.edges()} + graph.nodes() + 1);; most *= 2) {
      if (is_unit_ ? by_push_relabel(most) || by_pseudoflow(most / kFavour)
                   : by_pseudoflow(most) || by_push_relabel(most / kFavour)) {
        return;
      }
    }
  }

  std::optional<FlowAndCut> finish_pseudoflow() {
    Array<Int128> excess(excess_.begin(), excess_.end());
    take_turns(excess);
    const Int128 value = value_of(paired_.allowances(), excess, team_);
    if (value >= kPlenty) return std::nullopt;
    Array<std::int8_t> side = reach_of_excesses(paired_.graph(), excess, budget_);
    Array<Flow> flow(problem_.arcs());
    const CarryingArcs carrying = paired_.write_edge_flows(flow, team_);
    const Array<Node> order = cancel_cycles_and_sort(problem_, carrying, flow, team_, budget_);
    return_stranded(problem_, carrying, order, paired_.allowances(), excess, flow);
    std::transform(excess.begin(), excess.end(), excess_.begin(),
                   [](Int128 amount) { return static_cast<Flow>(amount); });
    return FlowAndCut{static_cast<Flow>(value), std::move(flow), std::move(side)};
  }

  const Problem& problem_;
  Team& team_;
  Monitor& monitor_;
  Budget budget_;
  PairedGraph paired_;
  Array<Flow> excess_;
  bool is_unit_;
};

}  // namespace

MaximumFlow find_maximum_flow(const Problem& problem, const Parameters& parameters,
                              Monitor& monitor, Statistics& statistics) {
  const int useful = std::min(problem.arcs() / kLeastArcsPerThread, kMostThreads);
  Team team(threads_for(useful, parameters.threads));
  statistics.threads = team.parts();
  monitor.log(1, "problem: %d nodes, %d arcs; threads: %d", problem.nodes(), problem.arcs(),
              team.parts());
  return find_maximum_flow(problem,
                           {parameters, chosen_isa(parameters.simd), team, monitor, statistics});
}

MaximumFlow find_maximum_flow(Problem problem, const Context& context) {
  const Array<Flow> unlimited(problem.upper.empty() ? problem.arcs() : 0, kUnlimited);
  if (problem.upper.empty()) problem.upper = unlimited;
  Team& team = context.team;
  Monitor& monitor = context.monitor;
  Statistics& statistics = context.statistics;
  statistics.method = Method::kMaximumFlow;
  statistics.stop_rule = StopRule::kMaximumFlow;
  std::optional<FlowAndCut> found;
  {
    const PhaseTimer timer(monitor, statistics.finish_seconds);
    found = Solve(problem, team, monitor).run();
  }
  MaximumFlow result;
  if (!found) {
    result.path = find_unlimited_path(problem);
    if (!result.path.empty()) result.status = Status::kUnbounded;
    return result;
  }
  const PhaseTimer timer(monitor, statistics.verify_seconds);
  if (!proves_maximum(problem, *found, team)) {
    throw Failure(Status::kInternalError, "final check: the cut does not prove the flow a maximum");
  }
  result.status = Status::kOptimal;
  result.value = found->value;
  result.solution = {std::move(found->flow), Array<Cost>(problem.nodes())};
  team.for_each(problem.nodes(),
                [potential = result.solution.potential.data(), side = found->side.data()](
                    Node node) { potential[node] = side[node] > 0 ? 1 : 0; });
  return result;
}

}  // namespace pdn

#include "solver/max_flow_choice.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <utility>

#include "methods/maxflow/greedy_matching.hpp"
#include "methods/maxflow/minimum_cut.hpp"
#include "methods/maxflow/paired_graph.hpp"
#include "methods/maxflow/preflow.hpp"
#include "methods/maxflow/pseudoflow_method.hpp"
#include "methods/maxflow/push_relabel.hpp"
#include "methods/maxflow/search_trees.hpp"
#include "support/thread_count.hpp"

namespace pdn {
namespace {

// A smaller share does not repay the cost of starting a thread.
constexpr int kLeastArcsPerCutThread = 16'000;
// Every thread looks at all arcs of the sources and sinks, and more blocks have more borders.
constexpr int kMostCutThreads = 8;
// Work for each edge, within which the favoured method ends on most networks.
constexpr Work kFirstCutTurn = 200;
// Its turns are this many times as long as the other's.
constexpr Work kTurnRatio = 4;

// Whether most capacities are 1, by a sample. Then a push fills its edge, and a tree of the
// pseudoflow method would split wherever it was used.
bool has_unit_capacities(const Problem& problem) {
  const int stride = static_cast<int>(std::sqrt(problem.arcs())) | 1;
  int majority = 0;
  for (Arc arc = 0; arc < problem.arcs(); arc += stride)
    majority += problem.upper[arc] == 1 ? 1 : -1;
  return majority > 0;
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

class CutSolve {
 public:
  CutSolve(const Problem& problem, Team& team, Monitor& monitor)
      : problem_(problem),
        team_(team),
        monitor_(monitor),
        budget_(monitor),
        paired_(problem, team, monitor),
        excess_(problem.nodes()),
        is_unit_(has_unit_capacities(problem)) {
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
    for (Work most = kFirstCutTurn * (Work{graph.edges()} + graph.nodes() + 1);; most *= 2) {
      if (is_unit_ ? by_push_relabel(most) || by_pseudoflow(most / kTurnRatio)
                   : by_pseudoflow(most) || by_push_relabel(most / kTurnRatio)) {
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
  const int useful = std::min(problem.arcs() / kLeastArcsPerCutThread, kMostCutThreads);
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
    found = CutSolve(problem, team, monitor).run();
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

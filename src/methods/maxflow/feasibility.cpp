#include "methods/maxflow/feasibility.hpp"

#include <algorithm>
#include <utility>

namespace pdn {

Feasibility::Feasibility(const Network& network, Solution start, const Context& context)
    : FlowMethod(network, context),
      pseudoflow_(network, completed(network, std::move(start), context.team)),
      first_excess_(total_excess(pseudoflow_.excess)),
      graph_(network, pseudoflow_.solution.flow, nullptr, context.team, budget_),
      push_relabel_(graph_, pseudoflow_.excess, PushRelabel::Goal::kFeasibility) {}

double Feasibility::share_left() const {
  return total_excess(pseudoflow_.excess) / std::max(first_excess_, 1.0);
}

Verdict Feasibility::advance() {
  if (!push_relabel_.run(budget_)) return Verdict::kUndecided;
  return pseudoflow_.unbalanced_nodes() == 0 ? Verdict::kOptimal : Verdict::kInfeasible;
}

void Feasibility::write(Outcome& outcome) {
  if (outcome.verdict == Verdict::kInfeasible) outcome.cut = push_relabel_.cut();
  graph_.write_flows(pseudoflow_.solution.flow, context_.team);
  outcome.solution = std::move(pseudoflow_.solution);
}

void route_maximum_flow(Pseudoflow& pseudoflow, const Array<Arc>& arcs, Team& team,
                        Budget& budget) {
  if (pseudoflow.unbalanced_nodes() == 0) return;
  FlowGraph graph(pseudoflow.network, pseudoflow.solution.flow, &arcs, team, budget);
  PushRelabel(graph, pseudoflow.excess, PushRelabel::Goal::kMaximumFlow).run(budget);
  graph.write_flows(pseudoflow.solution.flow, team);
}

}  // namespace pdn

#include "methods/crossover/core_network.hpp"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <functional>
#include <utility>

#include "methods/crossover/relax_potentials.hpp"
#include "network/problem.hpp"
#include "support/quantile.hpp"

namespace pdn {
namespace {

constexpr Node kExtraNode = 0;
constexpr int kCoreFetchAhead = 16;
// Enough for a median.
constexpr int kSampledBranches = 1000;

}  // namespace

CoreNetwork::CoreNetwork(Pseudoflow& pseudoflow, const CoreSolver& solve_core, Budget& budget,
                         Team& team)
    : pseudoflow_(pseudoflow),
      network_(pseudoflow.network),
      solve_core_(solve_core),
      budget_(budget),
      team_(team),
      root_(network_.nodes()),
      number_(network_.nodes()) {
  balance_.reserve(network_.nodes() + 1);
}

bool CoreNetwork::solve(std::span<const Branch> forest, std::span<const Array<Arc>> open,
                        Cost radius) {
  team_.for_each(network_.nodes(), [root = root_.data(), number = number_.data()](Node node) {
    root[node] = node;
    number[node] = kNone;
  });
  for (auto branch = forest.rbegin(); branch != forest.rend(); ++branch) {
    root_[branch->child] = root_[branch->parent];
  }
  balance_.assign(1, Balance{});
  std::size_t most_arcs = network_.nodes();
  for (const Array<Arc>& arcs : open) most_arcs += arcs.size();
  if (most_arcs > kMaxArcs) return false;
  const auto empty = [&](auto&... arrays) {
    ((arrays.clear(), arrays.reserve(std::bit_ceil(most_arcs))), ...);
  };
  empty(core_.tail, core_.head, core_.cost, core_.capacity, solution_.flow, origin_);
  for (const Array<Arc>& arcs : open) {
    for (int i = 0; i < count_of(arcs); ++i) {
      if (i + kCoreFetchAhead < count_of(arcs))
        fetch(arcs[i + kCoreFetchAhead], arcs[i + kCoreFetchAhead / 2]);
      if (!add_open_arc(arcs[i])) return false;
    }
  }
  return add_supplies(radius) && optimise() && carry_over(common_change(forest));
}

bool CoreNetwork::is_short() const {
  return std::any_of(solution_.flow.begin() + arcs(), solution_.flow.end(),
                     [](Flow flow) { return flow > 0; });
}

// Open arcs lie too far apart for the processor to foresee. The ends of one can only be fetched
// once the arc itself has come.
[[gnu::always_inline]] inline void CoreNetwork::fetch(Arc arc, Arc fetched) const {
  __builtin_prefetch(&network_.tail[arc]);
  __builtin_prefetch(&network_.head[arc]);
  __builtin_prefetch(&network_.cost[arc]);
  __builtin_prefetch(&network_.capacity[arc]);
  __builtin_prefetch(&pseudoflow_.solution.flow[arc]);
  for (const Node end : {network_.tail[fetched], network_.head[fetched]}) {
    __builtin_prefetch(&root_[end]);
    __builtin_prefetch(&pseudoflow_.solution.potential[end]);
  }
}

bool CoreNetwork::add_open_arc(Arc arc) {
  const Cost reduced_cost = pseudoflow_.reduced_cost(arc);
  const Flow capacity = network_.capacity[arc];
  const Flow flow = pseudoflow_.solution.flow[arc];
  if (root_[network_.tail[arc]] == root_[network_.head[arc]]) {
    if (reduced_cost != 0) pseudoflow_.push(arc, (reduced_cost < 0 ? capacity : 0) - flow);
    return true;
  }
  const Node tail = core_node(network_.tail[arc]);
  const Node head = core_node(network_.head[arc]);
  add_arc(tail, head, reduced_cost, capacity, flow);
  origin_.push_back({arc, flow});
  balance_[tail].shipped += flow;
  balance_[head].shipped -= flow;
  return std::abs(reduced_cost) <= kMaxCost;
}

bool CoreNetwork::add_supplies(Cost radius) {
  for (Node node = 0; node < network_.nodes(); ++node) {
    if (pseudoflow_.excess[node] == 0) continue;
    const Node number = core_node(node);
    balance_[number].excess += pseudoflow_.excess[node];
  }
  core_.supply.resize(balance_.size());
  solution_.potential.assign(balance_.size(), 0);
  for (Node node = 0; node < core_.nodes(); ++node) {
    const Int128 excess = balance_[node].excess;
    const Int128 supply = balance_[node].shipped + excess;
    if (std::max({supply, -supply, excess, -excess}) > kMaxFlow) return false;
    core_.supply[node] = static_cast<Flow>(supply);
    if (excess > 0) add_arc(node, kExtraNode, radius, static_cast<Flow>(excess), 0);
    if (excess < 0) add_arc(kExtraNode, node, radius, static_cast<Flow>(-excess), 0);
  }
  return true;
}

Node CoreNetwork::core_node(Node node) {
  Node& number = number_[root_[node]];
  if (number == kNone) {
    number = count_of(balance_);
    balance_.push_back(Balance{});
  }
  return number;
}

void CoreNetwork::add_arc(Node tail, Node head, Cost cost, Flow capacity, Flow flow) {
  core_.tail.push_back(tail);
  core_.head.push_back(head);
  core_.cost.push_back(cost);
  core_.capacity.push_back(capacity);
  solution_.flow.push_back(flow);
}

bool CoreNetwork::optimise() {
  Outcome outcome = solve_core_(core_, std::move(solution_), budget_);
  solution_ = std::move(outcome.solution);
  return outcome.verdict == Verdict::kOptimal;
}

// The median change of potential: in the trees, which hold the flow, or failing that in the core.
Cost CoreNetwork::common_change(std::span<const Branch> forest) const {
  Array<Cost> changes;
  for (int i = 0; i < count_of(forest); i += 1 + count_of(forest) / kSampledBranches) {
    const Node number = number_[root_[forest[i].child]];
    if (number != kNone) changes.push_back(solution_.potential[number]);
  }
  if (changes.empty()) changes = solution_.potential;
  return median_of(std::span(changes));
}

// The less the potentials move, the fewer frozen arcs go wrong.
bool CoreNetwork::carry_over(Cost common) {
  relax_potentials(core_, solution_, common);
  const auto move_potentials = [&, common](Range nodes) {
    int beyond = 0;
    for (Node node = nodes.begin; node < nodes.end; ++node) {
      const Node number = number_[root_[node]];
      Cost& potential = pseudoflow_.solution.potential[node];
      const Cost moved = potential + (number == kNone ? 0 : solution_.potential[number] - common);
      potential = std::clamp(moved, -kMaxPotential, kMaxPotential);
      beyond += static_cast<int>(potential != moved);
    }
    return beyond;
  };
  for (Arc arc = 0; arc < arcs(); ++arc) {
    const Flow change = solution_.flow[arc] - origin_[arc].flow;
    if (change != 0) pseudoflow_.push(origin_[arc].arc, change);
  }
  return team_.reduce(network_.nodes(), move_potentials, std::plus()) == 0;
}

}  // namespace pdn

#include "methods/crossover/projection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "network/problem.hpp"

namespace pdn {
namespace {

Cost within_limit(Cost potential) { return std::clamp(potential, -kMaxPotential, kMaxPotential); }

}  // namespace

Projection project_potentials(const Network& network, std::span<const Branch> forest,
                              std::span<const double> y, double offset) {
  const Node nodes = network.nodes();
  Projection projection{Array<Cost>(nodes, 0), Array<double>(nodes, 0)};
  Array<Cost>& whole = projection.whole;
  Array<Node> root(nodes);
  std::iota(root.begin(), root.end(), 0);
  for (auto branch = forest.rbegin(); branch != forest.rend(); ++branch) {
    const Cost sign = network.tail[branch->arc] == branch->child ? 1 : -1;
    whole[branch->child] = within_limit(whole[branch->parent] + sign * network.cost[branch->arc]);
    root[branch->child] = root[branch->parent];
  }
  // Measured from the root's own y, so that the sums stay small and accurate.
  Array<double> drift(nodes, 0);
  Array<int> size(nodes, 0);
  for (Node node = 0; node < nodes; ++node) {
    drift[root[node]] += y[node] - y[root[node]] - static_cast<double>(whole[node]);
    ++size[root[node]];
  }
  for (Node node = 0; node < nodes; ++node) {
    double shift = y[root[node]] + drift[root[node]] / size[root[node]] + offset;
    if (!(std::abs(shift) < static_cast<double>(kMaxPotential))) shift = 0;
    const double below = std::floor(shift);
    whole[node] = within_limit(whole[node] + static_cast<Cost>(below));
    projection.fraction[node] = shift - below;
  }
  return projection;
}

Flow push_to_parent(Pseudoflow& pseudoflow, const Branch& branch) {
  const Network& network = pseudoflow.network;
  const Int128 excess = pseudoflow.excess[branch.child];
  const Flow flow = pseudoflow.solution.flow[branch.arc];
  const Int128 wanted = network.tail[branch.arc] == branch.child ? excess : -excess;
  const auto change =
      static_cast<Flow>(std::clamp<Int128>(wanted, -flow, network.capacity[branch.arc] - flow));
  pseudoflow.push(branch.arc, change);
  return change;
}

}  // namespace pdn

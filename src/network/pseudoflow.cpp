#include "network/pseudoflow.hpp"

#include <algorithm>
#include <utility>

#include "network/problem.hpp"
#include "network/select_arcs.hpp"

namespace pdn {

Array<Int128> excess_of(const Network& network, const Array<Flow>& flow) {
  Array<Int128> excess(network.supply.begin(), network.supply.end());
  for_each_nonzero(flow, [&](Arc arc, Flow amount) {
    excess[network.tail[arc]] -= amount;
    excess[network.head[arc]] += amount;
  });
  return excess;
}

Pseudoflow::Pseudoflow(const Network& of, Solution start)
    : network(of), solution(std::move(start)), excess(excess_of(of, solution.flow)) {}

int Pseudoflow::unbalanced_nodes() const {
  return count_of(excess) - static_cast<int>(std::count(excess.begin(), excess.end(), 0));
}

Array<Arc> Pseudoflow::arcs_of_zero_reduced_cost() const {
  Team alone(1);
  return select_arcs(network.arcs(), alone, [&](Arc arc) { return int{reduced_cost(arc) == 0}; });
}

void enforce_slackness(const Network& network, Solution& solution, Team& team) {
  team.for_each(network.arcs(), [&](Arc arc) {
    const Cost reduced_cost = reduced_cost_of(network, solution, arc);
    const Flow keep = -static_cast<Flow>(reduced_cost == 0);
    const Flow fill = -static_cast<Flow>(reduced_cost < 0);
    solution.flow[arc] = (solution.flow[arc] & keep) | (network.capacity[arc] & fill);
  });
}

Solution completed(const Network& network, Solution start, Team& team) {
  start.potential.resize(network.nodes(), 0);
  if (start.flow.empty()) start.flow = filled(network.arcs(), Flow{0}, team);
  return start;
}

Solution with_slackness(const Network& network, Solution start, Team& team) {
  start = completed(network, std::move(start), team);
  enforce_slackness(network, start, team);
  return start;
}

double total_excess(const Array<Int128>& excess) {
  Int128 total = 0;
  for (const Int128 amount : excess) total += std::max<Int128>(amount, 0);
  return static_cast<double>(total);
}

bool fit_potentials(Array<Cost>& potential) {
  if (potential.empty()) return true;
  const auto [lowest, highest] = std::minmax_element(potential.begin(), potential.end());
  if (*lowest >= -kMaxPotential && *highest <= kMaxPotential) return true;
  const Int128 shift = Int128{*highest} - kMaxPotential;
  const bool fits = *lowest - shift >= -kMaxPotential;
  for (Cost& value : potential) {
    value = static_cast<Cost>(std::max<Int128>(value - shift, -kMaxPotential));
  }
  return fits;
}

}  // namespace pdn

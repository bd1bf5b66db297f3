#include "solver/single_price.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "solver/max_flow_choice.hpp"

namespace pdn {

Outcome solve_as_maximum_flow(const Network& network, const Context& context) {
  const auto is_priced = [](Cost cost) { return cost != 0; };
  const auto priced = std::find_if(network.cost.begin(), network.cost.end(), is_priced);
  if (priced == network.cost.end() || std::any_of(priced + 1, network.cost.end(), is_priced))
    return {};
  const auto arc = static_cast<Arc>(priced - network.cost.begin());
  const bool is_bypass = *priced > 0;
  const Node source = is_bypass ? network.tail[arc] : network.head[arc];
  const Node sink = is_bypass ? network.head[arc] : network.tail[arc];
  Array<Flow> ends(network.nodes(), 0);
  ends[source] = kUnlimited;
  ends[sink] = -kUnlimited;
  for (Node node = 0; node < network.nodes(); ++node) {
    if (network.supply[node] != 0 && ends[node] == 0) return {};
  }
  // An arc back from the sink carries nothing by itself.
  Array<Flow> closed;
  if (is_bypass) {
    closed = network.capacity;
    closed[arc] = 0;
  }
  MaximumFlow most = find_maximum_flow({network.tail,
                                        network.head,
                                        ends,
                                        network.cost,
                                        {},
                                        is_bypass ? closed : network.capacity,
                                        0},
                                       context);
  if (most.status != Status::kOptimal) return {};
  const Int128 flow = (Int128{network.supply[source]} - most.value) * (is_bypass ? 1 : -1);
  if (flow < 0 || flow > network.capacity[arc]) return {};
  most.solution.flow[arc] = static_cast<Flow>(flow);
  for (Cost& potential : most.solution.potential) potential *= std::abs(*priced);
  return {Verdict::kOptimal, std::move(most.solution), {}};
}

}  // namespace pdn

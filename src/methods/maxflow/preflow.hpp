#pragma once

// What is left to do when a method ends with excesses and deficits.

#include "methods/maxflow/paired_graph.hpp"

namespace pdn {

// Arcs without upper bounds, from an unlimited supply to such a demand. Empty if there is no path.
Array<Arc> find_unlimited_path(const Problem& problem);

// Excess beyond a node's own inflow goes back up the arcs that brought it, and a deficit beyond its
// outflow goes on down. `order` has each node after all to which it sends flow.
void return_stranded(const Problem& problem, const CarryingArcs& carrying, const Array<Node>& order,
                     std::span<const Allowance> allowances, std::span<Int128> excess,
                     std::span<Flow> flow);

}  // namespace pdn

#pragma once

// Potentials under which none of some arcs has a negative reduced cost, by the label correcting of
// Goldberg and Radzik (1993). A pass searches depth first along the arcs whose reduced cost is not
// positive, and then scans the nodes in topological order. A cycle of such arcs, one of them
// negative, proves that there are none.
//
// Cost: one pass on acyclic arcs, a few as a rule, and at worst one for each node.

#include <optional>
#include <span>

#include "network/network.hpp"

namespace pdn {

// Starts from the given potentials. Empty if the arcs hold a negative cycle, or after
// `most_passes` over them, or if a potential would pass kMaxPotential.
std::optional<Array<Cost>> feasible_potentials(const Network& network, std::span<const Arc> arcs,
                                               Array<Cost> start, int most_passes);

}  // namespace pdn

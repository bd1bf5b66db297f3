#pragma once

// Shortest paths in a residual network from all nodes at once, by label correcting with a heap
// (Johnson, 1973). Given potentials that prove the flow optimal, the heap is ordered by the reduced
// distances, and this is Dijkstra's algorithm.

#include <optional>

#include "network/network.hpp"
#include "network/problem.hpp"
#include "support/monitor.hpp"

namespace pdn {

// The least potentials, none negative, that prove the flow optimal. The lower bounds must be zero,
// and so is the flow if `optimum` is empty. Empty after more scans of arcs than are allowed, or if
// one would pass kMaxPotential.
std::optional<Array<Cost>> least_potentials(const Problem& problem, const Solution& optimum,
                                            std::int64_t most_scans, Monitor& monitor);

}  // namespace pdn

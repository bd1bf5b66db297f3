#pragma once

#include <optional>

#include "network/flow_method.hpp"

namespace pdn {

// A cold simplex for networks of a few dozen nodes, where setting it up would take longer than
// the pivots. Subtrees are bit sets, and every pivot updates and prices all reduced costs. Empty if
// the network or its numbers are too large.
std::optional<Verdict> run_tiny_simplex(const Network& network, Solution& solution, Isa isa,
                                        std::int64_t& pivots);

}  // namespace pdn

#pragma once

#include <optional>

#include "simplex/simplex.hpp"

namespace pdn {

// A cold run_simplex for networks of a few dozen nodes, where setting it up would take longer than
// the pivots. Subtrees are bit sets, and every pivot updates and prices all reduced costs. Empty if
// the network or its numbers are too large.
std::optional<SimplexOutcome> run_tiny_simplex(const Network& network, Solution& solution, Isa isa,
                                               std::int64_t& pivots);

}  // namespace pdn

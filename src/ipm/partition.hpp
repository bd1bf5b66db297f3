#pragma once

#include "crossover/crossover.hpp"
#include "ipm/iterate.hpp"

namespace pdn {

// Keeps potentials that tend to whole or half numbers, as they often do, clear of rounding.
inline constexpr double kRoundingOffset = 0.382;

struct RoundedIterate {
  Solution solution;
  Partition partition;
};

// Reads from an iterate, on which predict has run, which arcs have settled at a bound, which
// strictly between their bounds, and which are in doubt.
RoundedIterate round_iterate(const Network& network, const Iterate& iterate, Team& team);

// An estimate, from a sample, of the share of the arcs that the guess would leave in doubt.
double share_in_doubt(const Iterate& iterate);

}  // namespace pdn

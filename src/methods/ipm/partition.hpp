#pragma once

#include <algorithm>
#include <cmath>

#include "methods/crossover/crossover.hpp"
#include "methods/ipm/iterate.hpp"

namespace pdn {

// Keeps potentials that tend to whole or half numbers, as they often do, clear of rounding.
inline constexpr double kRoundingOffset = 0.382;

// The share of its nearer slack that the predictor takes from an arc.
inline double predicted_fall(const Iterate& iterate, Arc arc) {
  const double x = iterate.x[arc];
  const double s = iterate.s[arc];
  return std::copysign(1.0, x - s) * iterate.predicted_dx[arc] / std::min(x, s);
}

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

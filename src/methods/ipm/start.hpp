#pragma once

#include "methods/ipm/iterate.hpp"
#include "support/context.hpp"

namespace pdn {

// The first iterate of the predictor-corrector method. Each arc is centred as if its capacity were
// the most that supplies and negative cycles can plausibly send over it, so a capacity that cannot
// be reached does not set the scale. The potentials are zero, or those of a spanning forest if that
// leaves smaller reduced costs, so potentials that are hidden in the costs do not set it either.
// Multiplying all costs, or all amounts, multiplies the iterate alike.
Iterate starting_point(const Network& network, const Context& context,
                       std::span<const double> curvature = {});

}  // namespace pdn

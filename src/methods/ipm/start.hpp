#pragma once

#include "methods/ipm/iterate.hpp"
#include "support/context.hpp"

namespace pdn {

// The first iterate of the predictor-corrector method: y = 0, and each arc centred as if its
// capacity were the most that it can plausibly carry. So a capacity that stands for "no limit" does
// not set the scale. Multiplying all costs, or all amounts, multiplies the iterate alike.
Iterate starting_point(const Network& network, const Context& context,
                       std::span<const double> curvature = {});

}  // namespace pdn

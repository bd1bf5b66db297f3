#pragma once

#include "network/pseudoflow.hpp"
#include "support/context.hpp"

namespace pdn {

// The predictor-corrector interior point method and its exact finish. The arcs come sorted by
// their lower-numbered end.
Outcome run_tuned_interior_point(const Network& network, const Context& context);

}  // namespace pdn

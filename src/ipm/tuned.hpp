#pragma once

#include "exact/pseudoflow.hpp"
#include "solver/context.hpp"

namespace pdn {

// The predictor-corrector interior point method and its exact finish. The arcs come sorted by
// their lower-numbered end.
Outcome run_tuned_interior_point(const Network& network, const Context& context);

}  // namespace pdn

#pragma once

// The interior point method for linear costs: predictor-corrector iterations until few arcs are in
// doubt, and then a crossover to the exact optimum.

#include <memory>

#include "methods/crossover/crossover.hpp"
#include "methods/ipm/predictor_corrector.hpp"

namespace pdn {

// If it gives up, its outcome is the last iterate, rounded and improved by the crossover.
std::unique_ptr<PredictorCorrector> make_interior_point(const Network& network, bool is_feasible,
                                                        CoreSolver solve_core,
                                                        const Context& context);

}  // namespace pdn

#pragma once

#include <span>

#include "numbers/scale.hpp"
#include "numbers/values.hpp"
#include "solver/solve.hpp"
#include "support/job.hpp"

namespace pdn {

// Copies of the caller's guess at the optimum.
DecimalSolution guess_of(std::span<const Flow> flow, std::span<const Cost> potential);
// Throws a Failure if a value is not finite.
DecimalSolution guess_of(std::span<const double> flow, std::span<const double> potential);

// The guess, which may be absent, in the units of a scale. `storage` holds what was converted.
Start start_on(Scale scale, const DecimalSolution* guess, Solution& storage, const Job& job);

}  // namespace pdn

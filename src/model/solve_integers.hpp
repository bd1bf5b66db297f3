#pragma once

#include "model/supply_modes.hpp"
#include "scaling/result.hpp"

namespace pdn {

// As solve_in_mode, and an arc whose cost is kUnlimited carries no flow. Quadratic costs make no
// use of a start.
Result solve_integers(Problem problem, SupplyMode mode, Start start, const Job& job);

// The result of a problem that was counted in the units of this scale.
DecimalResult to_decimals(Result result, Scale scale);

}  // namespace pdn

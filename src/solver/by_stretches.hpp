#pragma once

#include <optional>

#include "network/flow_method.hpp"
#include "solver/forecast.hpp"

namespace pdn {

// A start for the simplex, from the optimum of each stretch (see presolve/stretches.hpp). The
// stretches fit the cache, have small trees, and are solved side by side. Longer ones, with their
// borders elsewhere, then start from that solution, for as long as they change it much.
//
// Empty if the network has no stretches, or if the first of them foretell too much work. In that
// case the forecast for the simplex becomes infinite.
std::optional<Solution> start_from_stretches(const Network& network, Forecast& forecast,
                                             const Context& context);

}  // namespace pdn

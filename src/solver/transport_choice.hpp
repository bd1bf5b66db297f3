#pragma once

// The choice of method for matrices and points.

#include "methods/column_generation/multiscale.hpp"

namespace pdn {

// Whether the costs are read where they are, or else all pairs are listed as the arcs of a network.
// An interior point method needs that list, so it runs by name only where the list is affordable.
bool prices_in_place(const Parameters& parameters, const Costs& costs, bool is_assignment);

// An assignment tries augmenting paths, for as long as those look quicker than column generation,
// which takes all other problems. The tolerance is that of generate_columns. `near` may be null.
ScaledOptimum solve_on_scale(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                             double tolerance, NearPairs* near, const Context& context);

}  // namespace pdn

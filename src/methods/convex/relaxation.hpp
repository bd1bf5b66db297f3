#pragma once

#include "methods/convex/convex_network.hpp"
#include "network/flow_method.hpp"

namespace pdn {

// Runs the interior point method with the flows taken as real, until it has no more to tell about
// the optimum in integers. The outcome is a cut, or else a guess at that optimum: a close one if
// the verdict is "optimal", and perhaps a poor one if the method gave up.
//
// The arcs come sorted by their lower-numbered end. The network's tolerance is lowered to
// `precision` times the typical marginal cost that the flow turns out to pay, if that is less.
Outcome solve_relaxation(ConvexNetwork& network, double precision, const Context& context);

}  // namespace pdn

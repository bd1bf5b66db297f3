#pragma once

#include "methods/convex/convex_network.hpp"
#include "network/flow_method.hpp"

namespace pdn {

// Runs the interior point method with the flows taken as real, until it has no more to tell about
// the optimum in integers. The outcome is a cut, or else a guess at that optimum: a close one if
// the verdict is "optimal", and perhaps a poor one if the method gave up.
//
// The arcs come sorted by their lower-numbered end. It sets the network's tolerance, and its
// negligible flow.
Outcome solve_relaxation(ConvexNetwork& network, const Context& context);

}  // namespace pdn

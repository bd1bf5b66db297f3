#pragma once

#include "network/flow_method.hpp"

namespace pdn {

// Presolves the network, chooses the methods and runs them until one decides. It is undecided only
// if the potentials cannot fit their range. Either part of the start may be empty.
Outcome optimise(Network network, Solution start, const Context& context);

}  // namespace pdn

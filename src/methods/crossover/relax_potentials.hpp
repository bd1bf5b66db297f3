#pragma once

#include "network/network.hpp"

namespace pdn {

// Moves the potentials of an optimum towards `level`, as far as they go on proving the flow
// optimal. A basis pulls every idle node tight against a neighbour, and this lets them go again.
void relax_potentials(const Network& network, Solution& optimum, Cost level);

}  // namespace pdn

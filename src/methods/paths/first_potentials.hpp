#pragma once

#include "network/network.hpp"

namespace pdn {

// Potentials for a cold start of a method that begins by filling every arc of negative reduced
// cost. A node whose negative arcs would take far more than can reach it is lowered until none is
// negative. Its arcs in fill instead, which leaves less to take back. Empty if no cost is negative.
Array<Cost> first_potentials(const Network& network);

}  // namespace pdn

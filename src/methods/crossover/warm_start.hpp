#pragma once

#include "methods/crossover/crossover.hpp"

namespace pdn {

// The arcs that break slackness, and the nodes that do not balance.
int count_faults(const Pseudoflow& start, Team& team);

// For the optimum of a network that differs a little: the arcs that were close to changing sides
// are in doubt, and more of them the more faults there are.
Partition partition_around(const Pseudoflow& start, int faults, Team& team);

}  // namespace pdn

#pragma once

#include "network/pseudoflow.hpp"
#include "support/effort.hpp"
#include "support/monitor.hpp"

namespace pdn {

// Whether every arc leads from a supply of one (a row) to a demand of one (a column), at a cost
// that fits 32 bits.
bool is_assignment(const Network& network, Team& team);

// Shortest augmenting paths, from rows and from columns in turn: searches from one side alone leave
// the other side's unwanted nodes ever farther away. A step passes through a node and its mate at
// once. Gives up when the effort is spent, or if the potentials would leave their range. The start
// may be empty.
Outcome solve_assignment(const Network& network, const Solution& start, Team& team, Effort& effort,
                         Monitor& monitor);

}  // namespace pdn

#pragma once

// The assignment problem by shortest augmenting paths: the Hungarian method in the form of Jonker
// and Volgenant (1987). Rows supply one unit, and columns demand one.
//
// A node that is matched has a mate, and one that is not is single. A search runs from a single
// root to the nearest single of the other side, and each of its steps passes through a node and its
// mate at once. A sweep searches from every single of one side, each time for a limited number of
// steps. Rows and columns take turns, since searches from one side alone leave the other side's
// unwanted nodes ever farther away. The limit grows from one pair of sweeps to the next.
//
// Invariant: no reduced cost is negative, and that between mates is zero.
//
// Cost: at worst a shortest path tree for each row.

#include <memory>

#include "network/flow_method.hpp"

namespace pdn {

// Whether every arc leads from a row to a column, at a cost that cannot overflow along a path.
bool is_assignment(const Network& network, Team& team);

// The network must be an assignment.
std::unique_ptr<FlowMethod> make_assignment(const Network& network, const Solution& start,
                                            const Context& context);

}  // namespace pdn

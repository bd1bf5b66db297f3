#pragma once

// The primal-dual method (Ford and Fulkerson, 1957), for networks whose paths have few distinct
// costs. A maximum flow in disguise takes it one phase or two.
//
// An edge is admissible if its reduced cost is zero. Each phase sends a maximum flow over the
// admissible edges, by push and relabel. Then one run of Dijkstra's algorithm moves the potentials,
// so that every node left out of balance on one side has an admissible path to the other.
//
// Invariant: complementary slackness, which is to say that no residual edge has a negative reduced
// cost. So the flow is optimal as soon as it balances.
//
// Cost: a maximum flow and a shortest path tree for each distinct cost of an augmenting path.

#include <memory>

#include "network/flow_method.hpp"

namespace pdn {

std::unique_ptr<FlowMethod> make_primal_dual(const Network& network, Solution start,
                                             const Context& context);

}  // namespace pdn

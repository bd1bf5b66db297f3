#pragma once

// Successive shortest paths (Jewell, Iri, and Busacker and Gowen; with the potentials of Edmonds
// and Karp, 1972), for networks that few paths, or short ones, can balance.
//
// It keeps a pseudoflow: flows within their bounds, under which a node may have an excess or a
// deficit. Flow is sent from an excess to a deficit along a path of the least reduced cost, and the
// potentials move so that the path costs nothing. While most imbalances settle near by, each gets a
// short search of its own (local_search.hpp). One search from all serves the rest
// (search_forest.hpp).
//
// Invariant: complementary slackness, which is to say that no residual edge has a negative reduced
// cost. So the flow is optimal as soon as it balances.
//
// Cost: at worst a shortest path tree for each unit of the first imbalance.

#include <memory>

#include "network/flow_method.hpp"

namespace pdn {

std::unique_ptr<FlowMethod> make_shortest_paths(const Network& network, Solution start,
                                                const Context& context);

}  // namespace pdn

#pragma once

// Networks and checks for the tests that call a method directly.

#include <string>

#include "network/flow_method.hpp"
#include "network/problem.hpp"
#include "support/random.hpp"
#include "support/test_context.hpp"

namespace pdn {

void add_arc(Network& network, Node tail, Node head, Flow capacity, Cost cost);

// Feasible, since the supplies are those of a flow.
Network random_network(Random& random, Node nodes, Arc arcs, Cost least_cost, Cost most_cost,
                       Flow most_capacity);
// Moves some supply between two nodes, which may make the network infeasible.
void strain(Random& random, Network& network, Flow most);
// From node 0 to the last, with no supplies and no arc that can fill.
Network path_network(Node nodes);
Solution random_guess(Random& random, const Network& network, Cost most_potential);

// The total cost, which must fit in 64 bits.
Cost cost_of(const Network& network, const Solution& solution);

// Each is empty if the claim is proven.
std::string optimum_fault(const Network& network, const Outcome& outcome);
std::string cut_fault(const Network& network, const Array<Node>& cut);
std::string outcome_fault(const Network& network, const Outcome& outcome);

bool is_within_bounds(const Network& network, const Solution& solution);

}  // namespace pdn

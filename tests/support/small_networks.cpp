#include "support/small_networks.hpp"

#include <algorithm>
#include <cstdlib>

#include "network/audit.hpp"
#include "network/certificates.hpp"

namespace pdn {
namespace {

Problem problem_of(const Network& network) {
  return {network.tail, network.head, network.supply, network.cost, {}, network.capacity};
}

}  // namespace

void add_arc(Network& network, Node tail, Node head, Flow capacity, Cost cost) {
  network.resize_arcs(network.arcs() + 1);
  network.set_arc(network.arcs() - 1, tail, head, cost, capacity);
}

Network random_network(Random& random, Node nodes, Arc arcs, Cost least_cost, Cost most_cost,
                       Flow most_capacity) {
  Network network;
  network.supply.assign(nodes, 0);
  for (Arc arc = 0; arc < arcs; ++arc) {
    const auto tail = static_cast<Node>(random.between(0, nodes - 1));
    const auto head = static_cast<Node>((tail + random.between(1, nodes - 1)) % nodes);
    const Flow capacity = random.between(1, most_capacity);
    add_arc(network, tail, head, capacity, random.between(least_cost, most_cost));
    const Flow flow = random.between(0, 2) == 0 ? random.between(0, capacity) : 0;
    network.supply[tail] += flow;
    network.supply[head] -= flow;
  }
  return network;
}

void strain(Random& random, Network& network, Flow most) {
  const Flow amount = random.between(1, most);
  network.supply[random.between(0, network.nodes() - 1)] += amount;
  network.supply[random.between(0, network.nodes() - 1)] -= amount;
}

Network path_network(Node nodes) {
  Network path;
  path.supply.assign(nodes, 0);
  for (Node node = 1; node < nodes; ++node) add_arc(path, node - 1, node, Flow{2} * nodes, 1);
  return path;
}

Solution random_guess(Random& random, const Network& network, Cost most_potential) {
  Solution guess;
  for (const Flow capacity : network.capacity) guess.flow.push_back(random.between(0, capacity));
  for (Node node = 0; node < network.nodes(); ++node) {
    guess.potential.push_back(random.between(-most_potential, most_potential));
  }
  return guess;
}

Cost cost_of(const Network& network, const Solution& solution) {
  Cost cost = 0;
  for (Arc arc = 0; arc < network.arcs(); ++arc) cost += solution.flow[arc] * network.cost[arc];
  return cost;
}

std::string optimum_fault(const Network& network, const Outcome& outcome) {
  if (outcome.verdict != Verdict::kOptimal) return "it did not claim an optimum";
  const auto& [flow, potential] = outcome.solution;
  Team alone(1);
  const Audit audit(problem_of(network), flow, potential, alone);
  return audit.flow_fault.value_or("") + audit.slackness_fault.value_or("");
}

std::string cut_fault(const Network& network, const Array<Node>& cut) {
  return violated_cut(problem_of(network), cut) ? "" : "the cut proves nothing";
}

std::string outcome_fault(const Network& network, const Outcome& outcome) {
  return outcome.verdict == Verdict::kInfeasible ? cut_fault(network, outcome.cut)
                                                 : optimum_fault(network, outcome);
}

bool is_within_bounds(const Network& network, const Solution& solution) {
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (solution.flow[arc] < 0 || solution.flow[arc] > network.capacity[arc]) return false;
  }
  return std::all_of(solution.potential.begin(), solution.potential.end(),
                     [](Cost potential) { return std::abs(potential) <= kMaxPotential; });
}

}  // namespace pdn

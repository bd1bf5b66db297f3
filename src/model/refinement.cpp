#include "model/refinement.hpp"

#include <algorithm>
#include <utility>

#include "model/scale.hpp"

namespace pdn {
namespace {

// The interior point method slows down with more.
constexpr int kMostRoundDigits = 12;

// The digits of the violation that a round sees: a path of clamped costs must fit 64 bits. Below
// 3e8 nodes that leaves at least one.
int round_digits(Node nodes) {
  return std::min(kWordDigits - order_of({Int128{nodes} * nodes}), kMostRoundDigits);
}

// Every reduced cost is a multiple of ten to this power.
int last_place_of(const WideNetwork& network, const WideSolution& solution) {
  int place = kMaxOrder;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const Decimal cost = network.cost[arc];
    if (cost.digits != 0) place = std::min(place, cost.exponent);
  }
  for (const BigDecimal& potential : solution.potential) {
    if (potential.sign() != 0) place = std::min(place, potential.last_place());
  }
  return place;
}

Decimal largest_violation(const WideNetwork& network, const WideSolution& solution,
                          const WideFlow& flow, Monitor& monitor) {
  Decimal largest;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    monitor.tick(kWideWork);
    const Decimal reduced = reduced_cost(network, solution, arc).truncated();
    if (reduced.digits == 0 ||
        (reduced.digits > 0 ? flow.is_at_lower(arc) : flow.is_at_upper(arc))) {
      continue;
    }
    if (is_less(largest, magnitude(reduced))) largest = magnitude(reduced);
  }
  return largest;
}

}  // namespace

BigDecimal reduced_cost(const WideNetwork& network, const WideSolution& solution, Arc arc) {
  BigDecimal reduced = network.cost[arc];
  reduced -= solution.potential[network.tail[arc]];
  reduced += solution.potential[network.head[arc]];
  return reduced;
}

std::optional<Array<Node>> refine(const WideNetwork& network, WideSolution& solution,
                                  const Job& job) {
  const int digits = round_digits(network.nodes());
  const int last_place = last_place_of(network, solution);
  WideFlow flow(network, std::exchange(solution.flow, {}), job);
  Array<Cost> cost(network.arcs());
  // The first round also makes the flow feasible.
  for (bool is_feasible = false;; is_feasible = true) {
    const Decimal violation = largest_violation(network, solution, flow, job.monitor);
    if (is_feasible && violation.digits == 0) break;
    const int place =
        violation.digits == 0 ? last_place : std::max(order_of(violation) - digits, last_place);
    const Cost limit = nearest_units(violation, place, kMaxCost) * network.nodes() + 1;
    job.monitor.log(1, "refinement: costs in units of 1e%d", place);
    for (Arc arc = 0; arc < network.arcs(); ++arc) {
      job.monitor.tick(kWideWork);
      cost[arc] = nearest_units(reduced_cost(network, solution, arc), place, limit);
    }
    const std::optional<Array<Cost>> step = flow.optimise(cost);
    if (!step) return flow.cut();
    for (Node node = 0; node < network.nodes(); ++node) {
      solution.potential[node] += Decimal{(*step)[node], place};
    }
  }
  solution.flow = flow.flow();
  return std::nullopt;
}

// Minimises the sum of |flow| among the optima in which no flow changes its sign.
void cancel_free_cycles(WideNetwork& network, WideSolution& optimum, const Job& job) {
  Array<Cost> cost(network.arcs(), 0);
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    job.monitor.tick(kWideWork);
    const int reduced = reduced_cost(network, optimum, arc).sign();
    if (reduced > 0) {
      network.upper.set(arc, network.lower[arc]);
    } else if (reduced < 0) {
      network.lower.set(arc, network.upper[arc]);
    } else if (optimum.flow[arc].sign() >= 0) {
      cost[arc] = 1;
      if (network.lower[arc].digits < 0) network.lower.set(arc, {});
    } else {
      cost[arc] = -1;
      if (network.upper[arc].digits > 0) network.upper.set(arc, {});
    }
  }
  WideFlow flow(network, optimum.flow, job);
  if (!flow.optimise(cost)) throw Failure(Status::kInternalError, "refinement lost its flow");
  optimum.flow = flow.flow();
}

}  // namespace pdn

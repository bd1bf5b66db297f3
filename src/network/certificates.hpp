#pragma once

#include <optional>
#include <span>

#include "network/problem.hpp"

namespace pdn {

// Proof of infeasibility: the nodes must ship out more than the arcs across their border allow.
struct Cut {
  Array<Node> nodes;    // from 0, rising
  Int128 supply = 0;    // net supply of the nodes
  Int128 capacity = 0;  // upper bounds of the arcs out, less lower bounds of the arcs in
};

// Sums up the cut around `nodes`. Empty unless it proves the problem infeasible.
std::optional<Cut> violated_cut(const Problem& problem, Array<Node> nodes);

// Only such an arc can be a part of an unbounded cycle.
inline bool is_unlimited_and_linear(const Problem& problem, Arc arc) {
  return problem.upper_of(arc) == kUnlimited && problem.cost_of(arc).is_linear();
}

// Whether such arcs, in order, close a cycle of negative cost.
bool is_unbounded_cycle(const Problem& problem, std::span<const Arc> cycle);

// Splits arcs that form a circulation into simple cycles, and returns the first that is negative.
Array<Arc> negative_cycle_among(const Problem& problem, std::span<const Arc> circulation);

}  // namespace pdn

#pragma once

// Maximum flows, for integer and for real capacities. The objective is the value of the flow, and
// the potentials are those of maximum_flow.hpp.
//
// Real capacities need no refinement. Rounded down, they leave the flow feasible, and take at most
// a unit from each arc of the minimum cut. So the unit need only be small beside the value, however
// far apart the capacities are; if the first choice was not, the value tells a better one.

#include <optional>

#include "model/decimal_problem.hpp"
#include "model/model.hpp"

namespace pdn {

// The costs and lower bounds are not looked at. Empty for a value of 2^62 - 1 or more.
std::optional<Result> deliver_by_maximum_flow(const Problem& problem, const Job& job);

// The supplies of both are 0, or unlimited at the sources and sinks.
DecimalResult solve_max_flow(const Problem& problem, const Job& job);
// The capacities take the place of the upper bounds.
DecimalResult solve_max_flow(const Problem& problem, std::span<const double> capacities,
                             const Job& job);

// For a "p max" file. Empty if that would round a number which is meant as written.
std::optional<DecimalResult> solve_max_flow(const DecimalProblem& problem, const Job& job);

}  // namespace pdn

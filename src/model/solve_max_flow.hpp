#pragma once

// Maximum flows, for integer and for real capacities. The objective is the value of the flow, and
// the potentials are those of solver/max_flow_choice.hpp.
//
// Real capacities need no correction. Rounded down, they leave the flow feasible, and take at most
// a unit from each arc of the minimum cut. So the unit need only be small beside the value, however
// far apart the capacities are; if the first choice was not, the value tells a better one.

#include <optional>

#include "model/supply_modes.hpp"
#include "scaling/decimal_problem.hpp"
#include "scaling/result.hpp"

namespace pdn {

// The costs and lower bounds are not looked at. Empty for a value of 2^62 - 1 or more.
std::optional<Result> deliver_by_maximum_flow(const Problem& problem, const Job& job);

// The supplies of both are 0, or unlimited at the sources and sinks.
DecimalResult solve_max_flow(const Problem& problem, const Job& job);
// The capacities take the place of the upper bounds.
DecimalResult solve_max_flow(const Problem& problem, std::span<const double> capacities,
                             const Job& job);

// For a "p max" file. It is solved as a network instead if another method is asked for, if the
// value is beyond the limit, or if a number that is meant as written would be rounded.
DecimalResult solve_max_flow(const DecimalProblem& problem, const DecimalSolution* guess,
                             const Job& job);

}  // namespace pdn

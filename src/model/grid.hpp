#pragma once

#include <span>
#include <vector>

#include "model/decimal_problem.hpp"
#include "model/model.hpp"

namespace pdn {

// The grids to try, finest first. The first is exact if the numbers allow. The others leave room
// for any path of costs and any flow, for when the solver finds the one before out of range.
std::vector<Grid> choose_grids(const DecimalProblem& problem, const Job& job);

// The guess, which may be absent, on another grid. `room` holds what had to be converted.
Start start_on(Grid grid, const Guess* guess, Solution& room);

Guess guess_of(std::span<const Flow> flow, std::span<const Cost> potential);
// Throws a Failure if a value is not finite.
Guess guess_of(std::span<const double> flow, std::span<const double> potential);

}  // namespace pdn

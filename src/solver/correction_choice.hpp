#pragma once

// The methods for a correction of a real-valued answer. Its lower bounds are zero, and few of its
// costs are negative. Mostly the flow is right already, and only the potentials have to change.

#include <optional>

#include "solver/solve.hpp"

namespace pdn {

// The least potentials that leave no arc a negative reduced cost. Empty if a short search does not
// find them, as with a negative cycle. The supplies and bounds are not looked at.
std::optional<Array<Cost>> correct_potentials_alone(const Problem& problem, Monitor& monitor);

// As `solve`. The potentials are the least that prove the flow optimal, so that
// arcs which were left out of the problem stay as they were.
Answer solve_correction(const Problem& problem, const Parameters& parameters, Monitor& monitor,
                        Statistics& statistics);

}  // namespace pdn

#pragma once

#include <optional>

#include "model/explicit_pairs.hpp"
#include "model/transport_problem.hpp"

namespace pdn {

// Solves with the masses on one power of ten and the costs on another. The scale of the costs comes
// from a sample of them, and is chosen again if the plan shows it to be wrong. Empty, but with
// hints, unless there is an optimum that is as accurate as solve_decimals promises.
std::optional<PairsResult> solve_scaled_transport(const Transport& problem, const Job& job,
                                                  const Context& context, Hints& hints);

}  // namespace pdn

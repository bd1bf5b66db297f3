#pragma once

#include "model/transport_problem.hpp"

namespace pdn {

// `check_entries` throws for a cost that is NaN or -infinity. It is called if there may be one.
PairsResult solve_pairs(const Transport& problem, const std::function<void()>& check_entries,
                        const Job& job, const Context& context);

}  // namespace pdn

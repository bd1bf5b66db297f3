#pragma once

// The proofs that there is no optimum, summed from the caller's own numbers.

#include <optional>

#include "scaling/amounts.hpp"
#include "scaling/circulation.hpp"
#include "scaling/result.hpp"

namespace pdn {

DecimalResult unbalanced_result(const Amounts& amounts);

// Empty unless the nodes must ship more than their arcs allow, and if `allows_for_give`, more than
// computed amounts may give way. The nodes rise, and hubs among them are left out.
std::optional<DecimalResult> infeasible_result(const Circulation& circulation,
                                               const Amounts& amounts, std::span<const Node> nodes,
                                               bool allows_for_give);

// For a cycle of unlimited arcs, in order. Empty unless its cost is negative, beyond the digits
// that computed costs keep. One through the hubs leaves a path.
std::optional<DecimalResult> unbounded_result(const Circulation& circulation, Array<Arc> cycle,
                                              int digits);

}  // namespace pdn

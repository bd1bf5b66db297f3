#pragma once

#include "network/problem.hpp"
#include "support/team.hpp"

namespace pdn {

// What validation finds out in passing.
struct ArcTraits {
  bool has_lower_bounds = false;
  bool has_negative_costs = false;
  bool has_settled_arcs = false;  // self-loops, or arcs whose bounds are equal
};

// Throws a Failure that names the first node or arc which is invalid or beyond a limit.
ArcTraits validate(const Problem& problem, Team& team);

}  // namespace pdn

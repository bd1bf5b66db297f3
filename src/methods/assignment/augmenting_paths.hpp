#pragma once

// The assignment problem by shortest augmenting paths, one node of the near side after another: on
// a dense matrix with dense_search.hpp, and on a sparse one with a heap.
//
// Cost: about ten scans a node if the costs are unrelated, and at worst one for each pair. That is
// less than listing candidates takes, unless the paths are long, as they are between points. On a
// sparse matrix it pays where the cheapest entries nearly form a matching.

#include <optional>

#include "transport/costs.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {

struct PathsResult {
  // Empty if the problem is not an assignment that the method can take, if the numbers leave its
  // range, or if the searches grow beyond its budget.
  std::optional<Plan> plan;
  // If a cost that is off the scale has to be paid: its magnitude.
  double off_scale = 0;
};

// In entries scanned: the most that the searches still to come may be forecast to take, and the
// most for all together.
struct PathsBudget {
  double most_left;
  double most_spent;
};

PathsResult assign_by_paths(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                            PathsBudget budget, const Context& context);

}  // namespace pdn

#pragma once

// The assignment problem on a dense matrix, by shortest augmenting paths: the Hungarian method in
// the form of Jonker and Volgenant (1987), with the scan of a line in vector code.
//
// The nodes of the near side are taken one by one. From each, Dijkstra's algorithm runs to a single
// node of the far side, or to a near node whose dual reaches its price, which then stays unmatched.
//
// Invariant: no pair of a near node that has been taken has a negative reduced cost, and that
// between mates is zero. The duals of far nodes only fall, and only while they have mates.
//
// Cost: about ten scans a node if the costs are unrelated, and at worst one for each pair. That is
// less than listing candidates takes, unless the paths are long, as they are between points.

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

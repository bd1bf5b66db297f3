#pragma once

// What a cold solve does when no exact method has won: it ends the check of feasibility, renumbers
// the network or splits it into components, and runs the interior point method.

#include "solver/feasibility_check.hpp"

namespace pdn {

struct InteriorPointStage {
  // It may renumber the network, and answers in the old numbers.
  [[nodiscard]] Outcome solve(Network& network) const;

  double forecast;  // of the work of all threads together
  bool has_ordered_nodes;
  FeasibilityCheck& check;  // of this network, or an equal one
  const Context& context;
};

// If the outcome is undecided, that of shortest paths from a start at zero. Their potentials grow
// no further than they must.
Outcome with_last_resort(Outcome outcome, const Network& network, const Context& context);

}  // namespace pdn

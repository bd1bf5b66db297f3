#pragma once

#include <span>

#include "network/forest.hpp"
#include "network/pseudoflow.hpp"

namespace pdn {

// Real potentials, each the sum of an integer and a fraction in [0, 1). The integers alone keep
// every reduced cost that is zero at zero, and change the sign of none.
struct Projection {
  Array<Cost> whole;
  Array<double> fraction;
};

// The potentials nearest to y + offset that give the arcs of the forest no reduced cost.
Projection project_potentials(const Network& network, std::span<const Branch> forest,
                              std::span<const double> y, double offset);

// Moves the child's excess to the parent, as far as the bounds allow. Returns the change of flow.
Flow push_to_parent(Pseudoflow& pseudoflow, const Branch& branch);

}  // namespace pdn

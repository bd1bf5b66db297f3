#pragma once

#include <span>

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// The big M: the penalty that the simplex method pays for a unit of flow that goes through the
// root.
struct BigM {
  Int128 current;
  // More than any simple path costs or earns, plus the difference of any two guessed potentials.
  Int128 prohibitive;

  [[nodiscard]] bool is_prohibitive() const { return current == prohibitive; }
  // Returns by how much it rose.
  Int128 raise();
};

// Where costs are negative it starts low (Grigoriadis's gradual penalty), so that arcs which earn
// fill up before the trees have grown tall.
BigM cold_big_m(const Network& network, Team& team);
BigM warm_big_m(const Network& network, std::span<const Cost> potential, Team& team);

}  // namespace pdn

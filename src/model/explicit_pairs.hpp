#pragma once

// Column generation with solve_decimals as the master: the network of some pairs is solved, and
// pairs are added that cross its cut or that its potentials undervalue, until there are none. The
// comparison is exact, whatever the sizes of the numbers. The list only grows, so the method ends.

#include "model/transport_problem.hpp"

namespace pdn {

// What earlier attempts have found out. Either part may be empty.
struct Hints {
  Array<Pair> pairs;
  Array<double> dual;
};

// No cost may be NaN or -infinity.
PairsResult solve_explicit_pairs(const Transport& problem, const Hints& hints, const Job& job,
                                 Team& team);

}  // namespace pdn

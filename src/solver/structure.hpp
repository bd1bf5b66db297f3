#pragma once

#include "network/network.hpp"

namespace pdn {

// What the choice of a method goes by. Each takes at most one pass over the arcs.

// So few arcs that the simplex wins whatever the structure.
bool is_tiny(const Network& network);
bool is_dense(const Network& network);
// The simplex's trees stay small, or a near tree leaves it little to choose.
bool suits_simplex(const Network& network);
// The supplies are small, and either many, so that paths are short, or very few.
bool needs_few_paths(const Network& network);
// Most nodes supply or demand, so the last paths are long and no numbering keeps them local.
bool is_matching_like(const Network& network);
// A change to such a network moves single units.
bool has_many_unit_arcs(const Network& network);

}  // namespace pdn

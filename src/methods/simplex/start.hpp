#pragma once

#include <optional>

#include "methods/simplex/tree.hpp"
#include "network/network.hpp"
#include "support/monitor.hpp"
#include "support/team.hpp"

namespace pdn {

// The capacity of an artificial arc, both ways together. It never runs out, because the flow on all
// of them is less at the start, and grows only under a penalty that is less than prohibitive.
inline constexpr Flow kArtificialCapacity = INT64_MAX;

template <class Amounts>
bool fits_artificial_arcs(const Amounts& excess) {
  Int128 total = 0;
  for (const auto amount : excess) total += amount > 0 ? amount : 0;
  return total < kArtificialCapacity;
}

// What the tree arcs cannot carry goes over artificial arcs. One that brings flow from the root
// has that flow as its residual_up; any other has its flow as residual_down.
struct FirstBasis {
  BasisTree tree;
  Array<std::uint8_t> lacks_flow;  // for each child of the root: whether its arc brings flow
  Array<Arc> superbasic;           // outside the tree, yet at neither bound
};

// Both are empty if the imbalances are too large for the artificial arcs.

// Shortest paths to the demands, or from the supplies. Sets the flow, which must be zero.
std::optional<FirstBasis> crash_basis(const Network& network, Array<Flow>& flow, Team& team,
                                      Monitor& monitor);
// The arcs between their bounds, then those of zero reduced cost. Changes the flow on them.
std::optional<FirstBasis> basis_from_guess(const Network& network, Solution& guess, Team& team,
                                           Monitor& monitor);

}  // namespace pdn

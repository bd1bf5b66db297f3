#pragma once

// A linear network that stands for a convex one near given potentials.
//
// The worth of an arc is the difference of the potentials at its ends. The units whose marginal
// cost is within the resolution of that make one flat piece, which costs just its worth. Pieces of
// doubling width follow on both sides, each at the marginal cost of its unit nearest to the flat
// one, and the outermost go on to the bounds. So the capacities are those of the convex network,
// and no move away from the flat pieces costs more than it really does.

#include <algorithm>
#include <span>

#include "methods/convex/convex_network.hpp"
#include "support/team.hpp"

namespace pdn {

// How far the potentials are expected to move.
struct Focus {
  // The half-width of a flat piece in cost; at least the network's tolerance.
  Cost resolution = 0;
  // For each arc: its pieces are true to the cost for 2^depth of its steps.
  Array<std::uint8_t> depth;
  int extra_depth = 0;  // for all arcs
  // An arc whose flow is off its flat piece gets so many pieces where another gets one.
  int fineness = 1;

  // The least difference of marginal cost that the pieces of a quadratic arc tell apart.
  [[nodiscard]] Cost step(const ArcCost& cost) const {
    return std::max({resolution, 2 * cost.quadratic >> cost.places, Cost{1}});
  }
};

class Pieces {
 public:
  // The start keeps the flows of `centre` as far as its potentials allow.
  Pieces(const ConvexNetwork& convex, const Solution& centre, const Focus& focus, Team& team);

  // The flow of each convex arc, from that of its pieces.
  [[nodiscard]] Array<Flow> join(std::span<const Flow> flow, Team& team) const;

  Network network;
  Solution start;

 private:
  Array<Arc> first_;  // the first piece of each arc, and the end
};

}  // namespace pdn

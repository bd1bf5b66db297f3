#pragma once

// Separable quadratic costs. A solve goes through the files of this folder in turn:
//
//   flow_bounds  cuts the bounds down to what an optimum can need.
//   relaxation   finds the best real flow, by the interior point method.
//   pieces       replaces each cost by a few linear pieces around given potentials.
//   ascent       solves such linear networks until one's optimum is that of the true costs.

#include "network/arc_cost.hpp"
#include "network/network.hpp"

namespace pdn {

// A network whose arcs cost c x + q x^2. Every marginal cost is within kMaxCost.
struct ConvexNetwork : Network {
  Array<Cost> quadratic;
  Array<std::uint8_t> places;
  // A solution is optimal if no quadratic arc misses its marginal cost by more, and no linear arc
  // at all.
  Cost tolerance = 0;

  [[nodiscard]] ArcCost cost_of(Arc arc) const { return {cost[arc], quadratic[arc], places[arc]}; }
  // What a unit of flow gains by crossing the arc.
  [[nodiscard]] Cost worth(Arc arc, const Array<Cost>& potential) const {
    return potential[tail[arc]] - potential[head[arc]];
  }
};

}  // namespace pdn

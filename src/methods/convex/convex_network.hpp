#pragma once

// Separable quadratic costs. A solve goes through the files of this folder in turn:
//
//   flow_bounds  cuts the bounds down to what an optimum can need.
//   typical_sizes  measures the flows and marginal costs that tolerances are shares of.
//   relaxation   finds the best real flow, by the interior point method.
//   polish       turns that into an optimum by Newton's method, if the costs have a tolerance.
//   pieces       replaces each cost by a few linear pieces around given potentials.
//   ascent       solves such linear networks until one's optimum is that of the true costs.

#include <algorithm>

#include "network/arc_cost.hpp"
#include "network/network.hpp"
#include "network/problem.hpp"

namespace pdn {

// A network whose arcs cost c x + q x^2. Every marginal cost is within kMaxCost.
struct ConvexNetwork : Network {
  Array<Cost> quadratic;
  Array<std::uint8_t> places;
  // The flow that stands for zero, where a negative lower bound was shifted away. Or empty.
  Array<Flow> origin;
  // A solution is optimal if no quadratic arc misses its marginal cost by more, and no linear arc
  // at all.
  Cost tolerance = 0;
  // A solve lowers that to this share of the typical marginal cost that the flow turns out to pay.
  double precision = 0;
  // What rounding leaves of the flow, or what a typical arc can take within the tolerance.
  double negligible_flow = 0;

  [[nodiscard]] ArcCost cost_of(Arc arc) const { return {cost[arc], quadratic[arc], places[arc]}; }
  // What a unit of flow gains by crossing the arc.
  [[nodiscard]] Cost worth(Arc arc, const Array<Cost>& potential) const {
    return potential[tail[arc]] - potential[head[arc]];
  }
  // By how much the potentials miss the marginal cost of an arc at its flow.
  [[nodiscard]] Cost fault_of(Arc arc, const Solution& solution) const {
    const ArcCost own = cost_of(arc);
    const Cost gain = worth(arc, solution.potential);
    const Flow flow = solution.flow[arc];
    const Int128 too_low = flow > 0 ? own.marginal(flow - 1) - gain : 0;
    const Int128 too_high = flow < capacity[arc] ? gain - own.marginal(flow) : 0;
    return static_cast<Cost>(std::clamp<Int128>(std::max(too_low, too_high), 0, kMaxCost));
  }
  [[nodiscard]] bool is_at_fault(Arc arc, const Solution& solution) const {
    const Flow flow = solution.flow[arc];
    // Most arcs are empty, and no marginal cost is below the linear one.
    if (flow == 0 && worth(arc, solution.potential) <= cost[arc]) return false;
    return fault_of(arc, solution) > (quadratic[arc] != 0 ? tolerance : 0);
  }
};

}  // namespace pdn

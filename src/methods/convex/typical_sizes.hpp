#pragma once

#include <functional>

#include "methods/convex/convex_network.hpp"

namespace pdn {

// Means over a sample of the arcs, weighted by their flows. That of the costs is geometric.
struct TypicalSizes {
  TypicalSizes(const ConvexNetwork& network, const std::function<double(Arc)>& flow_on);

  // Sets the network's tolerance to its precision times the typical cost, or to `most` if that is
  // less, and the flow that is negligible with it.
  void set_tolerance(ConvexNetwork& network, Cost most) const;

  double flow = 1;
  double cost = 1;
  double weight = 1;  // flow over cost or, if less, 1 / 2q
  double volume = 1;  // of all flows together
};

// The two terms of an arc's marginal cost, both taken as positive.
double size_of_cost(const ConvexNetwork& network, Arc arc, double flow);

}  // namespace pdn

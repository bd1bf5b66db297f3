#include "methods/convex/typical_sizes.hpp"

#include <algorithm>
#include <cmath>

namespace pdn {
namespace {

constexpr int kSampledArcs = 4000;

double origin_of(const ConvexNetwork& network, Arc arc) {
  return network.origin.empty() ? 0 : static_cast<double>(network.origin[arc]);
}

}  // namespace

TypicalSizes::TypicalSizes(const ConvexNetwork& network,
                           const std::function<double(Arc)>& flow_on) {
  const int stride = (network.arcs() / kSampledArcs) | 1;
  double flows = 0;
  double squares = 0;
  double paying = 0;
  double octaves = 0;
  double curved = 0;
  double curved_octaves = 0;
  for (Arc arc = 0; arc < network.arcs(); arc += stride) {
    const double x = std::abs(flow_on(arc) - origin_of(network, arc));
    const double size = size_of_cost(network, arc, flow_on(arc));
    flows += x;
    squares += x * x;
    if (network.quadratic[arc] > 0) {
      ++curved;
      curved_octaves += std::ilogb(2 * network.cost_of(arc).q());
    }
    if (!(size >= 1)) continue;
    paying += x;
    octaves += x * std::ilogb(size);
  }
  if (flows > 0) flow = squares / flows;
  if (paying > 0) cost = std::exp2(octaves / paying);
  weight = std::min(flow / cost, curved > 0 ? std::exp2(-curved_octaves / curved) : HUGE_VAL);
  volume = std::max(flows * stride, 1.0);
}

void TypicalSizes::set_tolerance(ConvexNetwork& network, Cost most) const {
  const double tolerance = std::min(static_cast<double>(most), network.precision * cost);
  network.tolerance = static_cast<Cost>(tolerance);
  network.negligible_flow = tolerance * weight + network.nodes();
}

double size_of_cost(const ConvexNetwork& network, Arc arc, double flow) {
  const double curvature = 2 * network.cost_of(arc).q();
  const double origin = origin_of(network, arc);
  return std::abs(static_cast<double>(network.cost[arc]) + curvature * origin) +
         curvature * std::abs(flow - origin);
}

}  // namespace pdn

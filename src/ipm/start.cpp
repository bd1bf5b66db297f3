#include "ipm/start.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <functional>

namespace pdn {
namespace {

// No arc is expected to carry more than this multiple of the largest supply.
constexpr double kReach = 2;
// Each round carries the limits of the nodes one arc further, unless it finds only a few.
constexpr double kFewArcsShare = 0.001;
constexpr int kRounds = 2;

constexpr int kSampledArcs = 8000;

// The geometric mean, to within a factor of two, of the values that are not zero; 1 if all are. It
// is not swayed by a few that stand for "no limit" or "forbidden".
template <class ValueOf>
double typical_size(Arc arcs, const ValueOf& value_of) {
  std::int64_t bits = 0;
  int values = 0;
  for (Arc arc = 0; arc < arcs; arc += (arcs / kSampledArcs) | 1) {
    const auto value = static_cast<std::uint64_t>(value_of(arc));
    bits += static_cast<int>(std::bit_width(value));
    values += static_cast<int>(value != 0);
  }
  return std::exp2(static_cast<double>(bits) / std::max(values, 1));
}

// Negative costs pull flow without any supply.
double typical_pull(const Network& network) {
  return typical_size(network.arcs(),
                      [&](Arc arc) { return network.capacity[arc] & network.cost[arc] >> 63; });
}

// An arc carries no more than can reach its tail, or leave its head.
Array<float> plausible_flows(const Network& network, Team& team) {
  Flow largest = 0;
  for (const Flow supply : network.supply) largest = std::max(largest, std::abs(supply));
  const auto reach =
      static_cast<float>(kReach * std::max(static_cast<double>(largest), typical_pull(network)));
  Array<float> most(network.arcs());
  team.for_each(network.arcs(), [&, reach](Arc arc) {
    most[arc] = std::min(static_cast<float>(network.capacity[arc]), reach);
  });
  std::array<Array<float>, 2> through;  // what can leave each node, and what can reach it
  const auto add_up = [&](int way) {
    through[way].resize(network.nodes());
    for (Node node = 0; node < network.nodes(); ++node) {
      // At least a unit, so that an arc which can carry nothing still has an interior.
      const Flow own = way == 0 ? -network.supply[node] : network.supply[node];
      through[way][node] = static_cast<float>(std::max<Flow>(own, 1));
    }
    const Array<Node>& end = way == 0 ? network.tail : network.head;
    for (Arc arc = 0; arc < network.arcs(); ++arc) through[way][end[arc]] += most[arc];
  };
  for (int round = 0; round < kRounds; ++round) {
    team.run([&](int part) {
      if (part == 0) add_up(0);
      if (part == team.parts() - 1) add_up(1);
    });
    const auto tighten = [&](Range arcs) {
      int halved = 0;
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
        const float limit = std::min(through[1][network.tail[arc]], through[0][network.head[arc]]);
        halved += static_cast<int>(2 * limit < most[arc]);
        most[arc] = std::min(most[arc], limit);
      }
      return halved;
    };
    if (team.reduce(network.arcs(), tighten, std::plus()) < kFewArcsShare * network.arcs()) break;
  }
  return most;
}

}  // namespace

Iterate starting_point(const Network& network, const Context& context) {
  const PhaseTimer timer(context.monitor, context.statistics.step_seconds);
  const Array<float> most = plausible_flows(network, context.team);
  // Every dual slack mu / x starts out as large as a cost. One that was far too small, on a free
  // arc with a large flow, would have to grow while mu falls, and that jams the steps.
  const double least_cost =
      typical_size(network.arcs(), [&](Arc arc) { return std::abs(network.cost[arc]); });
  const double squares = context.team.sum([&](int part) {
    const Range arcs = context.team.share(network.arcs(), part);
    double sum = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const double stake =
          std::max(std::abs(static_cast<double>(network.cost[arc])), least_cost) * most[arc];
      sum += stake * stake;
    }
    return sum;
  });
  const double mu = std::sqrt(squares / network.arcs());
  return {network, Array<double>(network.nodes(), 0), mu, most, context.isa, context.team};
}

}  // namespace pdn

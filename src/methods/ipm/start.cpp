#include "methods/ipm/start.hpp"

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

// Without presolve, every arc has a range of at least this share of a typical one.
constexpr double kLeastRange = 0.01;
// The share of its plausible flow at which an arc's quadratic cost is taken.
constexpr double kTypicalLoad = 0.1;

constexpr int kSampledArcs = 8000;

// The geometric mean, to within a factor of two, of the values that are not zero; 1 if all are. It
// is not swayed by a few that stand for "no limit" or "forbidden".
template <class ValueOf>
double typical_size(Arc arcs, const ValueOf& value_of, int sampled = kSampledArcs) {
  std::int64_t bits = 0;
  int values = 0;
  for (Arc arc = 0; arc < arcs; arc += (arcs / sampled) | 1) {
    const auto value = static_cast<std::uint64_t>(value_of(arc));
    bits += static_cast<int>(std::bit_width(value));
    values += static_cast<int>(value != 0);
  }
  return std::exp2(static_cast<double>(bits) / std::max(values, 1));
}

// Negative costs pull flow without any supply. Then a single one matters, and all arcs are seen.
double typical_pull(const Network& network, bool has_supplies) {
  return typical_size(
      network.arcs(), [&](Arc arc) { return network.capacity[arc] & network.cost[arc] >> 63; },
      has_supplies ? kSampledArcs : INT32_MAX);
}

// An arc carries no more than can reach its tail, or leave its head.
Array<float> plausible_flows(const Network& network, bool is_linear, Team& team) {
  Flow largest = 0;
  for (const Flow supply : network.supply) largest = std::max(largest, std::abs(supply));
  auto carried = static_cast<double>(largest);
  // Where many supplies must share an arc, its quadratic cost sets the scale of the potentials.
  if (!is_linear) carried = std::sqrt(carried * static_cast<double>(total_supply(network)));
  const auto reach =
      static_cast<float>(kReach * std::max(carried, typical_pull(network, largest > 0)));
  Array<float> most(network.arcs());
  team.for_each(network.arcs(), [&, reach](Arc arc) {
    most[arc] = std::min(static_cast<float>(network.capacity[arc]), reach);
  });
  // So that an arc which can carry nothing still has an interior. Its dual starts at mu over that,
  // which matters with quadratic costs, since no presolve has removed such arcs.
  const double least =
      is_linear ? 1 : std::max(1., kLeastRange * typical_size(network.arcs(), [&](Arc arc) {
                                     return most[arc];
                                   }));
  std::array<Array<float>, 2> through;  // what can leave each node, and what can reach it
  const auto add_up = [&](int way) {
    through[way].resize(network.nodes());
    for (Node node = 0; node < network.nodes(); ++node) {
      const Flow own = way == 0 ? -network.supply[node] : network.supply[node];
      through[way][node] = static_cast<float>(std::max(static_cast<double>(own), least));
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

Iterate starting_point(const Network& network, const Context& context,
                       std::span<const double> curvature) {
  const PhaseTimer timer(context.monitor, context.statistics.step_seconds);
  const Array<float> most = plausible_flows(network, curvature.empty(), context.team);
  // Every dual slack mu / x starts out as large as a cost. One that was far too small, on a free
  // arc with a large flow, would have to grow while mu falls, and that jams the steps.
  const double least_cost =
      typical_size(network.arcs(), [&](Arc arc) { return std::abs(network.cost[arc]); });
  const double squares = context.team.sum([&](int part) {
    const Range arcs = context.team.share(network.arcs(), part);
    double sum = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const double cost = std::max(std::abs(static_cast<double>(network.cost[arc])), least_cost);
      const double rise = curvature.empty() ? 0 : kTypicalLoad * curvature[arc] * most[arc];
      const double stake = (cost + rise) * most[arc];
      sum += stake * stake;
    }
    return sum;
  });
  const double mu = std::sqrt(squares / network.arcs());
  return {network,  Array<double>(network.nodes(), 0), mu, most, context.isa, context.team,
          curvature};
}

}  // namespace pdn

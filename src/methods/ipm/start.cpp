#include "methods/ipm/start.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <functional>
#include <utility>

#include "methods/crossover/projection.hpp"
#include "methods/paths/feasible_potentials.hpp"
#include "network/select_arcs.hpp"
#include "support/disjoint_sets.hpp"
#include "support/quantile.hpp"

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
// A mu that is too large by less than this costs less than an iteration.
constexpr double kHarmlessFactor = 30;
// About the work of one iteration.
constexpr int kMostLabelPasses = 12;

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

// What the supplies may send over one arc.
double flow_from_supplies(const Network& network, bool is_linear) {
  Flow largest = 0;
  for (const Flow supply : network.supply) largest = std::max(largest, std::abs(supply));
  const auto carried = static_cast<double>(largest);
  // Where many supplies must share an arc, its quadratic cost sets the scale of the potentials.
  return is_linear ? carried : std::sqrt(carried * static_cast<double>(total_supply(network)));
}

Cost cost_under(const Network& network, const Array<Cost>& potential, Arc arc) {
  return network.cost[arc] - potential[network.tail[arc]] + potential[network.head[arc]];
}

// The Euclidean length of a sample of the reduced costs.
double spread_of_costs(const Network& network, const Array<Cost>& potential) {
  double squares = 0;
  for (Arc arc = 0; arc < network.arcs(); arc += (network.arcs() / kSampledArcs) | 1) {
    squares += std::pow(static_cast<double>(cost_under(network, potential, arc)), 2);
  }
  return std::sqrt(squares);
}

// Zeros, unless the costs are mostly differences of potentials. Then they are those that leave a
// spanning forest no reduced cost. That follows from the arcs' ends alone, so what is left of the
// costs is the same whichever potentials they held.
Array<Cost> hidden_potentials(const Network& network) {
  DisjointSets trees(network.nodes());
  Array<Arc> forest;
  for (Arc arc = 0; arc < network.arcs() && count_of(forest) + 1 < network.nodes(); ++arc) {
    if (trees.join(network.tail[arc], network.head[arc])) forest.push_back(arc);
  }
  const Array<double> origin(network.nodes(), 0);
  Array<Cost> found =
      project_potentials(network, root_forest(network.ends(), forest), origin, 0).whole;
  Array<Cost> zeros(network.nodes(), 0);
  return kHarmlessFactor * spread_of_costs(network, found) < spread_of_costs(network, zeros)
             ? std::move(found)
             : std::move(zeros);
}

// An arc wider than `carried` is as good as unlimited, so the potentials are raised until none has
// a negative reduced cost. If that fails, negative cycles carry more. Returns how much: the lower
// quartile of those capacities, since the narrowest arc of a cycle limits it.
double price_wide_arcs(const Network& network, double carried, Array<Cost>& potential, Team& team) {
  const auto is_wide = [&](Arc arc) {
    return static_cast<double>(network.capacity[arc]) > carried;
  };
  const auto count_negative = [&](Range arcs) {
    int found = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      found += static_cast<int>(is_wide(arc) && cost_under(network, potential, arc) < 0);
    }
    return found;
  };
  if (team.reduce(network.arcs(), count_negative, std::plus()) == 0) return 0;
  const Array<Arc> wide =
      select_arcs(network.arcs(), team, [&](Arc arc) { return int{is_wide(arc)}; });
  if (carried > 0) {
    if (auto feasible = feasible_potentials(network, wide, potential, kMostLabelPasses)) {
      potential = std::move(*feasible);
      return 0;
    }
  }
  Array<Flow> sample;
  for (int i = 0; i < count_of(wide); i += (count_of(wide) / kSampledArcs) | 1) {
    sample.push_back(network.capacity[wide[i]]);
  }
  return static_cast<double>(value_of_rank(std::span(sample), sample.size() / 4));
}

// An arc carries no more than `reach`, or than can reach its tail, or leave its head.
Array<float> plausible_flows(const Network& network, float reach, bool is_linear, Team& team) {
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

// The mu at which every dual slack mu / x starts out as large as a reduced cost. One that was far
// too small, on a free arc with a large flow, would have to grow while mu falls, which jams the
// steps.
double first_mu(const Network& network, const Array<float>& most, std::span<const double> curvature,
                const Array<Cost>& potential, Team& team) {
  const auto size_of_cost = [&](Arc arc) {
    return std::abs(static_cast<double>(cost_under(network, potential, arc)));
  };
  const double least_cost = typical_size(network.arcs(), size_of_cost);
  const double squares = team.sum([&](int part) {
    const Range arcs = team.share(network.arcs(), part);
    double sum = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const double rise = curvature.empty() ? 0 : kTypicalLoad * curvature[arc] * most[arc];
      const double stake = (std::max(size_of_cost(arc), least_cost) + rise) * most[arc];
      sum += stake * stake;
    }
    return sum;
  });
  return std::sqrt(squares / network.arcs());
}

}  // namespace

Iterate starting_point(const Network& network, const Context& context,
                       std::span<const double> curvature) {
  const PhaseTimer timer(context.monitor, context.statistics.step_seconds);
  Team& team = context.team;
  const bool is_linear = curvature.empty();
  Array<Cost> potential = hidden_potentials(network);
  const double carried = flow_from_supplies(network, is_linear);
  const double on_cycles = price_wide_arcs(network, kReach * carried, potential, team);
  const auto reach = static_cast<float>(kReach * std::max({1.0, carried, on_cycles}));
  Array<float> most = plausible_flows(network, reach, is_linear, team);
  const double mu = first_mu(network, most, curvature, potential, team);
  return {network,     Array<double>(potential.begin(), potential.end()),
          mu,          std::move(most),
          context.isa, team,
          curvature};
}

}  // namespace pdn

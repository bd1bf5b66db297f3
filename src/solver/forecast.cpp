#include "solver/forecast.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "methods/paths/first_potentials.hpp"
#include "methods/simplex/pivots.hpp"
#include "network/incidence.hpp"
#include "solver/policy.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

// The constants are fitted to the counted work on the benchmarks' networks, from 2^13 to 2^21 arcs.
constexpr double kInteriorPointPerArc = 350;
constexpr double kInteriorPointPerNode = 2100;
constexpr double kParallelShare = 0.6;  // of the interior point method
constexpr double kPivotsPerNode = 3;
constexpr double kWorkPerPivot = 100;
constexpr double kTreeWorkPerDepth = 8;
// A path in a search forest, for each arc of the network, and a unit that settles near by.
constexpr double kWorkPerFarPath = 0.7;
constexpr double kWorkPerNearPath = 4000;
constexpr double kReachBesideHub = 0.125;

// A hub has this many times the mean degree, and a large one this share of all arcs.
constexpr double kHubDegreeRatio = 16;
constexpr double kLargeHubShare = 0.004;

// What a sample shows of all arcs.
struct ArcSample {
  ArcSample() = default;
  explicit ArcSample(const Network& network) {
    const int count = static_cast<int>(std::sqrt(2.0 * network.arcs()));
    const double weight = static_cast<double>(network.arcs()) / count;
    Random random(1);
    const Array<int> degree = degrees_of(network);
    const double hub_degree = kHubDegreeRatio * 2 * network.arcs() / network.nodes();
    const auto is_hub = [&](Node node) { return degree[node] >= hub_degree; };
    const double large_degree = std::max(hub_degree, kLargeHubShare * network.arcs());
    large_hubs = static_cast<double>(std::count_if(degree.begin(), degree.end(),
                                                   [&](int arcs) { return arcs >= large_degree; }));
    Array<Cost> costs;
    double log_capacity = 0;
    for (int i = 0; i < count; ++i) {
      const auto arc = static_cast<Arc>(random.between(0, network.arcs() - 1));
      const bool is_at_hub = is_hub(network.tail[arc]) || is_hub(network.head[arc]);
      const auto capacity = static_cast<double>(network.capacity[arc]);
      hub_arcs += is_at_hub ? weight : 0;
      priced_arcs += !is_at_hub && network.cost[arc] != 0 ? weight : 0;
      log_capacity += std::log2(capacity);
      costs.push_back(network.cost[arc]);
    }
    typical_capacity = std::exp2(log_capacity / count);
    std::sort(costs.begin(), costs.end());
    distinct_costs = static_cast<double>(std::unique(costs.begin(), costs.end()) - costs.begin());
  }

  double large_hubs = 0;
  double hub_arcs = 0;
  double priced_arcs = 0;  // away from the hubs, where a path may meet any number of them
  double typical_capacity = 1;
  double distinct_costs = 1;
};

struct Imbalance {
  double terminals;
  double units;
};

// What shortest paths start from, once they have filled the arcs of negative reduced cost.
Imbalance first_imbalance(const Network& network, const Array<Cost>& potential) {
  Array<double> excess(network.supply.begin(), network.supply.end());
  for (Arc arc = 0; !potential.empty() && arc < network.arcs(); ++arc) {
    const Cost reduced_cost =
        network.cost[arc] - potential[network.tail[arc]] + potential[network.head[arc]];
    const auto flow = static_cast<double>(network.capacity[arc] & reduced_cost >> 63);
    excess[network.tail[arc]] -= flow;
    excess[network.head[arc]] += flow;
  }
  Imbalance all{};
  for (const double amount : excess) {
    all.terminals += static_cast<int>(amount != 0);
    all.units += std::max(amount, 0.0);
  }
  return all;
}

}  // namespace

Forecast::Forecast(const Network& network, Team& team) {
  const double nodes = network.nodes();
  const double arcs = network.arcs();
  ArcSample sample;
  Imbalance imbalance{};
  team.run([&](int part) {
    if (part == 0) sample = ArcSample(network);
    if (part < team.parts() - 1) return;
    paths_start.potential = first_potentials(network);
    imbalance = first_imbalance(network, paths_start.potential);
  });
  interior_point_in_all = kInteriorPointPerArc * arcs + kInteriorPointPerNode * nodes;
  interior_point = interior_point_in_all * (1 - kParallelShare + kParallelShare / team.parts());

  // A basis is about as deep as the root of the nodes that cannot hang from a hub.
  const double beyond_hubs = std::max(nodes - sample.hub_arcs, 1.0);
  const double depth = std::sqrt(beyond_hubs);
  const double cycles = std::max(arcs - nodes + 1, 1.0);
  simplex = kPivotsPerNode * std::min(nodes, cycles) *
            (kWorkPerPivot + least_block(arcs, nodes) + kTreeWorkPerDepth * depth);

  const auto [terminals, units] = imbalance;
  const double far = kWorkPerFarPath * arcs * (terminals + units / sample.typical_capacity);
  // Each further unit of a terminal has to look farther than the last. One hub is a short cut for
  // all, since it can take any amount, but a path through any other scans all its arcs.
  const double units_each = 2 * units / std::max(terminals, 1.0);
  const double hubs = std::max(sample.large_hubs, 1.0);
  const double reach =
      std::sqrt(nodes / std::max(terminals, 1.0)) * (kReachBesideHub + beyond_hubs / nodes);
  const double near = kWorkPerNearPath * units * units_each * reach * hubs * hubs;
  shortest_paths = std::min(far, near);
  most_for_paths = units * kSearchWork * arcs;
  paths_are_local = near < far;

  const double priced_on_a_path = std::sqrt(nodes) * sample.priced_arcs / arcs;
  primal_dual = kSearchWork * arcs * sample.distinct_costs * (1 + priced_on_a_path);
}

void Forecast::renew_paths_start(const Network& network) {
  if (!paths_start.potential.empty()) paths_start.potential = first_potentials(network);
}

// Steady progress gains twice as much with each doubling. Most methods slow down, so the gains are
// taken to go on growing as they last did, within reason.
double Trend::extend(double work, double share_left) {
  constexpr double kLeastGrowth = 1.2;
  double gain = std::exchange(share_left_, share_left) - share_left;
  // The first sample has all the work behind it, of which the last doubling is half.
  const bool is_first = std::exchange(is_new_, false);
  if (is_first) gain /= 2;
  const double last_gain = std::exchange(gain_, gain);
  const double growth = last_gain > 0 ? std::clamp(gain / last_gain, kLeastGrowth, 2.0) : 2;
  // A single poor spell is not held against it.
  const double next_gain = growth * std::max(gain, (gain + last_gain) / 2);
  if (share_left <= 0) return 0;
  if (next_gain <= 0) return HUGE_VAL;
  const double doublings = std::log(1 + share_left * (growth - 1) / next_gain) / std::log(growth);
  return work * (std::exp2(doublings) - 1);
}

}  // namespace pdn

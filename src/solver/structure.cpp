#include "solver/structure.hpp"

#include <algorithm>
#include <cstdlib>

namespace pdn {
namespace {

// All of these are the points, to a factor of two or so, at which the faster method changes.
constexpr int kTinyArcs = 2000;
constexpr int kDenseArcsPerNode = 32;
constexpr int kMostSimplexNodes = 12000;
constexpr double kTreeLikeArcsPerNode = 1.05;
constexpr int kSmallMeanSupply = 2;
constexpr int kMostNodesPerSupply = 100;
constexpr std::int64_t kFewUnits = 16;
constexpr double kUnitArcShare = 0.25;

}  // namespace

bool is_tiny(const Network& network) { return network.arcs() < kTinyArcs; }

bool is_matching_like(const Network& network) {
  return std::count(network.supply.begin(), network.supply.end(), 0) < network.nodes() / 2;
}

bool needs_few_paths(const Network& network) {
  std::int64_t supplies = 0;
  Int128 total = 0;
  for (const Flow supply : network.supply) {
    supplies += static_cast<int>(supply != 0);
    total += std::abs(supply);
  }
  const bool are_many = supplies * kMostNodesPerSupply >= network.nodes();
  return total <= (are_many ? kSmallMeanSupply * supplies : kFewUnits) &&
         std::none_of(network.cost.begin(), network.cost.end(), [](Cost cost) { return cost < 0; });
}

bool has_many_unit_arcs(const Network& network) {
  return std::count(network.capacity.begin(), network.capacity.end(), 1) >
         kUnitArcShare * network.arcs();
}

bool is_dense(const Network& network) {
  return network.arcs() / kDenseArcsPerNode >= network.nodes();
}

bool suits_simplex(const Network& network) {
  return network.nodes() <= kMostSimplexNodes || is_dense(network) ||
         network.arcs() <= kTreeLikeArcsPerNode * network.nodes();
}

}  // namespace pdn

#include "ipm/crossover.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "exact/projection.hpp"
#include "network/problem.hpp"

namespace pdn {
namespace {

// An arc has settled when the predictor takes all or none of its nearer slack, to this margin...
constexpr double kSettledMargin = 0.15;
// ...and its Theta is this many times below or above that of a typical undecided arc.
constexpr double kThetaWindow = 10;
// Potentials may move by this many times the reduced cost of a typical undecided arc.
constexpr double kRadiusInReducedCosts = 10;
// Enough for a median once one arc in a hundred is undecided.
constexpr int kSampledArcs = 20000;
// Keeps potentials that tend to whole or half numbers, as they often do, clear of rounding.
constexpr double kRoundingOffset = 0.382;

double predicted_fall(const Iterate& iterate, Arc arc) {
  const double x = iterate.x[arc];
  const double s = iterate.s[arc];
  return std::copysign(1.0, x - s) * iterate.predicted_dx[arc] / std::min(x, s);
}

double typical_undecided_theta(const Iterate& iterate) {
  Array<float> thetas;
  const Arc arcs = count_of(iterate.x);
  for (Arc arc = 0; arc < arcs; arc += (arcs / kSampledArcs) | 1) {
    if (std::abs(predicted_fall(iterate, arc) - 0.5) < 0.25) thetas.push_back(iterate.theta[arc]);
  }
  if (thetas.empty()) return 1;
  const auto median = thetas.begin() + count_of(thetas) / 2;
  std::nth_element(thetas.begin(), median, thetas.end());
  return *median;
}

}  // namespace

Guess guess_optimum(const Network& network, const Iterate& iterate, Team& team) {
  const double typical = typical_undecided_theta(iterate);
  Guess guess;
  const double radius = kRadiusInReducedCosts * std::sqrt(iterate.mu() / typical);
  guess.doubts.radius =
      radius < static_cast<double>(kMaxCost) ? 1 + static_cast<Cost>(radius) : kMaxCost;
  guess.doubts.is_open.resize(network.arcs());
  guess.solution.flow = iterate.rounded_flow();
  std::vector<Array<Arc>> free_arcs(team.parts());
  team.run([&](int part) {
    const Range arcs = team.share(network.arcs(), part);
    free_arcs[part].resize(arcs.size());
    Arc* end = free_arcs[part].data();
    Flow* flow = guess.solution.flow.data();
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const double fall = predicted_fall(iterate, arc);
      const double theta = iterate.theta[arc];
      const int is_free =
          int{std::abs(fall) < kSettledMargin} & int{theta > typical * kThetaWindow};
      const int is_bound =
          int{std::abs(1 - fall) < kSettledMargin} & int{theta * kThetaWindow < typical};
      guess.doubts.is_open[arc] = static_cast<std::uint8_t>(1 - is_free - is_bound);
      const Flow bound = network.capacity[arc] & -Flow{iterate.s[arc] < iterate.x[arc]};
      flow[arc] += (bound - flow[arc]) & -Flow{fall > 0.5};
      *end = arc;
      end += is_free;
    }
    free_arcs[part].resize(end - free_arcs[part].data());
  });
  for (int part = 1; part < team.parts(); ++part) {
    free_arcs[0].insert(free_arcs[0].end(), free_arcs[part].begin(), free_arcs[part].end());
  }
  const Endpoints ends = iterate.endpoints();
  guess.doubts.forest =
      root_forest(ends, maximum_spanning_forest(ends, iterate.theta, std::move(free_arcs[0])));
  guess.solution.potential =
      project_potentials(network, guess.doubts.forest, iterate.y, kRoundingOffset).whole;
  return guess;
}

}  // namespace pdn

#include "methods/ipm/partition.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "methods/crossover/projection.hpp"
#include "network/problem.hpp"
#include "network/select_arcs.hpp"
#include "support/quantile.hpp"

namespace pdn {
namespace {

// An arc has settled when the predictor takes all or none of its nearer slack, to this margin...
constexpr double kSettledMargin = 0.15;
// ...and its Theta is this many times below or above that of a typical undecided arc.
constexpr double kThetaWindow = 12;
// Potentials may move by this many times the reduced cost of a typical undecided arc.
constexpr double kRadiusInReducedCosts = 50;
// Times the root of all arcs: enough to meet a few hundred of the undecided ones.
constexpr double kSampleFactor = 60;
constexpr int kMostThetas = 1024;

int sample_stride(const Iterate& iterate) {
  return static_cast<int>(std::sqrt(iterate.x.size()) / kSampleFactor) | 1;
}

// Arcs have settled below `light` and above `heavy`.
struct Window {
  double light;
  double typical;
  double heavy;
};

Window window_of(const Iterate& iterate) {
  std::array<float, kMostThetas> thetas{};
  int found = 0;
  for (Arc arc = 0; arc < count_of(iterate.x); arc += sample_stride(iterate)) {
    if (std::abs(predicted_fall(iterate, arc) - 0.5) < 0.25)
      thetas[found++ % kMostThetas] = iterate.theta[arc];
  }
  if (found == 0) return {HUGE_VAL, 1, 0};
  const double median = median_of(std::span(thetas).first(std::min(found, kMostThetas)));
  return {median / kThetaWindow, median, median * kThetaWindow};
}

// Flags of 0 or 1, since branches on them would be unpredictable.
struct Fate {
  Fate(double fall, double theta, const Window& window)
      : is_free(int{std::abs(fall) < kSettledMargin} & int{theta > window.heavy}),
        is_open(1 - is_free -
                (int{std::abs(1 - fall) < kSettledMargin} & int{theta < window.light})) {}
  int is_free;
  int is_open;
};

}  // namespace

double share_in_doubt(const Iterate& iterate) {
  const Window window = window_of(iterate);
  double open = 0;
  for (Arc arc = 0; arc < count_of(iterate.x); arc += sample_stride(iterate)) {
    open += Fate(predicted_fall(iterate, arc), iterate.theta[arc], window).is_open;
  }
  return open * sample_stride(iterate) / count_of(iterate.x);
}

RoundedIterate round_iterate(const Network& network, const Iterate& iterate, Team& team) {
  const Window window = window_of(iterate);
  RoundedIterate guess;
  const double radius = kRadiusInReducedCosts * std::sqrt(iterate.mu() / window.typical);
  guess.partition.radius =
      radius < static_cast<double>(kMaxCost) ? 1 + static_cast<Cost>(radius) : kMaxCost;
  guess.partition.is_open.resize(network.arcs());
  guess.solution.flow = iterate.rounded_flow();
  Array<Arc> free_arcs = select_arcs(network.arcs(), team, [&, window](Arc arc) {
    const double fall = predicted_fall(iterate, arc);
    const Fate fate(fall, iterate.theta[arc], window);
    const Flow bound = network.capacity[arc] & -Flow{iterate.s[arc] < iterate.x[arc]};
    Flow& flow = guess.solution.flow[arc];
    flow += (bound - flow) & -Flow{fall > 0.5};
    guess.partition.is_open[arc] = static_cast<std::uint8_t>(fate.is_open);
    return fate.is_free;
  });
  guess.partition.forest = heaviest_rooted_forest(iterate.endpoints(), iterate.theta,
                                                  std::move(free_arcs), Precision::kOctave);
  guess.solution.potential =
      project_potentials(network, guess.partition.forest, iterate.y, kRoundingOffset).whole;
  return guess;
}

}  // namespace pdn

#include "solver/entrants.hpp"

#include <algorithm>

#include "methods/paths/assignment.hpp"
#include "methods/paths/primal_dual.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "methods/simplex/simplex.hpp"
#include "network/ordering.hpp"

namespace pdn {
namespace {

// A method gets a trial if its forecast is within this factor of the interior point method's.
constexpr double kForecastMargin = 1.5;
// The simplex gets more benefit of the doubt: its forecast is rougher, and a poor start shows soon.
constexpr double kSimplexMargin = 3.5;
// Shares of the alternative that an entrant may use before it is judged. Paths need one search of
// the network before they ship anything.
constexpr double kSimplexFirstShare = 0.02;
constexpr double kPathsFirstShare = 0.05;
// This much, if it is expected to be this many times as fast as the alternative.
constexpr double kLongPatience = 0.4;
constexpr double kFarAhead = 4;

// From this many nodes on, the tree misses the cache, and a unit of work takes twice as
// long, or three times if neighbours lie far apart.
constexpr double kCachedNodes = 65'000;

double time_per_work_on(const Network& network) {
  return 1 + std::min(network.nodes() / kCachedNodes, 1.0) * (is_scattered(network) ? 2 : 1);
}

// A null start is a cold one.
template <auto Make>
MakeMethod maker(const Network& network, const Solution* start = nullptr) {
  return [&network, start](const Context& context) {
    return Make(network, start != nullptr ? *start : Solution{}, context);
  };
}

// Paths may ship nothing for a long while. That is borne if they are sure to end in time, or are
// expected to be far ahead.
double patience_with_paths(const Forecast& forecast) {
  const double alternative = forecast.interior_point;
  if (forecast.most_for_paths < kForecastMargin * alternative) return forecast.most_for_paths;
  const bool is_far_ahead =
      forecast.paths_are_local && kFarAhead * forecast.shortest_paths < alternative;
  return (is_far_ahead ? kLongPatience : kPathsFirstShare) * alternative;
}

}  // namespace

std::vector<Entrant> cold_entrants(const Network& network, const Forecast& forecast, Team& team) {
  const double alternative = forecast.interior_point;
  const auto is_promising = [&](double work) { return work < kForecastMargin * alternative; };
  const bool is_matching = is_assignment(network, team);
  const double time_per_work = time_per_work_on(network);
  const double simplex = forecast.simplex * time_per_work;
  // A maximum flow shows no progress until it is nearly done, and a rival would only hold it up.
  if (!is_matching && is_promising(forecast.primal_dual) && forecast.primal_dual < simplex) {
    return {{"primal-dual phases", Method::kShortestPaths, maker<make_primal_dual>(network),
             forecast.primal_dual, alternative, 1, Share::kPasses}};
  }
  std::vector<Entrant> entrants;
  if (simplex < kSimplexMargin * alternative) {
    entrants.push_back({"simplex", Method::kSimplex, maker<make_simplex>(network), forecast.simplex,
                        kSimplexFirstShare * alternative, time_per_work});
  }
  const Share share = forecast.paths_are_local ? Share::kSearches : Share::kSetUp;
  const double patience = patience_with_paths(forecast);
  if (is_matching) {
    entrants.push_back({"augmenting paths", Method::kShortestPaths, maker<make_assignment>(network),
                        forecast.shortest_paths, patience, 1, share});
  } else if (forecast.shortest_paths < alternative) {
    // No margin, since the last paths are the longest, and so a failure shows late.
    entrants.push_back({"shortest paths", Method::kShortestPaths,
                        maker<make_shortest_paths>(network, &forecast.paths_start),
                        forecast.shortest_paths, patience, 1, share});
  }
  return entrants;
}

Entrant border_entrant(const Network& network, const Solution& start, const Forecast& forecast) {
  return {"simplex, on the borders of the stretches", Method::kSimplex,
          maker<make_simplex>(network, &start),       forecast.simplex,
          kLongPatience * forecast.interior_point,    time_per_work_on(network)};
}

// Ties are what usually stalls the iterations, so maximum flows are the favourite.
std::vector<Entrant> finishing_entrants(const Network& network, const Solution& start,
                                        double alternative) {
  const double patience = kLongPatience * alternative;
  return {{"primal-dual phases, from the last iterate", Method::kShortestPaths,
           maker<make_primal_dual>(network, &start), 0, patience},
          {"simplex, from the last iterate", Method::kSimplex, maker<make_simplex>(network, &start),
           1, patience}};
}

}  // namespace pdn

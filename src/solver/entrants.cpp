#include "solver/entrants.hpp"

#include <cmath>

#include "methods/paths/assignment.hpp"
#include "methods/paths/primal_dual.hpp"
#include "methods/paths/shortest_paths.hpp"
#include "methods/simplex/simplex.hpp"
#include "solver/policy.hpp"

namespace pdn {
namespace {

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
  if (forecast.most_for_paths < kMargin * alternative) return forecast.most_for_paths;
  const bool is_far_ahead =
      forecast.paths_are_local && kForecastError * forecast.shortest_paths < alternative;
  return (is_far_ahead ? kLongPatience : kFirstShare) * alternative;
}

}  // namespace

std::vector<Entrant> cold_entrants(const Network& network, const Forecast& forecast, Team& team) {
  const double alternative = forecast.interior_point;
  const auto is_promising = [&](double work) { return work < kMargin * alternative; };
  const bool is_matching = is_assignment(network, team);
  // A maximum flow shows no progress until it is nearly done, and a rival would only hold it up.
  if (!is_matching && is_promising(forecast.primal_dual) &&
      forecast.primal_dual < forecast.simplex) {
    return {{"primal-dual phases", Method::kShortestPaths, maker<make_primal_dual>(network),
             forecast.primal_dual, alternative, Share::kPasses}};
  }
  std::vector<Entrant> entrants;
  const bool has_paths = is_matching || forecast.shortest_paths < alternative;
  // Local searches would have to give up their threads for a rival.
  const bool paths_run_alone = has_paths && forecast.paths_are_local &&
                               kForecastError * forecast.shortest_paths < forecast.simplex;
  // The simplex's forecast knows nothing of costs or supplies, and some networks take it no time at
  // all. So it is tried even against that forecast, and judged soon.
  if (has_paths ? is_promising(forecast.simplex) && !paths_run_alone
                : std::isfinite(forecast.simplex)) {
    entrants.push_back({"simplex", Method::kSimplex, maker<make_simplex>(network), forecast.simplex,
                        kFirstShare / 2 * alternative, Share::kSetUp,
                        !is_promising(forecast.simplex)});
  }
  const Share share = forecast.paths_are_local ? Share::kSearches : Share::kSetUp;
  const double patience = patience_with_paths(forecast);
  if (is_matching) {
    entrants.push_back({"augmenting paths", Method::kShortestPaths, maker<make_assignment>(network),
                        forecast.shortest_paths, patience, share});
  } else if (has_paths) {
    // No margin, since the last paths are the longest, and so a failure shows late.
    entrants.push_back({"shortest paths", Method::kShortestPaths,
                        maker<make_shortest_paths>(network, &forecast.paths_start),
                        forecast.shortest_paths, patience, share});
  }
  return entrants;
}

// It has no supply to ship by which to judge it.
Entrant border_entrant(const Network& network, const Solution& start, const Forecast& forecast) {
  return {"simplex, on the borders of the stretches", Method::kSimplex,
          maker<make_simplex>(network, &start), forecast.simplex, forecast.interior_point};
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

#include "solver/by_stretches.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "methods/simplex/simplex.hpp"
#include "presolve/stretches.hpp"
#include "solver/lane.hpp"
#include "solver/policy.hpp"

namespace pdn {
namespace {

// Not if a method of paths is expected to be quick.
bool may_gain(const Network& network, const Forecast& forecast) {
  return std::min(forecast.shortest_paths, forecast.primal_dual) >
         std::min(forecast.simplex, static_cast<double>(kQuickWork * network.arcs()));
}

// Returns the work, which is infinite if `most` was not enough.
double solve_stretch(const Stretches& stretches, int stretch, double most, Solution& whole,
                     const Context& context) {
  const Stretches::Piece piece = stretches.extract(stretch);
  const auto simplex = make_simplex(piece.network, {}, context);
  const Outcome outcome = simplex->solve(static_cast<Work>(most) + 1);
  stretches.insert(piece, outcome.solution, whole);
  return outcome.is_decided() ? static_cast<double>(simplex->work()) : HUGE_VAL;
}

// Each gets twice its share of the alternative. The ends may be unlike the rest, so the first
// stretches, by which the others are judged, come from the middle.
std::optional<Solution> solve_stretches(const Network& network, const Stretches& stretches,
                                        double alternative, const Context& context) {
  Solution whole{filled(network.arcs(), Flow{0}, context.team), Array<Cost>(network.nodes(), 0)};
  const SoloContexts contexts(context);
  const int count = stretches.count();
  const int parts = std::min(context.team.parts(), count);
  for (int first = 0; first < count; first += parts) {
    const double work = context.team.sum([&](int part) {
      if (first + part >= count) return 0.0;
      const int stretch = ((count - parts) / 2 + first + part) % count;
      return solve_stretch(stretches, stretch, 2 * alternative / count, whole, contexts[part]);
    });
    context.monitor.poll();
    if (first > 0) continue;
    context.monitor.log(2, "%d of %d stretches: work %.2e", parts, count, work);
    const double others = work / parts * (count - parts) / parts;
    if (std::isinf(work) || others > kLongPatience * alternative) return {};
  }
  return whole;
}

}  // namespace

std::optional<Solution> start_from_stretches(const Network& network, Forecast& forecast,
                                             const Context& context) {
  if (!may_gain(network, forecast)) return {};
  const std::optional<Stretches> stretches = [&] {
    const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
    return Stretches::of(network, context.team);
  }();
  if (!stretches) return {};
  const PhaseTimer timer(context.monitor, context.statistics.simplex_seconds);
  context.monitor.log(1, "trying: simplex, by stretches");
  std::optional<Solution> start =
      solve_stretches(network, *stretches, forecast.interior_point, context);
  if (!start) forecast.simplex = HUGE_VAL;  // on the whole it could only be slower
  return start;
}

}  // namespace pdn

#include "solver/by_stretches.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "methods/simplex/simplex.hpp"
#include "presolve/stretches.hpp"
#include "solver/lane.hpp"

namespace pdn {
namespace {

// Mending a border may take this share of the work on the two stretches. Beyond that, the optimum
// of the whole has little to do with theirs.
constexpr double kMostMendingShare = 0.5;
// Stretches take about this much for each arc, which a method of paths may well beat.
constexpr double kUsualWork = 200;
// On fewer nodes the simplex stays in the cache as it is, and only deep trees would slow it.
constexpr Node kFewNodes = 16'000;
constexpr double kDeepTreesShare = 0.5;  // of the interior point method's forecast

bool may_gain(const Network& network, const Forecast& forecast) {
  return (network.nodes() > kFewNodes ||
          forecast.simplex > kDeepTreesShare * forecast.interior_point) &&
         std::min(forecast.shortest_paths, forecast.primal_dual) >
             std::min(forecast.simplex, kUsualWork * network.arcs());
}

class ByStretches {
 public:
  ByStretches(const Network& network, const Stretches& stretches, double alternative,
              const Context& context)
      : network_(network),
        stretches_(stretches),
        alternative_(alternative),
        context_(context),
        whole_{filled(network.arcs(), Flow{0}, context.team), Array<Cost>(network.nodes(), 0)},
        work_(stretches.count()) {}

  std::optional<Solution> run() {
    const Range middle{stretches_.count() / 2 - 1, stretches_.count() / 2 + 1};
    if (!solve_side_by_side({middle.begin, middle.begin + 1})) return {};
    const Stretches::Piece pair = stretches_.extract(middle);
    const auto cold = static_cast<double>(work_[middle.begin] + work_[middle.begin + 1]);
    const SoloContext solo(context_);
    const auto mending = make_simplex(pair.network, stretches_.part_of(pair, whole_), solo.get());
    const Work set_up = mending->work();
    const Outcome mended = mending->solve(set_up + static_cast<Work>(kMostMendingShare * cold));
    const auto border = static_cast<double>(mending->work() - set_up);
    context_.monitor.log(2, "two of %d stretches: work %.2e, and %.2e for their border",
                         stretches_.count(), cold, border);
    const double foretold = border * (stretches_.count() - 1);
    const double others = cold / 2 * (stretches_.count() - 2) /
                          std::min(context_.team.parts(), stretches_.count() - 2);
    if (!mended.is_decided() || others + foretold > alternative_) return {};
    stretches_.insert(pair, mended.solution, whole_);
    std::vector<int> rest;
    for (int stretch = 0; stretch < stretches_.count(); ++stretch) {
      if (!middle.holds(stretch)) rest.push_back(stretch);
    }
    solve_side_by_side(rest);
    return std::move(whole_);
  }

 private:
  // Returns whether all ended within twice their shares of the alternative.
  // The others leave a start.
  bool solve_side_by_side(const std::vector<int>& list) {
    const int parts = context_.team.parts();
    const SoloContexts contexts(context_);
    double unfinished = 0;
    for (int first = 0; first < count_of(list); first += parts) {
      unfinished += context_.team.sum([&](int part) {
        return first + part < count_of(list) && !solve_one(list[first + part], contexts[part]) ? 1
                                                                                               : 0;
      });
      context_.monitor.poll();
    }
    return unfinished == 0;
  }

  bool solve_one(int stretch, const Context& context) {
    const Stretches::Piece piece = stretches_.extract({stretch, stretch + 1});
    const double share = static_cast<double>(piece.network.arcs()) / network_.arcs();
    const auto simplex = make_simplex(piece.network, {}, context);
    const Outcome outcome = simplex->solve(1 + static_cast<Work>(2 * share * alternative_));
    work_[stretch] = simplex->work();
    stretches_.insert(piece, outcome.solution, whole_);
    return outcome.is_decided();
  }

  const Network& network_;
  const Stretches& stretches_;
  double alternative_;
  const Context& context_;
  Solution whole_;
  std::vector<Work> work_;  // on each stretch
};

}  // namespace

std::optional<Solution> start_from_stretches(const Network& network, const Forecast& forecast,
                                             const Context& context) {
  if (!may_gain(network, forecast)) return {};
  const std::optional<Stretches> stretches = [&] {
    const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
    return Stretches::of(network, context.team);
  }();
  if (!stretches) return {};
  const PhaseTimer timer(context.monitor, context.statistics.simplex_seconds);
  context.monitor.log(1, "trying: simplex, by stretches");
  return ByStretches(network, *stretches, forecast.interior_point, context).run();
}

}  // namespace pdn

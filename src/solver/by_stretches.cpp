#include "solver/by_stretches.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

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

class ByStretches {
 public:
  ByStretches(const Network& network, const Stretches& stretches, Forecast& forecast,
              const Context& context)
      : network_(network),
        stretches_(stretches),
        forecast_(forecast),
        context_(context),
        whole_{filled(network.arcs(), Flow{0}, context.team), Array<Cost>(network.nodes(), 0)} {}

  std::optional<Solution> run() {
    const int count = stretches_.count();
    const Range middle{count / 2 - 1, count / 2 + 1};
    const double cold = solve_side_by_side({middle.begin, middle.begin + 1});
    const double others = cold / 2 * (count - 2) / std::min(context_.team.parts(), count - 2);
    if (is_stuck_ || others > kLongPatience * forecast_.interior_point) {
      forecast_.simplex = HUGE_VAL;  // on the whole it could only be slower
      return {};
    }
    const double most = (forecast_.interior_point - others) / (count - 1);
    const double border = solve(middle, most, SoloContext(context_).get());
    context_.monitor.log(2, "two of %d stretches: work %.2e, and %.2e for their border", count,
                         cold, border);
    if (is_stuck_) return {};
    std::vector<int> rest;
    for (int stretch = 0; stretch < count; ++stretch) {
      if (!middle.holds(stretch)) rest.push_back(stretch);
    }
    solve_side_by_side(rest);
    return std::move(whole_);
  }

 private:
  // Each gets twice its share of the alternative. Returns the work on all.
  double solve_side_by_side(const std::vector<int>& list) {
    const int parts = context_.team.parts();
    const SoloContexts contexts(context_);
    const double most = 2 * forecast_.interior_point / stretches_.count();
    double work = 0;
    for (int first = 0; first < count_of(list); first += parts) {
      work += context_.team.sum([&](int part) {
        if (first + part >= count_of(list)) return 0.0;
        return solve({list[first + part], list[first + part] + 1}, most, contexts[part]);
      });
      context_.monitor.poll();
    }
    return work;
  }

  // Several stretches start from what their parts have found. Returns the work beyond the set-up.
  double solve(Range group, double most, const Context& context) {
    const Stretches::Piece piece = stretches_.extract(group);
    const auto simplex = make_simplex(
        piece.network, group.size() > 1 ? stretches_.part_of(piece, whole_) : Solution{}, context);
    const Work set_up = group.size() > 1 ? simplex->work() : 0;
    const Outcome outcome = simplex->solve(set_up + static_cast<Work>(most) + 1);
    stretches_.insert(piece, outcome.solution, whole_);
    if (!outcome.is_decided()) is_stuck_ = true;
    return static_cast<double>(simplex->work() - set_up);
  }

  const Network& network_;
  const Stretches& stretches_;
  Forecast& forecast_;
  const Context& context_;
  Solution whole_;
  std::atomic<bool> is_stuck_{false};  // some solve did not end within its work
};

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
  return ByStretches(network, *stretches, forecast, context).run();
}

}  // namespace pdn

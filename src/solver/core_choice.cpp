#include "solver/core_choice.hpp"

#include <algorithm>
#include <utility>

#include "methods/paths/shortest_paths.hpp"
#include "methods/simplex/simplex.hpp"
#include "solver/lane.hpp"
#include "solver/policy.hpp"

namespace pdn {
namespace {

Outcome solve_within(FlowMethod& method, Work most, Budget& budget) {
  method.run(std::min(most, budget.left()));
  budget.spend(method.work());
  return method.take_outcome();
}

}  // namespace

// Shortest paths beat the simplex where the imbalances are small and settle near by, which a short
// trial shows. After one failure, the simplex keeps the job.
CoreSolver make_core_solver(const Context& context) {
  return
      [&context, tries_paths = true](const Network& core, Solution start, Budget& budget) mutable {
        if (tries_paths) {
          const SoloContext solo(context);
          Outcome outcome = solve_within(*make_shortest_paths(core, start, solo.get()),
                                         kQuickWork * (Work{core.arcs()} + 1), budget);
          context.statistics.stop_rule = StopRule::kRepair;
          if (outcome.is_decided()) return outcome;
          tries_paths = false;
        }
        context.statistics.stop_rule = StopRule::kSimplex;
        return solve_within(*make_simplex(core, std::move(start), context), kEndlessWork, budget);
      };
}

}  // namespace pdn

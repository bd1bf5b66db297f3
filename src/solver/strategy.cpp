#include "solver/strategy.hpp"

#include "exact/repair.hpp"

namespace pdn {

Outcome optimise(Presolved& presolved, const Start& start, const Context& context) {
  Effort effort;
  context.statistics.method = Method::kShortestPaths;
  context.statistics.stop_rule = StopRule::kRepair;
  context.monitor.log(1, "shortest paths");
  Outcome outcome =
      repair(presolved.network(), presolved.adopt(start.flow, start.potential, context.team),
             context.team, effort, context.monitor);
  if (outcome.is_decided()) return outcome;
  return repair(presolved.network(), presolved.adopt({}, {}, context.team), context.team, effort,
                context.monitor);
}

}  // namespace pdn

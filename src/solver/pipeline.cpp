#include "solver/pipeline.hpp"

#include <optional>
#include <utility>

#include "presolve/reduction.hpp"
#include "presolve/twin_arcs.hpp"
#include "solver/cold_choice.hpp"
#include "solver/dense_transport.hpp"
#include "solver/single_price.hpp"
#include "solver/warm_choice.hpp"

namespace pdn {
namespace {

template <class Step>
auto timed(const Context& context, const Step& step) {
  const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
  context.monitor.poll();
  return step();
}

Outcome reduce_and_solve(Network network, bool may_reduce, const Context& context) {
  if (context.parameters.algorithm == Algorithm::kAuto && !is_tiny(network)) {
    if (Outcome outcome = solve_as_matrix(network, context); outcome.is_decided()) return outcome;
  }
  const Arc arcs = network.arcs();
  std::optional<Reduction> reduction;
  if (may_reduce) reduction = timed(context, [&] { return Reduction::of(network, context.team); });
  if (!reduction) return solve_cold(network, context);
  // What is left of a network that has shrunk much is cheap to look at again, with fresh counts.
  const bool has_shrunk = network.arcs() < arcs / 2;
  context.monitor.log(1, "presolve: %d nodes and %d arcs are left", network.nodes(),
                      network.arcs());
  Context shifted = context;
  shifted.cost_offset += reduction->cost_offset();
  const bool reduces_again = has_shrunk && !is_tiny(network);
  Outcome outcome = reduce_and_solve(std::move(network), reduces_again, shifted);
  if (outcome.verdict == Verdict::kOptimal) {
    outcome.solution =
        timed(context, [&] { return reduction->restore(outcome.solution, context.team); });
  } else if (outcome.verdict == Verdict::kInfeasible) {
    outcome.cut = reduction->restore_cut(outcome.cut);
  }
  return outcome;
}

Outcome merge_and_solve(Network network, const Context& context) {
  std::optional<TwinArcs> twins =
      timed(context, [&] { return TwinArcs::of(network, context.team); });
  if (!twins) return reduce_and_solve(std::move(network), true, context);
  context.monitor.log(1, "presolve: %d arcs merged into their twins",
                      network.arcs() - twins->network().arcs());
  Outcome outcome = reduce_and_solve(std::move(twins->network()), true, context);
  if (outcome.verdict == Verdict::kOptimal)
    outcome.solution.flow = twins->restore(std::move(outcome.solution.flow));
  return outcome;
}

}  // namespace

Outcome optimise(Network network, Solution start, const Context& context) {
  if (network.arcs() > 0 && (!start.flow.empty() || !start.potential.empty())) {
    Outcome outcome = solve_warm(network, std::move(start), context);
    context.statistics.warm_started = outcome.is_decided();
    if (outcome.is_decided()) return outcome;
    context.monitor.log(1, "the start is too far off: solving cold");
  }
  // The paper's method gets the network as the paper's program did.
  if (is_tiny(network) || context.parameters.algorithm == Algorithm::kClassic)
    return solve_cold(network, context);
  if (context.parameters.algorithm == Algorithm::kAuto) {
    Outcome outcome = solve_as_maximum_flow(network, context);
    if (outcome.is_decided()) return outcome;
  }
  return merge_and_solve(std::move(network), context);
}

}  // namespace pdn

#include "solver/solve.hpp"

#include <algorithm>
#include <array>
#include <cinttypes>
#include <numeric>
#include <utility>

#include "methods/convex/flow_bounds.hpp"
#include "network/audit.hpp"
#include "network/validate.hpp"
#include "presolve/standard_form.hpp"
#include "solver/convex_choice.hpp"
#include "solver/pipeline.hpp"
#include "solver/policy.hpp"
#include "support/thread_count.hpp"

namespace pdn {
namespace {

// Beyond this, the serial parts and the borders between threads take most of the time.
constexpr int kMostThreads = 16;

Int128 imbalance_of(const Problem& problem) {
  return std::accumulate(problem.supply.begin(), problem.supply.end(), Int128{0});
}

// Validates the problem. Empty if it is unbalanced. The form refers to `bounds`.
std::optional<StandardForm> standardise(Problem problem, FlowBounds& bounds,
                                        const Context& context) {
  const PhaseTimer timer(context.monitor, context.statistics.presolve_seconds);
  ArcTraits traits = validate(problem, context.team);
  if (imbalance_of(problem) != 0) return std::nullopt;
  if (!problem.is_linear()) {
    bounds = needed_bounds(problem, context.team);
    problem.lower = bounds.lower;
    problem.upper = bounds.upper;
    traits = validate(problem, context.team);
  }
  return std::make_optional<StandardForm>(problem, traits, context.team);
}

// The outcome for the network of the standard form, not yet checked.
Outcome solve_form(StandardForm& form, const Start& start, const Context& context) {
  context.monitor.poll();
  Solution guess;
  const bool is_linear = form.problem().is_linear();
  if (!start.flow.empty() || !start.potential.empty()) {
    guess = form.adopt(start.flow, start.potential, context.team);
    if (start.flow.empty()) guess.flow.clear();
    if (start.potential.empty()) guess.potential.clear();
  }
  Context shifted = context;
  shifted.cost_offset = form.cost_offset();
  Outcome outcome = is_linear ? optimise(std::move(form.network()), std::move(guess), shifted)
                              : optimise_convex(form, guess, shifted);
  if (!outcome.is_decided()) {
    throw Overflow(NumberKind::kCosts,
                   "the costs along a path add up to potentials beyond the limit of 2^61");
  }
  return outcome;
}

// The cheapest circulation of at most one unit on the unlimited arcs is made of cycles, and one
// of them is negative unless the problem is bounded.
Array<Arc> find_unbounded_cycle(const Problem& problem, const Context& context) {
  OwnedProblem unlimited;
  unlimited.supply.assign(problem.nodes(), 0);
  Array<Arc> origin;
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    if (!is_unlimited_and_linear(problem, arc)) continue;
    if (problem.tail[arc] == problem.head[arc] && problem.cost[arc] < 0) return {arc};
    unlimited.add_arc(problem.tail_of(arc), problem.head_of(arc), 0, 1, problem.cost[arc]);
    origin.push_back(arc);
  }
  FlowBounds unused;
  StandardForm form = standardise(unlimited.view(), unused, context).value();
  Outcome circulation = solve_form(form, {}, context);
  if (circulation.verdict != Verdict::kOptimal) return {};
  const Array<Flow> flow = form.restore(std::move(circulation.solution), context.team).flow;
  Array<Arc> carrying;
  for (Arc arc = 0; arc < count_of(origin); ++arc) {
    if (flow[arc] > 0) carrying.push_back(origin[arc]);
  }
  return negative_cycle_among(problem, carrying);
}

[[noreturn]] void refuse_large_flow() {
  throw Overflow(NumberKind::kAmounts,
                 "an arc would have to carry more than the limit of 2^62 above its lower bound");
}

[[noreturn]] void refuse_large_marginal_cost(const Problem& problem, Arc arc) {
  throw Overflow(NumberKind::kCosts,
                 "arc " + to_text(arc + problem.index_base) +
                     ": its marginal cost c + 2 q x would pass the limit of 2^60");
}

// Only presolve's limit on capacities can make a sound outcome fail the check on the problem.
bool presses_flow_limit(const Problem& problem, const Solution& solution) {
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const Flow flow = solution.flow[arc];
    if (Int128{flow} - problem.lower_of(arc) >= kMaxFlow || flow == kUnlimited - 1) return true;
  }
  return false;
}

// Throws if the cut holds only for the bounds that keep the marginal costs within their limit.
void blame_marginal_costs(const Problem& problem, const Problem& narrowed,
                          const Array<Node>& nodes) {
  Array<char> inside(problem.nodes(), 0);
  for (const Node node : nodes) inside[node] = 1;
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const int leaves = inside[problem.tail_of(arc)] - inside[problem.head_of(arc)];
    const auto bound = [&](const Problem& of) {
      return leaves > 0 ? of.upper_of(arc) : of.lower_of(arc);
    };
    if (leaves != 0 && bound(narrowed) != bound(problem) &&
        presses_cost_limit(problem, arc, bound(narrowed))) {
      refuse_large_marginal_cost(problem, arc);
    }
  }
}

Answer certify_cut(const Problem& problem, const StandardForm& form, const Array<Node>& nodes) {
  std::optional<Cut> cut = violated_cut(problem, nodes);
  if (!cut) {
    blame_marginal_costs(problem, form.problem(), nodes);
    Int128 shipped = 0;
    for (const Flow supply : problem.supply) shipped += std::max<Flow>(supply, 0);
    for (const Flow lower : problem.lower) shipped += lower < 0 ? -lower : lower;
    if (shipped >= kMaxFlow) refuse_large_flow();
    throw Failure(Status::kInternalError, "the proof of infeasibility failed its check");
  }
  Answer answer;
  answer.status = Status::kInfeasible;
  answer.cut = std::move(*cut);
  return answer;
}

// For a feasible flow whose potentials prove nothing.
Answer certify_cycle(const Problem& problem, const Solution& solution, const std::string& fault,
                     const Context& context) {
  Answer answer;
  answer.cycle = find_unbounded_cycle(problem, context);
  if (is_unbounded_cycle(problem, answer.cycle)) {
    answer.status = Status::kUnbounded;
    return answer;
  }
  if (presses_flow_limit(problem, solution)) refuse_large_flow();
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    if (presses_cost_limit(problem, arc, solution.flow[arc]))
      refuse_large_marginal_cost(problem, arc);
  }
  throw Failure(Status::kInternalError, "final check: " + fault);
}

Answer certify_flow(const Problem& problem, const StandardForm& form, Solution solution,
                    const Context& context) {
  const Audit audit = [&] {
    const PhaseTimer timer(context.monitor, context.statistics.verify_seconds);
    solution = form.restore(std::move(solution), context.team);
    return Audit(problem, solution.flow, solution.potential, context.team);
  }();
  if (audit.flow_fault) throw Failure(Status::kInternalError, "final check: " + *audit.flow_fault);
  if (audit.slackness_fault)
    return certify_cycle(problem, solution, *audit.slackness_fault, context);
  if (!audit.cost)
    throw Overflow(NumberKind::kAmounts, "the total cost is beyond the limit of 2^127");
  Answer answer;
  answer.status = Status::kOptimal;
  answer.solution = std::move(solution);
  answer.cost = *audit.cost;
  return answer;
}

Answer decide(const Problem& problem, const Start& start, const Parameters& parameters,
              Monitor& monitor, Statistics& statistics) {
  const int useful = std::min(problem.arcs() / kLeastArcsPerThread, kMostThreads);
  Team team(threads_for(useful, parameters.threads));
  const Context context{parameters, chosen_isa(parameters.simd), team, monitor, statistics};
  FlowBounds bounds;
  std::optional<StandardForm> form = standardise(problem, bounds, context);
  if (!form) {
    Answer unbalanced;
    unbalanced.status = Status::kUnbalanced;
    unbalanced.imbalance = imbalance_of(problem);
    return unbalanced;
  }
  statistics.threads = team.parts();
  monitor.log(1, "problem: %d nodes, %d arcs; threads: %d", problem.nodes(), problem.arcs(),
              team.parts());
  Outcome outcome = solve_form(*form, start, context);
  if (outcome.verdict == Verdict::kOptimal) {
    return certify_flow(problem, *form, std::move(outcome.solution), context);
  }
  return certify_cut(problem, *form, outcome.cut);
}

void log_outcome(Status status, const Statistics& statistics, const Monitor& monitor) {
  constexpr std::array kOutcomes{"optimal", "infeasible", "unbounded", "unbalanced"};
  monitor.log(3,
              "seconds: presolve %.3f, steps %.3f, factor %.3f, pcg %.3f, simplex %.3f, finish "
              "%.3f, check %.3f",
              statistics.presolve_seconds, statistics.step_seconds, statistics.factor_seconds,
              statistics.cg_seconds, statistics.simplex_seconds, statistics.finish_seconds,
              statistics.verify_seconds);
  monitor.log(1, "%s after %" PRId64 " iterations, %" PRId64 " pivots and %" PRId64 " paths",
              kOutcomes.at(static_cast<int>(status)), statistics.iterations, statistics.pivots,
              statistics.repair_paths);
}

}  // namespace

Answer solve(const Problem& problem, const Start& start, const Parameters& parameters,
             Monitor& monitor, Statistics& statistics) {
  const PhaseTimer timer(monitor, statistics.seconds);
  Answer answer = decide(problem, start, parameters, monitor, statistics);
  log_outcome(answer.status, statistics, monitor);
  return answer;
}

}  // namespace pdn

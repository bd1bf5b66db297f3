#include "methods/convex/ascent.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "methods/convex/pieces.hpp"
#include "methods/convex/polish.hpp"
#include "network/problem.hpp"
#include "network/pseudoflow.hpp"
#include "network/select_arcs.hpp"
#include "support/quantile.hpp"

namespace pdn {
namespace {

// The typical fault is the one that this share of the quadratic arcs in use exceed...
constexpr double kTypicalShare = 0.1;
// ...and the next resolution is this many times finer.
constexpr Cost kSharpening = 4;
// A flow that runs onto an outermost piece overshoots, and its fault says little about a close
// start. So the first round's faults are then believed up to this many bits, the next one's to
// twice as many.
constexpr int kFirstBits = 4;
constexpr int kMostBits = 62;
// What the depth of all arcs gains after a round that did not halve the gap.
constexpr int kDeepening = 2;
// A round shrinks a fault by about the fineness, which is raised while that adds few pieces.
constexpr int kMostFineness = 32;
constexpr int kArcsPerFineness = 50;
constexpr int kSpareArcs = 1000;

Array<Arc> arcs_at_fault(const ConvexNetwork& network, const Solution& solution, Team& team) {
  return select_arcs(network.arcs(), team,
                     [&](Arc arc) { return int{network.is_at_fault(arc, solution)}; });
}

// Whether the start's potentials prove the flow optimal too.
bool has_not_risen(const Pieces& pieces, const Array<Flow>& flow) {
  for (Arc piece = 0; piece < pieces.network.arcs(); ++piece) {
    if (flow[piece] != pieces.start.flow[piece] &&
        reduced_cost_of(pieces.network, pieces.start, piece) != 0) {
      return false;
    }
  }
  return true;
}

// About the duality gap: what the arcs at fault could gain by moving their flows.
double gap_of(const ConvexNetwork& network, const Solution& solution, const Array<Arc>& faulty) {
  double gap = 0;
  for (const Arc arc : faulty) {
    const auto fault = static_cast<double>(network.fault_of(arc, solution));
    const auto capacity = static_cast<double>(network.capacity[arc]);
    const double q = network.cost_of(arc).q();
    gap += fault * (4 * q * capacity > fault ? 1 + fault / (4 * q) : capacity);
  }
  return gap;
}

// The resolution and the depths grow by at most `most_bits`.
void refocus(Focus& focus, const ConvexNetwork& network, const Solution& solution,
             const Array<Arc>& faulty, int most_bits) {
  std::size_t in_use = 0;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    in_use += static_cast<int>(network.quadratic[arc] != 0 && solution.flow[arc] != 0 &&
                               solution.flow[arc] != network.capacity[arc]);
  }
  Array<Cost> faults;
  for (const Arc arc : faulty) faults.push_back(network.fault_of(arc, solution));
  const auto rank = static_cast<std::size_t>(kTypicalShare * static_cast<double>(in_use));
  const Cost typical =
      rank < faults.size() ? value_of_rank(std::span(faults), faults.size() - 1 - rank) : 0;
  const Int128 coarsest = Int128{focus.resolution + 1} << most_bits;
  focus.resolution = std::max(static_cast<Cost>(std::min<Int128>(typical / kSharpening, coarsest)),
                              network.tolerance);
  focus.fineness = std::clamp((network.arcs() + kSpareArcs) / kArcsPerFineness / count_of(faulty),
                              1, kMostFineness);
  for (const Arc arc : faulty) {
    const auto steps = static_cast<std::uint64_t>(network.fault_of(arc, solution) /
                                                  focus.step(network.cost_of(arc)));
    const int depth = focus.depth[arc];
    focus.depth[arc] = static_cast<std::uint8_t>(
        std::clamp(static_cast<int>(std::bit_width(steps)), depth, depth + most_bits));
  }
}

}  // namespace

int count_faults(const ConvexNetwork& network, const Solution& solution, Team& team) {
  const Array<Int128> excess = excess_of(network, solution.flow);
  return count_of(arcs_at_fault(network, solution, team)) + network.nodes() -
         static_cast<int>(std::ranges::count(excess, 0));
}

Outcome ascend(const ConvexNetwork& network, Solution start, bool is_close, int most_rounds,
               const PieceSolver& solve_pieces, const Context& context) {
  if (count_faults(network, start, context.team) == 0)
    return {Verdict::kOptimal, std::move(start), {}};
  Solution solution = std::move(start);
  Focus focus{.resolution = network.tolerance,
              .depth = Array<std::uint8_t>(network.arcs(), 0),
              .extra_depth = 1};
  double least_gap = HUGE_VAL;
  double least_error = HUGE_VAL;
  for (int most_bits = is_close ? kFirstBits : kMostBits; most_rounds-- > 0;
       most_bits = std::min(2 * most_bits, kMostBits)) {
    context.monitor.poll();
    const Pieces pieces = [&] {
      const PhaseTimer timer(context.monitor, context.statistics.finish_seconds);
      return Pieces(network, solution, focus, context.team);
    }();
    Outcome outcome = solve_pieces(pieces.network, pieces.start);
    if (outcome.verdict != Verdict::kOptimal) return outcome;
    solution.flow = pieces.join(outcome.solution.flow, context.team);
    if (!has_not_risen(pieces, outcome.solution.flow)) {
      solution.potential = std::move(outcome.solution.potential);
    }
    const Array<Arc> faulty = arcs_at_fault(network, solution, context.team);
    context.monitor.log(2, "pieces: %d at a resolution of %.1e; then %d arcs at fault",
                        pieces.network.arcs(), static_cast<double>(focus.resolution),
                        count_of(faulty));
    if (faulty.empty()) return {Verdict::kOptimal, std::move(solution), {}};
    // The round has put the linear arcs on their sides, and Newton's method may do the rest.
    if (network.tolerance > 0) {
      Polished polished = polish(network, solution, context);
      if (polished.error == 0) return {Verdict::kOptimal, std::move(polished.solution), {}};
      if (polished.has_gained && polished.error < least_error / 2) {
        least_error = polished.error;
        solution = std::move(polished.solution);
        continue;
      }
    }
    // Otherwise the ends of the pieces can hold the potentials back, at one cut after another.
    const double gap = gap_of(network, solution, faulty);
    focus.extra_depth =
        gap > least_gap / 2 ? focus.extra_depth + kDeepening : std::max(focus.extra_depth - 1, 0);
    least_gap = std::min(least_gap, gap);
    refocus(focus, network, solution, faulty, most_bits);
  }
  return {};
}

}  // namespace pdn

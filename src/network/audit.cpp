#include "network/audit.hpp"

#include <algorithm>
#include <vector>

#include "network/select_arcs.hpp"

namespace pdn {
namespace {

std::string arc_name(const Problem& problem, Arc arc) {
  return "arc " + to_text(arc + problem.index_base) + " (" + to_text(problem.tail[arc]) + " -> " +
         to_text(problem.head[arc]) + ")";
}

bool is_outside_bounds(const Problem& problem, Arc arc, Flow flow) {
  return flow < problem.lower_of(arc) || flow > problem.upper_of(arc);
}

// The last unit on an arc must be worth its cost, and the next one not. Returns -1 if the arc
// should carry less, 1 if more, and otherwise 0.
int called_for(const Problem& problem, Arc arc, Flow flow, std::span<const Cost> potential) {
  const ArcCost cost = problem.cost_of(arc);
  const Int128 worth = Int128{potential[problem.tail_of(arc)]} - potential[problem.head_of(arc)];
  const Cost tolerance = cost.is_linear() ? 0 : problem.quadratic.tolerance;
  const Flow upper = problem.upper_of(arc);
  if (flow > problem.lower_of(arc) && cost.marginal(flow - 1) > worth + tolerance) return -1;
  return int{(flow < upper || upper == kUnlimited) && cost.marginal(flow) < worth - tolerance};
}

// The first that is outside its bounds or should carry another flow, or else the end.
Arc first_wrong_arc(const Problem& problem, Range arcs, std::span<const Flow> flow,
                    std::span<const Cost> potential) {
  Arc arc = arcs.begin;
  while (arc < arcs.end && !is_outside_bounds(problem, arc, flow[arc]) &&
         called_for(problem, arc, flow[arc], potential) == 0) {
    ++arc;
  }
  return arc;
}

// The same for linear costs and potentials within their limit, whose reduced costs fit in 64 bits.
Arc first_wrong_linear_arc(const Problem& given, Range arcs, const Flow* flow,
                           const Cost* potential) {
  return given.with_bounds([=, problem = given](auto lower, auto upper) {
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const Cost reduced_cost =
          problem.cost[arc] - potential[problem.tail_of(arc)] + potential[problem.head_of(arc)];
      // Without branches: the signs are unpredictable.
      const Flow most = upper[arc] ^ ((upper[arc] ^ lower[arc]) & -reduced_cost >> 63);
      const Flow least = lower[arc] ^ ((upper[arc] ^ lower[arc]) & reduced_cost >> 63);
      if (flow[arc] < least || flow[arc] > most || least == kUnlimited) return arc;
    }
    return arcs.end;
  });
}

// Returns the first node at which flow is not conserved, or kNone.
Node add_up(const Problem& given, std::span<const Flow> flow, std::optional<Int128>& cost) {
  Array<Int128> shipped(given.nodes(), 0);
  Int128 total = 0;
  bool has_overflowed = false;
  const bool counts_squares = !given.is_linear() && given.quadratic.tolerance == 0;
  for_each_nonzero(flow, [&, problem = given, at = shipped.data()](Arc arc, Int128 amount) {
    at[problem.tail_of(arc)] += amount;
    at[problem.head_of(arc)] -= amount;
    has_overflowed |= __builtin_add_overflow(total, amount * problem.cost[arc], &total);
  });
  for (Arc arc = 0; counts_squares && arc < given.arcs(); ++arc) {
    Int128 term = 0;
    has_overflowed |=
        __builtin_mul_overflow(Int128{flow[arc]} * flow[arc], given.quadratic.q[arc], &term) ||
        __builtin_add_overflow(total, term, &total);
  }
  if (!has_overflowed) cost = total;
  for (Node node = 0; node < given.nodes(); ++node) {
    if (shipped[node] != given.supply[node]) return node;
  }
  return kNone;
}

}  // namespace

// The first part adds up, which takes about as long as a third of the arcs.
Audit::Audit(const Problem& problem, std::span<const Flow> flow, std::span<const Cost> potential,
             Team& team) {
  const auto is_in_range = [](Cost own) { return own >= -kMaxPotential && own <= kMaxPotential; };
  const bool is_plain = problem.is_linear() && std::ranges::all_of(potential, is_in_range);
  const auto border = [&](std::int64_t part) {
    return static_cast<Arc>(problem.arcs() * std::max<std::int64_t>(2 * part - 1, 0) /
                            (2 * team.parts() - 1));
  };
  Node unbalanced = kNone;
  std::vector<Arc> wrong_in(team.parts());
  team.run([&](int part) {
    if (part == 0) unbalanced = add_up(problem, flow, cost);
    const Range arcs{border(part), border(part + 1)};
    const Arc arc = is_plain ? first_wrong_linear_arc(problem, arcs, flow.data(), potential.data())
                             : first_wrong_arc(problem, arcs, flow, potential);
    wrong_in[part] = arc < arcs.end ? arc : problem.arcs();
  });
  const Arc wrong = std::ranges::min(wrong_in);
  for (Arc arc = wrong; arc < problem.arcs() && !flow_fault; ++arc) {
    if (is_outside_bounds(problem, arc, flow[arc]))
      flow_fault = "the flow on " + arc_name(problem, arc) + " is outside its bounds";
  }
  if (!flow_fault && unbalanced != kNone)
    flow_fault = "flow is not conserved at node " + to_text(unbalanced + problem.index_base);
  if (flow_fault || wrong == problem.arcs()) return;
  slackness_fault = "the reduced cost of " + arc_name(problem, wrong) + " calls for " +
                    (called_for(problem, wrong, flow[wrong], potential) < 0 ? "less" : "more") +
                    " flow";
}

}  // namespace pdn

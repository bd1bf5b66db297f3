#include "network/certificates.hpp"

#include <algorithm>
#include <utility>

#include "network/select_arcs.hpp"

namespace pdn {
namespace {

std::string arc_name(const Problem& problem, Arc arc) {
  return "arc " + to_text(arc + problem.index_base) + " (" + to_text(problem.tail[arc]) + " -> " +
         to_text(problem.head[arc]) + ")";
}

// The first arc for which is_wrong(arc, lower, upper) holds, or kNone.
template <class IsWrong>
Arc first_wrong_arc(const Problem& problem, const IsWrong& is_wrong) {
  return problem.with_bounds([is_wrong, arcs = problem.arcs()](auto lower, auto upper) {
    for (Arc arc = 0; arc < arcs; ++arc) {
      if (is_wrong(arc, lower[arc], upper[arc])) return arc;
    }
    return kNone;
  });
}

std::string call_for(const Problem& problem, Arc arc, bool less) {
  return "the reduced cost of " + arc_name(problem, arc) + " calls for " +
         (less ? "less" : "more") + " flow";
}

// The last unit on each arc must be worth its cost, and the next one not.
std::optional<std::string> find_marginal_fault(const Problem& problem, std::span<const Flow> flow,
                                               std::span<const Cost> potential) {
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const ArcCost cost = problem.cost_of(arc);
    const Int128 worth = Int128{potential[problem.tail_of(arc)]} - potential[problem.head_of(arc)];
    const Cost tolerance = cost.is_linear() ? 0 : problem.quadratic.tolerance;
    const Flow x = flow[arc];
    const Flow upper = problem.upper_of(arc);
    if (x > problem.lower_of(arc) && cost.marginal(x - 1) > worth + tolerance) {
      return call_for(problem, arc, true);
    }
    if ((x < upper || upper == kUnlimited) && cost.marginal(x) < worth - tolerance) {
      return call_for(problem, arc, false);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Cut> violated_cut(const Problem& problem, Array<Node> nodes) {
  Cut cut{std::move(nodes)};
  std::sort(cut.nodes.begin(), cut.nodes.end());
  Array<char> inside(problem.nodes(), 0);
  for (const Node node : cut.nodes) {
    if (std::exchange(inside[node], 1) == 0) cut.supply += problem.supply[node];
  }
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const int leaves = inside[problem.tail_of(arc)] - inside[problem.head_of(arc)];
    if (leaves > 0 && problem.upper_of(arc) == kUnlimited) return std::nullopt;
    if (leaves > 0) cut.capacity += problem.upper_of(arc);
    if (leaves < 0) cut.capacity -= problem.lower_of(arc);
  }
  if (cut.supply <= cut.capacity) return std::nullopt;
  return cut;
}

bool is_unbounded_cycle(const Problem& problem, std::span<const Arc> cycle) {
  Int128 cost = 0;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    const Arc arc = cycle[i];
    if (!is_unlimited_and_linear(problem, arc)) return false;
    if (problem.head[arc] != problem.tail[cycle[(i + 1) % cycle.size()]]) return false;
    cost += problem.cost[arc];
  }
  return cost < 0;
}

Array<Arc> negative_cycle_among(const Problem& problem, std::span<const Arc> circulation) {
  // The arcs not yet walked, as a list for each tail.
  Array<int> first(problem.nodes(), kNone);
  Array<int> next(circulation.size());
  for (int i = 0; i < count_of(circulation); ++i) {
    next[i] = std::exchange(first[problem.tail_of(circulation[i])], i);
  }
  Array<int> place_on_walk(problem.nodes(), kNone);
  Array<Arc> walk;
  for (Node start = 0; start < problem.nodes(); ++start) {
    for (Node node = start; first[node] != kNone;) {
      place_on_walk[node] = count_of(walk);
      walk.push_back(circulation[std::exchange(first[node], next[first[node]])]);
      node = problem.head_of(walk.back());
      const int closed_at = place_on_walk[node];
      if (closed_at == kNone) continue;
      const auto cycle = std::span(walk).subspan(closed_at);
      if (is_unbounded_cycle(problem, cycle)) return {cycle.begin(), cycle.end()};
      for (const Arc arc : cycle) place_on_walk[problem.tail_of(arc)] = kNone;
      walk.resize(closed_at);
    }
  }
  return {};
}

std::optional<std::string> find_flow_fault(const Problem& problem, std::span<const Flow> flow) {
  const Arc outside = first_wrong_arc(problem, [flow](Arc arc, Flow lower, Flow upper) {
    return flow[arc] < lower || flow[arc] > upper;
  });
  if (outside != kNone)
    return "the flow on " + arc_name(problem, outside) + " is outside its bounds";
  Array<Int128> shipped(problem.nodes(), 0);
  for_each_nonzero(flow, [problem, at = shipped.data()](Arc arc, Flow amount) {
    at[problem.tail_of(arc)] += amount;
    at[problem.head_of(arc)] -= amount;
  });
  for (Node node = 0; node < problem.nodes(); ++node) {
    if (shipped[node] != problem.supply[node]) {
      return "flow is not conserved at node " + to_text(node + problem.index_base);
    }
  }
  return std::nullopt;
}

std::optional<std::string> find_slackness_fault(const Problem& problem, std::span<const Flow> flow,
                                                std::span<const Cost> potential) {
  if (!problem.is_linear()) return find_marginal_fault(problem, flow, potential);
  const auto reduced_cost = [problem, potential](Arc arc) {
    return Int128{problem.cost[arc]} - potential[problem.tail_of(arc)] +
           potential[problem.head_of(arc)];
  };
  const Arc wrong = first_wrong_arc(problem, [=](Arc arc, Flow lower, Flow upper) {
    const Int128 price = reduced_cost(arc);
    // Without branches: the signs are unpredictable.
    const int can_fall = int{flow[arc] > lower};
    const int can_rise = int{flow[arc] < upper} | int{upper == kUnlimited};
    return ((int{price > 0} & can_fall) | (int{price < 0} & can_rise)) != 0;
  });
  if (wrong == kNone) return std::nullopt;
  return call_for(problem, wrong, reduced_cost(wrong) > 0);
}

std::optional<Int128> total_cost(const Problem& problem, std::span<const Flow> flow) {
  Int128 total = 0;
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    if (__builtin_add_overflow(total, Int128{flow[arc]} * problem.cost[arc], &total)) {
      return std::nullopt;
    }
  }
  for (Arc arc = 0; problem.quadratic.tolerance == 0 && arc < count_of(problem.quadratic.q);
       ++arc) {
    Int128 term = 0;
    if (__builtin_mul_overflow(Int128{flow[arc]} * flow[arc], problem.quadratic.q[arc], &term) ||
        __builtin_add_overflow(total, term, &total)) {
      return std::nullopt;
    }
  }
  return total;
}

}  // namespace pdn

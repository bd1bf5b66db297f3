#include "network/certificates.hpp"

#include <algorithm>
#include <utility>

#include "support/status.hpp"

namespace pdn {
namespace {

std::string arc_name(const Problem& problem, Arc arc) {
  return "arc " + to_text(arc + problem.index_base) + " (" + to_text(problem.tail[arc]) + " -> " +
         to_text(problem.head[arc]) + ")";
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
    if (problem.upper_of(arc) != kUnlimited) return false;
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
  Array<Int128> shipped(problem.nodes(), 0);
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    if (flow[arc] < problem.lower_of(arc) || flow[arc] > problem.upper_of(arc)) {
      return "the flow on " + arc_name(problem, arc) + " is outside its bounds";
    }
    shipped[problem.tail_of(arc)] += flow[arc];
    shipped[problem.head_of(arc)] -= flow[arc];
  }
  for (Node node = 0; node < problem.nodes(); ++node) {
    if (shipped[node] != problem.supply[node]) {
      return "flow is not conserved at node " + to_text(node + problem.index_base);
    }
  }
  return std::nullopt;
}

std::optional<std::string> find_slackness_fault(const Problem& problem, std::span<const Flow> flow,
                                                std::span<const Cost> potential) {
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const Int128 reduced_cost = Int128{problem.cost[arc]} - potential[problem.tail_of(arc)] +
                                potential[problem.head_of(arc)];
    const bool can_fall = flow[arc] > problem.lower_of(arc);
    const bool can_rise = flow[arc] < problem.upper_of(arc) || problem.upper_of(arc) == kUnlimited;
    // Counted rather than branched on: the signs are unpredictable.
    const int faults =
        int{reduced_cost > 0} * int{can_fall} + int{reduced_cost < 0} * int{can_rise};
    if (faults != 0) {
      return "the reduced cost of " + arc_name(problem, arc) + " calls for " +
             (reduced_cost > 0 ? "less" : "more") + " flow";
    }
  }
  return std::nullopt;
}

Int128 total_cost(const Problem& problem, std::span<const Flow> flow) {
  Int128 total = 0;
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    if (__builtin_add_overflow(total, Int128{flow[arc]} * problem.cost[arc], &total)) {
      throw Failure(Status::kOutOfRange, "the total cost is beyond the limit of 2^127");
    }
  }
  return total;
}

}  // namespace pdn

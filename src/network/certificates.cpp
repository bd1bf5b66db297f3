#include "network/certificates.hpp"

#include <algorithm>
#include <utility>

namespace pdn {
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

}  // namespace pdn

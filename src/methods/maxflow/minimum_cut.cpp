#include "methods/maxflow/minimum_cut.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>
#include <vector>

namespace pdn {
namespace {

constexpr int kRunLength = 1024;

// The parts take runs of arcs in turn, as the flow is often all in a few stretches.
// Adds what the arcs take out of each node to `shipped`. Those sums are within the value where the
// flow has no cycles, so one that overflows is a fault too.
bool arcs_agree(const Problem problem, const FlowAndCut& claim, int part, int parts,
                Flow* shipped) {
  const Flow* const flows = claim.flow.data();
  const std::int8_t* const side = claim.side.data();
  std::array<Arc, kRunLength> listed;
  for (Arc first = part * kRunLength; first < problem.arcs(); first += parts * kRunLength) {
    // Most arcs are empty and do not leave the source side. A branch would often guess wrong.
    const Arc end = std::min(first + kRunLength, problem.arcs());
    int count = 0;
    for (Arc arc = first; arc < end; ++arc) {
      listed[count] = arc;
      count += int{flows[arc] != 0} | int{side[problem.tail_of(arc)] > side[problem.head_of(arc)]};
    }
    int faults = 0;
    for (const Arc arc : std::span(listed.data(), count)) {
      const Node tail = problem.tail_of(arc);
      const Node head = problem.head_of(arc);
      const Flow flow = flows[arc];
      const Flow upper = problem.upper[arc];
      faults |= int{flow < 0} | int{flow > upper} | int{side[tail] < side[head]} |
                (int{side[tail] > side[head]} & int{flow != upper});
      faults |= int{__builtin_add_overflow(shipped[tail], flow, &shipped[tail])};
      faults |= int{__builtin_sub_overflow(shipped[head], flow, &shipped[head])};
    }
    if (faults != 0) return false;
  }
  return true;
}

// A supply off the source side, and a demand on it, count in the cut and must be used up.
bool node_agrees(Flow supply, Int128 shipped, bool is_on_source_side) {
  if (supply == 0) return shipped == 0;
  const bool is_in_cut = (supply > 0) != is_on_source_side;
  if (is_in_cut) return shipped == supply && supply != kUnlimited && supply != -kUnlimited;
  return shipped >= std::min<Flow>(supply, 0) && shipped <= std::max<Flow>(supply, 0);
}

}  // namespace

Array<std::int8_t> reach_of_excesses(FlowGraph& graph, std::span<const Int128> excess,
                                     Budget& budget) {
  Array<std::int8_t> is_reached(graph.nodes());
  Array<Node> queue(graph.nodes() + 1);
  int end = 0;
  for (Node node = 0; node < graph.nodes(); ++node) {
    is_reached[node] = static_cast<std::int8_t>(excess[node] > 0);
    queue[end] = node;
    end += int{excess[node] > 0};
  }
  for (int next = 0; next < end; ++next) {
    __builtin_prefetch(graph.data() +
                       graph.edges_of(queue[std::min(next + kQueueFetchAhead, end - 1)]).begin);
    const Range range = graph.edges_of(queue[next]);
    for (const FlowGraph::Edge& edge : std::span(graph.data() + range.begin, range.size())) {
      const int is_new = int{edge.can_send()} & int{is_reached[edge.neighbour()] == 0};
      is_reached[edge.neighbour()] =
          static_cast<std::int8_t>(is_reached[edge.neighbour()] | is_new);
      queue[end] = edge.neighbour();
      end += is_new;
    }
    budget.spend(Work{kWorkPerEdge} * range.size());
  }
  return is_reached;
}

bool proves_maximum(const Problem& problem, const FlowAndCut& claim, Team& team) {
  const int parts = parts_with_tables(team, problem.arcs(), problem.nodes());
  std::vector<Array<Flow>> shipped(parts);
  const auto check_arcs = [&](Range own) {
    const int part = own.begin;
    if (part >= parts) return 0;
    reserve_for_part(shipped[part], problem.nodes(), parts);
    shipped[part].assign(problem.nodes(), 0);
    return int{!arcs_agree(problem, claim, part, parts, shipped[part].data())};
  };
  if (team.reduce(team.parts(), check_arcs, std::plus()) > 0) return false;
  // What the supplies ship; empty after a fault.
  using Total = std::optional<Int128>;
  const auto check_nodes = [&](Range nodes) -> Total {
    Int128 total = 0;
    for (Node node = nodes.begin; node < nodes.end; ++node) {
      Int128 own = 0;
      for (const Array<Flow>& table : shipped) own += table[node];
      if (!node_agrees(problem.supply[node], own, claim.side[node] > 0)) return std::nullopt;
      if (own > 0) total += own;
    }
    return total;
  };
  const auto add = [](Total left, Total right) { return left && right ? *left + *right : Total(); };
  return team.reduce(problem.nodes(), check_nodes, add) == Int128{claim.value};
}

}  // namespace pdn

#include "methods/maxflow/preflow.hpp"

#include <algorithm>
#include <utility>

namespace pdn {

Array<Arc> find_unlimited_path(const Problem& problem) {
  Array<Arc> first(problem.nodes(), kNone);
  Array<Arc> next(problem.arcs());
  for (Arc arc = problem.arcs() - 1; arc >= 0; --arc) {
    if (problem.upper[arc] == kUnlimited)
      next[arc] = std::exchange(first[problem.tail_of(arc)], arc);
  }
  Array<Arc> entry(problem.nodes(), kNone);
  Array<Node> queue;
  for (Node node = 0; node < problem.nodes(); ++node) {
    if (problem.supply[node] == kUnlimited) queue.push_back(node);
  }
  Array<Arc> path;
  for (int served = 0; served < count_of(queue); ++served) {
    Node node = queue[served];
    if (problem.supply[node] == -kUnlimited) {
      for (; entry[node] != kNone; node = problem.tail_of(entry[node])) path.push_back(entry[node]);
      break;
    }
    for (Arc arc = first[node]; arc != kNone; arc = next[arc]) {
      const Node head = problem.head_of(arc);
      if (entry[head] != kNone || problem.supply[head] == kUnlimited) continue;
      entry[head] = arc;
      queue.push_back(head);
    }
  }
  std::reverse(path.begin(), path.end());
  return path;
}

void return_stranded(const Problem& problem, const CarryingArcs& carrying, const Array<Node>& order,
                     std::span<const Allowance> allowances, std::span<Int128> excess,
                     std::span<Flow> flow) {
  const auto take_back = [&](Arc arc, Int128 wanted) {
    if (wanted <= 0) return;
    const auto amount = static_cast<Flow>(std::min<Int128>(wanted, flow[arc]));
    flow[arc] -= amount;
    excess[problem.tail_of(arc)] += amount;
    excess[problem.head_of(arc)] -= amount;
  };
  // A compact mark on the nodes that may have too much spares a look at the others.
  Array<std::uint8_t> is_overfull(problem.nodes());
  for (Node node = 0; node < problem.nodes(); ++node) {
    is_overfull[node] = static_cast<std::uint8_t>(excess[node] > allowances[node].inflow);
  }
  for (const Node node : order) {
    for (const Arc arc : carrying.out_of(node)) {
      const Node head = problem.head_of(arc);
      if (is_overfull[head] == 0) continue;
      take_back(arc, excess[head] - allowances[head].inflow);
      is_overfull[node] = 1;
    }
  }
  std::for_each(order.rbegin(), order.rend(), [&](Node node) {
    if (excess[node] >= 0) return;
    for (const Arc arc : carrying.out_of(node))
      take_back(arc, -excess[node] - allowances[node].outflow);
  });
}

}  // namespace pdn

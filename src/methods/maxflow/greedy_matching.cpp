#include "methods/maxflow/greedy_matching.hpp"

#include <algorithm>

namespace pdn {
namespace {

using Edge = FlowGraph::Edge;

constexpr int kWorkPerGreedyEdge = 6;
constexpr int kRowsFetchedAhead = 4;

class Greedy {
 public:
  Greedy(FlowGraph& graph, std::span<Flow> excess, Team& team)
      : graph_(graph),
        excess_(excess),
        sign_(graph.nodes()),
        partners_(graph.nodes()),
        singles_(graph.nodes() + 1) {
    team.for_each(graph.nodes(), [&](Node node) {
      sign_[node] = static_cast<std::int8_t>(int{excess[node] > 0} - int{excess[node] < 0});
    });
    team.for_each(graph.nodes(), [&](Node node) {
      int partners = 0;
      for (const Edge& edge : edges_of(node)) partners += leads_to_partner(sign_[node], edge);
      partners_[node] = partners;
    });
  }

  void run(Budget& budget) {
    int served = 0;
    for (Node node = 0; node < graph_.nodes(); ++node) list_if(node, int{partners_[node] == 1});
    for (Node next = 0; next < graph_.nodes();) {
      if (served + kRowsFetchedAhead < listed_)
        prefetch<Edge>(edges_of(singles_[served + kRowsFetchedAhead]));
      const Node node = served < listed_ ? singles_[served++] : next++;
      if (sign_[node] == 0 || partners_[node] == 0) continue;
      serve(node);
      budget.spend(Work{kWorkPerGreedyEdge} * graph_.edges_of(node).size());
    }
  }

 private:
  [[nodiscard]] std::span<Edge> edges_of(Node node) const {
    const Range range = graph_.edges_of(node);
    return {graph_.data() + range.begin, graph_.data() + range.end};
  }
  // 1 or 0, for an edge of a node with this sign.
  [[nodiscard]] int leads_to_partner(int sign, const Edge& edge) const {
    return int{sign * sign_[edge.neighbour()] < 0} & int{edge.has_residual(sign > 0)};
  }
  // The partners of a node only get fewer, so it is listed at most once.
  void list_if(Node node, int is_single) {
    singles_[listed_] = node;
    listed_ += is_single;
  }

  void serve(Node node) {
    const int sign = sign_[node] > 0 ? 1 : -1;
    for (Edge& edge : edges_of(node)) {
      if (leads_to_partner(sign, edge) == 0) continue;
      const Node other = edge.neighbour();
      Edge& carrier = sign > 0 ? edge : graph_.data()[edge.twin()];
      const Flow amount =
          std::min({sign * excess_[node], -sign * excess_[other], carrier.residual()});
      graph_.send(carrier, amount);
      if ((excess_[other] += sign * amount) == 0) {
        retire(other);
      } else {
        list_if(other, int{--partners_[other] == 1});
      }
      if ((excess_[node] -= sign * amount) == 0) return retire(node);
    }
  }

  void retire(Node node) {
    for (const Edge& edge : edges_of(node)) {
      const int loses = leads_to_partner(sign_[node], edge);
      list_if(edge.neighbour(), loses & int{(partners_[edge.neighbour()] -= loses) == 1});
    }
    sign_[node] = 0;
  }

  FlowGraph& graph_;
  std::span<Flow> excess_;
  Array<std::int8_t> sign_;  // of the excess
  Array<int> partners_;
  Array<Node> singles_;
  int listed_ = 0;
};

}  // namespace

void match_greedily(FlowGraph& graph, std::span<Flow> excess, Team& team, Budget& budget) {
  Greedy(graph, excess, team).run(budget);
}

}  // namespace pdn

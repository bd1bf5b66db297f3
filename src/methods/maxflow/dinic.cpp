#include "methods/maxflow/dinic.hpp"

#include <algorithm>
#include <utility>

#include "methods/maxflow/flow_graph.hpp"

namespace pdn {
namespace {

constexpr int kWorkPerLevelEdge = 3;

// Travellers are the nodes whose excess has the sign of the phase, and goals those of the other.
class Dinic {
 public:
  Dinic(FlowGraph& graph, Array<Int128>& excess, Budget& budget)
      : graph_(graph),
        edges_(graph.data()),
        excess_(excess),
        budget_(budget),
        layer_(graph.nodes()),
        current_(graph.nodes()) {}

  Array<Node> run() {
    while (build_layers()) {
      for (auto node = queue_.rbegin(); node != queue_.rend(); ++node) drain(*node);
      sign_ = -sign_;
    }
    Array<Node> cut;
    for (Node node = 0; node < graph_.nodes() && !queue_.empty(); ++node) {
      if ((layer_[node] == kUnreached) == (sign_ > 0)) cut.push_back(node);
    }
    return cut;
  }

 private:
  static constexpr int kUnreached = -2;
  static constexpr int kDeadEnd = -3;

  [[nodiscard]] Int128 load(Node node) const { return sign_ * excess_[node]; }
  // The edge whose flow rises as a traveller crosses this one.
  [[nodiscard]] FlowGraph::Edge& carrier(int edge) const {
    return edges_[sign_ > 0 ? edge : edges_[edge].twin()];
  }

  // Returns whether a traveller can reach a goal.
  bool build_layers() {
    queue_.clear();
    int travellers = 0;
    for (Node node = 0; node < graph_.nodes(); ++node) {
      layer_[node] = load(node) < 0 ? 0 : kUnreached;
      current_[node] = graph_.edges_of(node).begin;
      if (load(node) < 0) queue_.push_back(node);
      travellers += static_cast<int>(load(node) > 0);
    }
    budget_.spend(Work{kWorkPerLevelEdge} * graph_.nodes());
    int met = 0;
    for (int next = 0; next < count_of(queue_) && met < travellers; ++next) {
      const Node node = queue_[next];
      met += static_cast<int>(load(node) > 0);
      const Range range = graph_.edges_of(node);
      for (const FlowGraph::Edge& edge : std::span(edges_ + range.begin, range.size())) {
        if (!edge.has_residual(sign_ < 0) || layer_[edge.neighbour()] != kUnreached) continue;
        layer_[edge.neighbour()] = layer_[node] + 1;
        queue_.push_back(edge.neighbour());
      }
      budget_.spend(Work{kWorkPerLevelEdge} * range.size());
    }
    return met > 0;
  }

  void drain(Node start) {
    path_.clear();
    Node node = start;
    while (load(start) > 0) {
      if (node != start && excess_[node] != 0) {
        augment(start, node);
      } else if (advance(node)) {
        path_.push_back(current_[node]);
      } else {
        layer_[node] = kDeadEnd;
        if (node == start) return;
        path_.pop_back();
      }
      node = path_.empty() ? start : edges_[path_.back()].neighbour();
    }
  }

  // Moves the node's current edge to one that leads a layer down.
  bool advance(Node node) {
    const int end = graph_.edges_of(node).end;
    int edge = current_[node];
    while (edge < end && (layer_[edges_[edge].neighbour()] != layer_[node] - 1 ||
                          !edges_[edge].has_residual(sign_ > 0))) {
      ++edge;
    }
    budget_.spend(Work{kWorkPerLevelEdge} * (2 + edge - std::exchange(current_[node], edge)));
    return edge < end;
  }

  // Cuts the path back to before its first full edge.
  void augment(Node start, Node end) {
    Int128 most = load(end) < 0 ? std::min(load(start), -load(end)) : load(start);
    for (const int edge : path_) most = std::min<Int128>(most, carrier(edge).residual());
    const auto amount = static_cast<Flow>(most);
    for (const int edge : path_) graph_.send(carrier(edge), amount);
    excess_[start] -= sign_ * most;
    excess_[end] += sign_ * most;
    budget_.spend(Work{kWorkPerLevelEdge} * 2 * count_of(path_));
    const auto is_full = [&](int edge) { return carrier(edge).residual() == 0; };
    path_.erase(std::find_if(path_.begin(), path_.end(), is_full), path_.end());
  }

  FlowGraph& graph_;
  FlowGraph::Edge* edges_;
  Array<Int128>& excess_;
  Budget& budget_;
  int sign_ = 1;
  Array<int> layer_;
  Array<int> current_;
  Array<Node> queue_;
  Array<int> path_;
};

}  // namespace

Array<Node> run_dinic(Pseudoflow& pseudoflow, const Array<Arc>* arcs, Team& team, Budget& budget) {
  if (pseudoflow.unbalanced_nodes() == 0) return {};
  FlowGraph graph(pseudoflow.network, pseudoflow.solution.flow, arcs, team, budget);
  Array<Node> cut = Dinic(graph, pseudoflow.excess, budget).run();
  graph.write_flows(pseudoflow.solution.flow, team);
  return cut;
}

}  // namespace pdn

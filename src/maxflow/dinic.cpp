#include "maxflow/dinic.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/buckets.hpp"

namespace pdn {
namespace {

// Each phase layers the nodes by their distance to a deficit and sends a blocking flow down the
// layers. The farthest excess goes first and stops at any other excess on its way, so that many
// small supplies travel a long path as one.
class Dinic {
 public:
  Dinic(Pseudoflow& pseudoflow, std::span<const Arc> arcs, Effort& effort, Monitor& monitor)
      : pseudoflow_(pseudoflow),
        excess_(pseudoflow.excess),
        arcs_(arcs),
        effort_(effort),
        monitor_(monitor),
        layer_(pseudoflow.network.nodes(), kUnreached),
        current_(layer_.size()),
        queue_(layer_.size() + 1) {
    build_residual_graph();
  }

  Array<Node> run() {
    for (Node node = 0; node < count_of(layer_); ++node) {
      if (excess_[node] > 0) sources_.push_back(node);
      if (excess_[node] < 0) sinks_.push_back(node);
    }
    int stranded = 0;
    // Only the layers of a phase that finds no path show what is cut off.
    bool is_maximal = false;
    while (!effort_.is_spent()) {
      stranded += build_layers();
      is_maximal = sources_.empty();
      if (is_maximal) break;
      for (auto source = sources_.rbegin(); source != sources_.rend(); ++source) drain(*source);
      std::erase_if(sources_, [&](Node node) { return excess_[node] == 0; });
      std::erase_if(sinks_, [&](Node node) { return excess_[node] == 0; });
      if (sources_.empty() && stranded == 0) break;
    }
    for (int i = 0; i < count_of(arcs_); ++i) {
      pseudoflow_.solution.flow[arcs_[i]] = residual_[edges_[forward_edge_[i]].twin];
    }
    Array<Node> cut_off;
    if (stranded == 0 || !is_maximal) return cut_off;
    for (Node node = 0; node < count_of(layer_); ++node) {
      if (layer_[node] == kUnreached) cut_off.push_back(node);
    }
    return cut_off;
  }

 private:
  static constexpr int kUnreached = -2;
  static constexpr int kDeadEnd = -3;

  struct Edge {
    Node to;
    int twin;
  };

  void build_residual_graph() {
    const Network& network = pseudoflow_.network;
    edges_.resize(2 * arcs_.size());
    residual_.resize(edges_.size());
    twin_is_open_.resize(edges_.size());
    forward_edge_.resize(arcs_.size());
    Team alone(1);
    first_ = sort_into_buckets(
        alone, count_of(arcs_), network.nodes(),
        [&](int i, auto take) {
          take(network.tail[arcs_[i]]);
          take(network.head[arcs_[i]]);
        },
        [&](int i, auto take) {
          const Arc arc = arcs_[i];
          const int forward = forward_edge_[i] = take(network.tail[arc]);
          const int backward = take(network.head[arc]);
          edges_[forward] = {network.head[arc], backward};
          edges_[backward] = {network.tail[arc], forward};
          residual_[forward] = network.capacity[arc];
          residual_[backward] = 0;
          send(forward, pseudoflow_.solution.flow[arc]);
        });
    count_scans(count_of(edges_) + std::int64_t{network.nodes()});
  }

  void send(int edge, Flow amount) {
    const int twin = edges_[edge].twin;
    twin_is_open_[twin] = static_cast<std::int16_t>((residual_[edge] -= amount) > 0);
    twin_is_open_[edge] = static_cast<std::int16_t>((residual_[twin] += amount) > 0);
  }

  // Leaves the sources that can reach a sink, nearest first, and returns how many cannot.
  int build_layers() {
    for (int i = 0; i < reached_; ++i) layer_[queue_[i]] = kUnreached;
    int end = 0;
    for (const Node sink : sinks_) {
      layer_[sink] = 0;
      queue_[end++] = sink;
    }
    const int wanted = count_of(sources_);
    sources_.clear();
    std::int64_t scans = 0;
    for (int next = 0; next < end; ++next) {
      const Node node = queue_[next];
      current_[node] = first_[node];
      if (excess_[node] > 0) sources_.push_back(node);
      if (wanted > 0 && count_of(sources_) == wanted) break;
      const int farther = layer_[node] + 1;
      for (int edge = first_[node]; edge < first_[node + 1]; ++edge) {
        const Node neighbour = edges_[edge].to;
        const int is_new = static_cast<int>(layer_[neighbour] == kUnreached) & twin_is_open_[edge];
        layer_[neighbour] += is_new * (farther - kUnreached);
        queue_[end] = neighbour;
        end += is_new;
      }
      scans += first_[node + 1] - first_[node];
    }
    reached_ = end;
    count_scans(scans);
    return wanted - count_of(sources_);
  }

  void drain(Node source) {
    path_.clear();
    Node node = source;
    while (excess_[source] > 0) {
      if (node != source && excess_[node] != 0) {
        node = augment(source, node);
      } else if (advance(node)) {
        path_.push_back(current_[node]);
        node = edges_[current_[node]].to;
      } else {
        layer_[node] = kDeadEnd;
        if (node == source) return;
        path_.pop_back();
        node = path_.empty() ? source : edges_[path_.back()].to;
      }
    }
  }

  // Moves the node's current edge to one that leads a layer down.
  bool advance(Node node) {
    const int nearer = layer_[node] - 1;
    int edge = current_[node];
    const int end = first_[node + 1];
    while (edge < end && (layer_[edges_[edge].to] != nearer || residual_[edge] == 0)) ++edge;
    count_scans(1 + edge - current_[node]);
    current_[node] = edge;
    return edge < end;
  }

  // Returns the node where the path now ends: before its first full edge.
  Node augment(Node source, Node end) {
    Int128 most = excess_[end] < 0 ? std::min(excess_[source], -excess_[end]) : excess_[source];
    for (const int edge : path_) most = std::min<Int128>(most, residual_[edge]);
    const auto amount = static_cast<Flow>(most);
    for (const int edge : path_) send(edge, amount);
    excess_[source] -= amount;
    excess_[end] += amount;
    ++effort_.paths;
    count_scans(count_of(path_));
    const auto is_full = [&](int edge) { return residual_[edge] == 0; };
    path_.erase(std::find_if(path_.begin(), path_.end(), is_full), path_.end());
    return path_.empty() ? source : edges_[path_.back()].to;
  }

  void count_scans(std::int64_t scans) {
    effort_.scans += scans;
    monitor_.tick(scans);
  }

  Pseudoflow& pseudoflow_;
  Array<Int128>& excess_;
  std::span<const Arc> arcs_;
  Effort& effort_;
  Monitor& monitor_;
  Array<int> first_;
  Array<Edge> edges_;
  Array<Flow> residual_;
  Array<std::int16_t> twin_is_open_;  // not char, which would alias every other array
  Array<int> forward_edge_;
  Array<int> layer_;
  Array<int> current_;
  Array<Node> queue_;
  int reached_ = 0;
  Array<Node> sources_;
  Array<Node> sinks_;
  Array<int> path_;
};

}  // namespace

Array<Node> route_maximum_flow(Pseudoflow& pseudoflow, std::span<const Arc> arcs, Effort& effort,
                               Monitor& monitor) {
  if (pseudoflow.unbalanced_nodes() == 0) return {};
  return Dinic(pseudoflow, arcs, effort, monitor).run();
}

Outcome find_feasible_flow(const Network& network, Array<Flow> flow, Effort& effort,
                           Monitor& monitor) {
  Pseudoflow pseudoflow(network, {std::move(flow), Array<Cost>(network.nodes(), 0)});
  Array<Arc> arcs(network.arcs());
  std::iota(arcs.begin(), arcs.end(), 0);
  Array<Node> cut = route_maximum_flow(pseudoflow, arcs, effort, monitor);
  if (pseudoflow.unbalanced_nodes() == 0) return {std::move(pseudoflow.solution), {}};
  return {std::nullopt, std::move(cut)};
}

}  // namespace pdn

#include "laplacian/edge_graph.hpp"

#include <algorithm>

namespace pdn {
namespace {

Node low_end(const Endpoints& arcs, Arc arc) { return std::min(arcs.tail[arc], arcs.head[arc]); }
Node high_end(const Endpoints& arcs, Arc arc) { return std::max(arcs.tail[arc], arcs.head[arc]); }

}  // namespace

EdgeGraph::EdgeGraph(const Endpoints& arcs, Team& team)
    : parts_(team.parts()), edge_of_arc_(arcs.arcs()) {
  divide(arcs, team);
  team.run([&](int index) {
    Part& part = parts_[index];
    Array<int> latest_edge_to(arcs.nodes, kNone);
    int edges = 0;
    int first_of_node = 0;
    Node node = kNone;
    for (Arc arc = part.arcs.begin; arc < part.arcs.end; ++arc) {
      first_of_node = low_end(arcs, arc) != node ? edges : first_of_node;
      node = low_end(arcs, arc);
      int& edge = latest_edge_to[high_end(arcs, arc)];
      const bool is_new = edge < first_of_node;
      edge_of_arc_[arc] = edge = is_new ? edges : edge;
      edges += static_cast<int>(is_new);
    }
    part.edges.end = edges;
  });
  int edges = 0;
  for (Part& part : parts_) {
    part.edges = {edges, edges + part.edges.end};
    edges = part.edges.end;
  }
  low.resize(edges);
  high.resize(edges);
  weight.resize(edges);
  team.run([&](int index) {
    const Part part = parts_[index];
    for (Arc arc = part.arcs.begin; arc < part.arcs.end; ++arc) {
      low[part.edges.begin + edge_of_arc_[arc]] = low_end(arcs, arc);
      high[part.edges.begin + edge_of_arc_[arc]] = high_end(arcs, arc);
    }
  });
}

// Equal shares of the arcs, each rounded up to whole nodes.
void EdgeGraph::divide(const Endpoints& arcs, const Team& team) {
  Node node = 0;
  Arc arc = 0;
  for (int index = 0; index < team.parts(); ++index) {
    Arc end = std::max(arc, team.share(arcs.arcs(), index).end);
    while (end > 0 && end < arcs.arcs() && low_end(arcs, end) == low_end(arcs, end - 1)) ++end;
    const Node end_node = end < arcs.arcs() ? low_end(arcs, end) : arcs.nodes;
    parts_[index] = {{node, end_node}, {arc, end}, {}};
    node = end_node;
    arc = end;
  }
}

void EdgeGraph::set_weights(std::span<const float> arc_weight, Team& team) {
  team.run([&](int index) {
    const Part part = parts_[index];
    float* sum = weight.data() + part.edges.begin;
    std::fill_n(sum, part.edges.size(), 0.0F);
    for (Arc arc = part.arcs.begin; arc < part.arcs.end; ++arc) {
      sum[edge_of_arc_[arc]] += arc_weight[arc];
    }
  });
}

}  // namespace pdn

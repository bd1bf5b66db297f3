#include "methods/laplacian/edge_graph.hpp"

#include <algorithm>
#include <cassert>

namespace pdn {
namespace {

// Merging costs a pass and two arrays, which pays only if at most this share is left.
constexpr double kMergedShare = 0.97;

Node low_end(const Endpoints& arcs, Arc arc) { return std::min(arcs.tail[arc], arcs.head[arc]); }
Node high_end(const Endpoints& arcs, Arc arc) { return std::max(arcs.tail[arc], arcs.head[arc]); }

}  // namespace

EdgeGraph::EdgeGraph(const Endpoints& arcs, Team& team)
    : parts_(team.parts()), edge_of_arc_(arcs.arcs()) {
  divide(arcs, team);
  const int tables = parts_with_tables(team, arcs.arcs(), arcs.nodes);
  const double distinct = team.sum([&](int table) {
    if (table >= tables) return 0;
    Array<int> latest_edge_to;
    reserve_for_part(latest_edge_to, arcs.nodes, tables);
    int edges = 0;
    for (int part = table; part < team.parts(); part += tables) {
      edges += parts_[part].edges.end = number_edges(arcs, parts_[part].arcs, latest_edge_to);
    }
    return edges;
  });
  const bool merges = distinct < kMergedShare * arcs.arcs();
  int edges = 0;
  for (Part& part : parts_) {
    part.edges = merges ? Range{edges, edges + part.edges.end} : part.arcs;
    edges = part.edges.end;
  }
  if (!merges) edge_of_arc_ = Array<int>();
  sums_.resize(merges ? edges : 0);
  low.resize(edges);
  high.resize(edges);
  team.run([&](int index) {
    const Part part = parts_[index];
    for (Arc arc = part.arcs.begin; arc < part.arcs.end; ++arc) {
      const int edge = merges ? part.edges.begin + edge_of_arc_[arc] : arc;
      low[edge] = low_end(arcs, arc);
      high[edge] = high_end(arcs, arc);
    }
  });
}

// Returns how many there are. The last argument is scratch space.
int EdgeGraph::number_edges(const Endpoints& arcs, Range range, Array<int>& latest_edge_to) {
  latest_edge_to.assign(arcs.nodes, kNone);
  int edges = 0;
  int first_of_node = 0;
  Node node = kNone;
  for (Arc arc = range.begin; arc < range.end; ++arc) {
    assert(low_end(arcs, arc) >= node && low_end(arcs, arc) < high_end(arcs, arc));
    first_of_node = low_end(arcs, arc) != node ? edges : first_of_node;
    node = low_end(arcs, arc);
    int& edge = latest_edge_to[high_end(arcs, arc)];
    const bool is_new = edge < first_of_node;
    edge_of_arc_[arc] = edge = is_new ? edges : edge;
    edges += static_cast<int>(is_new);
  }
  return edges;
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
  assert(count_of(arc_weight) == parts_.back().arcs.end);
  weight = sums_.empty() ? arc_weight : sums_;
  if (sums_.empty()) return;
  team.run([&](int index) {
    const Part part = parts_[index];
    float* sum = sums_.data() + part.edges.begin;
    std::fill_n(sum, part.edges.size(), 0.0F);
    for (Arc arc = part.arcs.begin; arc < part.arcs.end; ++arc) {
      sum[edge_of_arc_[arc]] += arc_weight[arc];
    }
  });
}

}  // namespace pdn

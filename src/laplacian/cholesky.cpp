#include "laplacian/cholesky.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "laplacian/sparsifier.hpp"

namespace pdn {
namespace {

// An edge matters to a node when it makes up this share of the node's diagonal.
constexpr double kStrongShare = 0.4;
// Fill beyond this mean degree costs more than the steps that it saves.
constexpr double kMostMeanDegree = 26;
// The same for expanders, which have the diagonal to fall back on.
constexpr double kMostStrongMeanDegree = 5;
// After each part's ghosts come its spare node and a gap, so that parts share no cache line.
constexpr int kGhostGap = 16;
constexpr int kBlock = 512;

}  // namespace

CholeskyPreconditioner::CholeskyPreconditioner(LaplacianMatrix& matrix, std::uint64_t seed)
    : matrix_(matrix),
      graph_(matrix.graph()),
      team_(matrix.team()),
      random_(seed),
      far_end_(graph_.edges()),
      ghost_ranges_(create_ghosts()),
      state_(graph_.nodes() + count_of(ghost_origin_)),
      borders_(matrix.kernels(), state_, ghost_ranges_.back().end),
      is_border_(graph_.nodes(), 0),
      solution_(state_.degree.size()) {
  for (int part = 0; part < team_.parts(); ++part) {
    parts_.emplace_back(matrix.kernels(), state_, ghost_ranges_[part])
        .elimination.reserve(graph_.nodes_of(part).size(), graph_.edges_of(part).size());
  }
  borders_.reserve(graph_.nodes(), graph_.nodes());
}

std::vector<Range> CholeskyPreconditioner::create_ghosts() {
  std::vector<Range> ranges;
  Array<Node> ghost_of(graph_.nodes());
  ghost_origin_.assign(kGhostGap, kNone);
  for (int part = 0; part < team_.parts(); ++part) {
    const Range edges = graph_.edges_of(part);
    const Range own = graph_.nodes_of(part);
    const auto next_ghost = [&] { return graph_.nodes() + count_of(ghost_origin_); };
    const Node first_ghost = next_ghost();
    std::fill(ghost_of.begin() + own.begin, ghost_of.end(), kNone);
    for (int edge = edges.begin; edge < edges.end; ++edge) ghost_of[graph_.high[edge]] = 0;
    std::iota(ghost_of.begin() + own.begin, ghost_of.begin() + own.end, own.begin);
    for (Node node = own.end; node < graph_.nodes(); ++node) {
      if (ghost_of[node] == kNone) continue;
      ghost_of[node] = next_ghost();
      ghost_origin_.push_back(node);
    }
    for (int edge = edges.begin; edge < edges.end; ++edge) {
      far_end_[edge] = ghost_of[graph_.high[edge]];
    }
    ranges.push_back({first_ghost, next_ghost()});
    ghost_origin_.insert(ghost_origin_.end(), kGhostGap, kNone);
  }
  return ranges;
}

void CholeskyPreconditioner::factor_spanning_forest() {
  forest_.resize(graph_.edges());
  std::iota(forest_.begin(), forest_.end(), 0);
  forest_finder_.keep_heaviest({graph_.nodes(), graph_.low, graph_.high}, graph_.weight, forest_,
                               Precision::kExact);
  is_in_forest_.assign(graph_.edges(), 0);
  for (const int edge : forest_) is_in_forest_[edge] = 1;
  state_.has_ground = false;
  team_.run([&](int part) {
    collect_edges(part, [&](int edge) { return is_in_forest_[edge] != 0; });
    count_degrees(part);
  });
  // Leaves and nodes on paths leave no clique to sample.
  eliminate({2, kMostMeanDegree, false});
}

void CholeskyPreconditioner::factor_without_light_edges(int octaves) {
  state_.has_ground = false;
  team_.run([&](int index) {
    Part& part = parts_[index];
    collect_edges(index, [](int /*edge*/) { return true; });
    if (octaves > 0) {
      drop_light_edges(part.elimination.edges, octaves, graph_.nodes_of(index), part.ghosts,
                       part.elimination.scratch, part.clusters);
    }
    count_degrees(index);
  });
  eliminate({kMostEliminatedDegree, kMostMeanDegree, false});
}

void CholeskyPreconditioner::factor_strong_edges(double heaviest) {
  const float ceiling = weight_of_heaviest(graph_, heaviest);
  const auto share = static_cast<float>(kStrongShare);
  const float* diagonal = matrix_.diagonal().data();
  state_.has_ground = true;
  matrix_.sum_weak_edges(ceiling, share, state_.ground.data());
  team_.run([&](int part) {
    collect_edges(part, [&](int edge) {
      const float lighter_end = std::min(diagonal[graph_.low[edge]], diagonal[graph_.high[edge]]);
      return graph_.weight[edge] >= std::min(share * lighter_end, ceiling);
    });
    count_degrees(part);
  });
  eliminate({kMostEliminatedDegree, kMostStrongMeanDegree, true});
}

template <class IsKept>
void CholeskyPreconditioner::collect_edges(int part, const IsKept& is_kept) {
  const Range range = graph_.edges_of(part);
  Array<Edge>& edges = parts_[part].elimination.edges;
  edges.resize(range.size());
  Edge* end = edges.data();
  // The tests of a block come first, since a store whose place depends on one would hold up the
  // next.
  for (int begin = range.begin; begin < range.end; begin += kBlock) {
    const int count = std::min(kBlock, range.end - begin);
    std::array<int, kBlock> keeps;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (int i = 0; i < count; ++i) keeps[i] = static_cast<int>(is_kept(begin + i));
    for (int i = 0; i < count; ++i) {
      *end = {graph_.low[begin + i], far_end_[begin + i], graph_.weight[begin + i]};
      end += keeps[i];
    }
  }
  edges.resize(end - edges.data());
}

void CholeskyPreconditioner::count_degrees(int index) {
  Part& part = parts_[index];
  const Range with_spare{part.ghosts.begin, part.ghosts.end + 1};
  for (const Range nodes : {graph_.nodes_of(index), with_spare}) {
    std::fill_n(state_.degree.begin() + nodes.begin, nodes.size(), 0);
    std::fill_n(state_.mark.begin() + nodes.begin, nodes.size(), NodeState::kUnchosen);
  }
  std::fill_n(state_.ground.begin() + with_spare.begin, with_spare.size(), 0.0F);
  int* degree = state_.degree.data();
  for (const Edge& edge : part.elimination.edges) {
    ++degree[edge.a];
    ++degree[edge.b];
  }
  part.live_ghosts.resize(part.ghosts.size());
  int live = 0;
  for (Node ghost = part.ghosts.begin; ghost < part.ghosts.end; ++ghost) {
    part.live_ghosts[live] = ghost;
    live += static_cast<int>(degree[ghost] > 0);
  }
  part.live_ghosts.resize(live);
}

void CholeskyPreconditioner::eliminate(const Elimination::Limits& limits) {
  borders_.nodes.clear();
  for (const Part& part : parts_) {
    for (const Node ghost : part.live_ghosts) {
      if (std::exchange(is_border_[real_node(ghost)], 1) == 0) {
        borders_.nodes.push_back(real_node(ghost));
      }
    }
  }
  const std::uint64_t seed = random_.next();
  team_.run([&](int part) {
    Elimination& elimination = parts_[part].elimination;
    const Range own = graph_.nodes_of(part);
    elimination.nodes.resize(own.size());
    Node* end = elimination.nodes.data();
    for (Node node = own.begin; node < own.end; ++node) {
      *end = node;
      end += 1 - is_border_[node];
    }
    std::fill_n(is_border_.begin() + own.begin, own.size(), 0);
    elimination.nodes.resize(end - elimination.nodes.data());
    elimination.run(limits, false, Random(seed + part));
  });
  gather_borders();
  borders_.run(limits, true, Random(random_.next()));
}

// Hands what the parts have left to the last elimination, with every ghost back in its node.
void CholeskyPreconditioner::gather_borders() {
  borders_.edges.clear();
  for (const Part& part : parts_) {
    for (const Node ghost : part.live_ghosts) {
      state_.degree[real_node(ghost)] += state_.degree[ghost];
      if (state_.has_ground) state_.ground[real_node(ghost)] += state_.ground[ghost];
    }
    for (const Node node : part.elimination.nodes) borders_.nodes.push_back(node);
    for (const Edge& edge : part.elimination.edges) {
      borders_.edges.push_back({real_node(edge.a), real_node(edge.b), edge.weight});
    }
  }
}

Preconditioner::Result CholeskyPreconditioner::apply(const double* residual) {
  double* solution = solution_.data();
  double energy = team_.sum([&](int index) {
    const Range own = graph_.nodes_of(index);
    std::copy_n(residual + own.begin, own.size(), solution + own.begin);
    for (const Node ghost : parts_[index].live_ghosts) solution[ghost] = 0;
    return parts_[index].elimination.forward(solution);
  });
  for (const Part& part : parts_) {
    for (const Node ghost : part.live_ghosts) solution[real_node(ghost)] += solution[ghost];
  }
  energy += borders_.forward(solution);
  borders_.backward(solution);
  team_.run([&](int index) {
    for (const Node ghost : parts_[index].live_ghosts) solution[ghost] = solution[real_node(ghost)];
    parts_[index].elimination.backward(solution);
  });
  return {solution, energy};
}

std::int64_t CholeskyPreconditioner::entries() const {
  std::int64_t entries = borders_.entries();
  for (const Part& part : parts_) entries += part.elimination.entries();
  return entries;
}

std::int64_t CholeskyPreconditioner::visits() const {
  std::int64_t visits = borders_.visits();
  for (const Part& part : parts_) visits += part.elimination.visits();
  return visits;
}

}  // namespace pdn

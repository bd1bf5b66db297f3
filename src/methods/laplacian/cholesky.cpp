#include "methods/laplacian/cholesky.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include "methods/laplacian/sparsifier.hpp"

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
// There may be a ghost for each node, which two parts never exceed, and one for this many edges.
// A ghost takes 32 bytes.
constexpr int kEdgesPerGhost = 8;
constexpr int kBlock = 512;

}  // namespace

CholeskyPreconditioner::CholeskyPreconditioner(LaplacianMatrix& matrix, std::uint64_t seed)
    : matrix_(matrix),
      graph_(matrix.graph()),
      team_(matrix.team()),
      random_(seed),
      far_end_(graph_.edges()),
      regions_(divide()),
      state_(graph_.nodes() + count_of(ghost_origin_)),
      borders_(matrix.kernels(), state_, regions_.back().ghosts.end),
      is_border_(graph_.nodes(), 0),
      solution_(state_.degree.size()) {
  for (const Region& region : regions_) {
    parts_.emplace_back(region, matrix.kernels(), state_)
        .elimination.reserve(region.nodes.size(), region.edges.size(), count_of(regions_));
  }
  borders_.reserve(graph_.nodes(), graph_.nodes(), 1);
}

// Joins ever more neighbouring parts of the graph into one, until the ghosts are few enough.
std::vector<CholeskyPreconditioner::Region> CholeskyPreconditioner::divide() {
  const int most_ghosts = graph_.nodes() + graph_.edges() / kEdgesPerGhost;
  Array<Node> ghost_of(graph_.nodes());
  for (int joined = 1;; joined *= 2) {
    std::vector<Region> regions;
    ghost_origin_.assign(kGhostGap, kNone);
    for (int first = 0, ghosts = 0; ghosts <= most_ghosts; first += joined) {
      if (first >= team_.parts()) return regions;
      const int last = std::min(first + joined, team_.parts()) - 1;
      Region& region = regions.emplace_back();
      region.nodes = {graph_.nodes_of(first).begin, graph_.nodes_of(last).end};
      region.edges = {graph_.edges_of(first).begin, graph_.edges_of(last).end};
      region.ghosts = create_ghosts(region, ghost_of);
      ghosts += region.ghosts.size();
    }
  }
}

// The last argument is scratch space.
Range CholeskyPreconditioner::create_ghosts(const Region& region, Array<Node>& ghost_of) {
  const Range edges = region.edges;
  const Range own = region.nodes;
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
  const Range ghosts{first_ghost, next_ghost()};
  ghost_origin_.insert(ghost_origin_.end(), kGhostGap, kNone);
  return ghosts;
}

template <class Job>
void CholeskyPreconditioner::for_each_part(const Job& job) {
  team_.run([&](int index) {
    if (index < count_of(regions_)) job(parts_[index]);
  });
}

void CholeskyPreconditioner::factor_spanning_forest() {
  forest_.resize(graph_.edges());
  std::iota(forest_.begin(), forest_.end(), 0);
  forest_finder_.keep_heaviest({graph_.nodes(), graph_.low, graph_.high}, graph_.weight, forest_,
                               Precision::kExact);
  is_in_forest_.assign(graph_.edges(), 0);
  for (const int edge : forest_) is_in_forest_[edge] = 1;
  state_.has_ground = false;
  for_each_part([&](Part& part) {
    collect_edges(part, [&](int edge) { return is_in_forest_[edge] != 0; });
    count_degrees(part);
  });
  // Leaves and nodes on paths leave no clique to sample.
  eliminate({2, kMostMeanDegree, false});
}

void CholeskyPreconditioner::factor_without_light_edges(int octaves) {
  state_.has_ground = false;
  for_each_part([&](Part& part) {
    collect_edges(part, [](int /*edge*/) { return true; });
    if (octaves > 0) {
      drop_light_edges(part.elimination.edges, octaves, part.nodes, part.ghosts,
                       part.elimination.scratch, part.clusters);
    }
    count_degrees(part);
  });
  eliminate({kMostEliminatedDegree, kMostMeanDegree, false});
}

void CholeskyPreconditioner::factor_strong_edges(double heaviest) {
  const float ceiling = weight_of_heaviest(graph_, heaviest);
  const auto share = static_cast<float>(kStrongShare);
  const float* diagonal = matrix_.diagonal().data();
  state_.has_ground = true;
  matrix_.sum_weak_edges(ceiling, share, state_.ground.data());
  for_each_part([&](Part& part) {
    collect_edges(part, [&](int edge) {
      const float lighter_end = std::min(diagonal[graph_.low[edge]], diagonal[graph_.high[edge]]);
      return graph_.weight[edge] >= std::min(share * lighter_end, ceiling);
    });
    count_degrees(part);
  });
  eliminate({kMostEliminatedDegree, kMostStrongMeanDegree, true});
}

template <class IsKept>
void CholeskyPreconditioner::collect_edges(Part& part, const IsKept& is_kept) {
  const Range range = part.edges;
  Array<Edge>& edges = part.elimination.edges;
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

void CholeskyPreconditioner::count_degrees(Part& part) {
  const Range with_spare{part.ghosts.begin, part.ghosts.end + 1};
  for (const Range nodes : {part.nodes, with_spare}) {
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
    if (part >= count_of(regions_)) return;
    Elimination& elimination = parts_[part].elimination;
    const Range own = parts_[part].nodes;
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
    if (index >= count_of(regions_)) return 0.0;
    const Range own = parts_[index].nodes;
    std::copy_n(residual + own.begin, own.size(), solution + own.begin);
    for (const Node ghost : parts_[index].live_ghosts) solution[ghost] = 0;
    return parts_[index].elimination.forward(solution);
  });
  for (const Part& part : parts_) {
    for (const Node ghost : part.live_ghosts) solution[real_node(ghost)] += solution[ghost];
  }
  energy += borders_.forward(solution);
  borders_.backward(solution);
  for_each_part([&](Part& part) {
    for (const Node ghost : part.live_ghosts) solution[ghost] = solution[real_node(ghost)];
    part.elimination.backward(solution);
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

#pragma once

#include <deque>

#include "methods/laplacian/elimination.hpp"
#include "methods/laplacian/preconditioner.hpp"

namespace pdn {

// The Cholesky factor, exact for a forest and approximate otherwise, of some of the edges.
//
// Each part of the graph has a thread that eliminates its nodes. An edge that leaves a part ends at
// a ghost, the part's private copy of the far node. Nodes that have ghosts are eliminated last, by
// one thread. Where the ghosts would be many, as in a random graph, there are fewer, larger parts.
class CholeskyPreconditioner final : public Preconditioner {
 public:
  CholeskyPreconditioner(LaplacianMatrix& matrix, std::uint64_t seed);

  void factor_spanning_forest();
  // Leaves out the edges whose ends are joined by edges 2^octaves times heavier; none for zero.
  void factor_without_light_edges(int octaves);
  // Keeps about `heaviest` edges, and those that matter to one of their ends. The others go on the
  // diagonal, which suits graphs where an edge leads to a node unrelated to its start.
  void factor_strong_edges(double heaviest);

  Result apply(const double* residual) override;

  // Of the last factorisation: its stored weights, and the edges that making it visited.
  [[nodiscard]] std::int64_t entries() const;
  [[nodiscard]] std::int64_t visits() const;

 private:
  struct Region {
    Range nodes;
    Range edges;
    Range ghosts;
  };
  struct alignas(64) Part : Region {
    Part(const Region& region, const SliceKernels& kernels, NodeState& state)
        : Region(region), elimination(kernels, state, ghosts.end) {}
    Array<Node> live_ghosts;  // those that have an edge
    Elimination elimination;
    DisjointSets clusters;
  };

  std::vector<Region> divide();
  Range create_ghosts(const Region& region, Array<Node>& ghost_of);
  template <class Job>
  void for_each_part(const Job& job);
  template <class IsKept>
  void collect_edges(Part& part, const IsKept& is_kept);
  void count_degrees(Part& part);
  void eliminate(const Elimination::Limits& limits);
  void gather_borders();
  [[nodiscard]] Node real_node(Node node) const {
    return node < graph_.nodes() ? node : ghost_origin_[node - graph_.nodes()];
  }

  LaplacianMatrix& matrix_;
  const EdgeGraph& graph_;
  Team& team_;
  Random random_;
  Array<Node> far_end_;  // of each edge: its higher end, or the ghost of it
  Array<Node> ghost_origin_;
  std::vector<Region> regions_;
  NodeState state_;
  std::deque<Part> parts_;
  Elimination borders_;
  Array<char> is_border_;
  Array<double> solution_;
  ForestFinder forest_finder_;
  Array<int> forest_;
  Array<char> is_in_forest_;
};

}  // namespace pdn

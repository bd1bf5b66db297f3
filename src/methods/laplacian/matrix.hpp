#pragma once

#include <span>
#include <vector>

#include "methods/laplacian/edge_graph.hpp"
#include "methods/laplacian/sliced_ell.hpp"

namespace pdn {

// The weighted Laplacian L of a graph: (L v)[i] = sum of weight (v[i] - v[j]) over the edges ij.
class LaplacianMatrix {
 public:
  LaplacianMatrix(const Endpoints& arcs, Isa isa, Team& team);

  void set_weights(std::span<const float> arc_weight);
  // product = L vector. Returns vector' product.
  double multiply(const double* vector, double* product);
  // For each node, the sum of the edges that weigh less than `ceiling`, and less than `share` of
  // the diagonal at both their ends.
  void sum_weak_edges(float ceiling, float share, float* sum);

  [[nodiscard]] const SliceKernels& kernels() const { return kernels_; }
  [[nodiscard]] Team& team() const { return team_; }
  [[nodiscard]] const EdgeGraph& graph() const { return graph_; }
  [[nodiscard]] std::span<const float> diagonal() const { return diagonal_; }

 private:
  struct Rows {
    Array<int> length;
    Array<Node> node;
    Array<Node> neighbour;
    Array<int> edge;
    Array<float> weight;

    SlicedEll slices() {
      return {count_of(length), length.data(), node.data(), neighbour.data(), weight.data()};
    }
  };
  class RowBuilder;

  EdgeGraph graph_;
  const SliceKernels& kernels_;
  Team& team_;
  std::vector<Rows> parts_;
  Array<float> diagonal_;
};

}  // namespace pdn

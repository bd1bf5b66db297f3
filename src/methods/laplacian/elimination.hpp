#pragma once

#include <cstdint>

#include "methods/laplacian/sliced_ell.hpp"
#include "support/array.hpp"
#include "support/disjoint_sets.hpp"
#include "support/random.hpp"

namespace pdn {

struct Edge {
  Node a;
  Node b;
  float weight;
};

// What eliminations that run side by side on separate nodes keep for each node.
struct NodeState {
  explicit NodeState(int nodes) : degree(nodes), mark(nodes), ground(nodes) {}

  Array<int> degree;  // counts parallel edges
  Array<int> mark;    // kUnchosen, but for the nodes of the current round
  Array<float> ground;
  bool has_ground = false;

  static constexpr int kUnchosen = INT32_MAX;
};

// Approximate Cholesky elimination (Kyng and Sachdeva): the clique that eliminating a node would
// leave is replaced by a random tree with the same expectation. Nodes of low degree go in rounds
// of independent sets, so that a round is a few branch-free passes over a plain list of edges.
//
// Between rounds, a node's degree in the state is the number of its edges in the list, and no node
// is marked. A node's ground is the weight of an edge from it to a fixed potential, which is how an
// edge that is left out stays on the diagonal.
class Elimination {
 public:
  // `spare` is a node of its own with no edges, for the lanes that have none.
  Elimination(const SliceKernels& kernels, NodeState& state, Node spare)
      : kernels_(kernels), state_(state), spare_(spare) {}

  // Sets memory aside, so that runs need not allocate. Only what they use takes up memory.
  // `parts` is the number of eliminations that run side by side.
  void reserve(std::size_t most_nodes, std::size_t most_edges, int parts);

  struct Limits {
    int degree;  // of a node that is eliminated
    // Beyond this, edges are thinned at random or, if `grounds`, moved to the diagonal.
    double mean_degree;
    bool grounds;
  };
  // Eliminates `nodes`, all of them or for as long as the limits allow. The degrees in the state
  // must match `edges`. What is left stays in the two lists.
  void run(const Limits& limits, bool to_the_end, Random random);

  // The two halves of a solve, in place. The first returns its share of r' M^-1 r.
  double forward(double* vector);
  void backward(double* vector);

  [[nodiscard]] std::int64_t entries() const { return static_cast<std::int64_t>(weight_.size()); }
  // Edges visited by the last run.
  [[nodiscard]] std::int64_t visits() const { return visits_; }

  Array<Node> nodes;
  Array<Edge> edges;
  // Free for others to use between runs.
  Array<int> scratch;

 private:
  [[nodiscard]] double mean_degree() const;
  [[nodiscard]] bool is_consistent() const;
  void choose(int limit);
  void lay_out_columns();
  void move_edges_to_columns(std::size_t first_entry);
  void eliminate_columns(std::size_t first_slice, std::size_t first_entry, std::uint32_t seed);
  void merge_parallel_edges();
  void thin(Random& random);
  void ground_all_but_forest();
  SlicedEll slices_from(std::size_t slice, std::size_t entry);

  const SliceKernels& kernels_;
  NodeState& state_;
  Node spare_;
  std::int64_t visits_ = 0;
  // The factor.
  Array<int> length_;
  Array<Node> pivot_;
  Array<float> inverse_pivot_;
  Array<Node> neighbour_;
  Array<float> weight_;
  // Scratch.
  Array<Node> chosen_;
  Array<float> fill_weight_;
  Array<Edge> sorted_;
  Array<float> diagonal_;
  DisjointSets trees_;
};

}  // namespace pdn

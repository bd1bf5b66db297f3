#pragma once

#include <cstdint>

#include "support/integers.hpp"
#include "support/isa.hpp"

namespace pdn {

inline constexpr int kSliceLanes = 8;
// Eliminating a node takes time in the square of its degree.
inline constexpr int kMostEliminatedDegree = 96;

// A sparse matrix in sliced ELLPACK form (SELL-C-sigma; Kreutzer and others, 2014). A slice is
// kSliceLanes rows of like length, stored entry by entry, so that a vector lane follows one row and
// no loop depends on a single row's length. Short rows are padded with weights of zero.
struct SlicedEll {
  int count;              // of slices
  const int* length;      // [count]
  const Node* node;       // [count][kSliceLanes]
  const Node* neighbour;  // for each slice, [length][kSliceLanes]
  float* weight;          // likewise
};

// Where a round of elimination leaves its results. The edges lie as the entries of the slices do.
struct EliminationOutput {
  float* inverse_pivot;  // [count][kSliceLanes]
  Node* fill_partner;    // joined to the entry's neighbour...
  float* fill_weight;    // ...unless this is zero
};

// The vector code of the Laplacian solver. In a slice of the matrix whose first two lanes hold the
// same node, all lanes share one long row.
struct SliceKernels {
  // Copies edge weights into the rows and sums the rows into the diagonal.
  void (*fill)(SlicedEll rows, const int* edge, const float* edge_weight, float* diagonal);
  // Sums the weights below `ceiling` and below `share` of the diagonal at both ends.
  void (*sum_weak)(SlicedEll rows, const float* diagonal, float ceiling, float share, float* sum);
  // product = L vector. Returns vector' product.
  double (*multiply)(SlicedEll rows, const double* vector, double* product);

  // Turns the weights of independent nodes into columns of the factor, and samples a tree in place
  // of each clique. `ground`, the weight from each node to a fixed potential, may be null.
  void (*eliminate)(SlicedEll columns, float* ground, std::uint32_t seed, EliminationOutput out);
  // Solves with the factor and divides by the pivots. Returns the sum of squares over the pivots.
  double (*forward)(SlicedEll columns, const float* inverse_pivot, double* vector);
  // Solves with its transpose; `entries` is the number of stored weights.
  void (*backward)(SlicedEll columns, std::int64_t entries, double* vector);

  double (*dot)(const double* a, const double* b, int count);
  // a = a_scale a + b_scale b
  void (*combine)(double* a, double a_scale, const double* b, double b_scale, int count);
  // quotient = vector / diagonal, or zero where that is. Returns vector' quotient.
  double (*divide)(const double* vector, const float* diagonal, double* quotient, int count);
};

template <Isa>
const SliceKernels& compiled_slice_kernels();
const SliceKernels& slice_kernels(Isa isa);

}  // namespace pdn

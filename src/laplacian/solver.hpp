#pragma once

#include <optional>

#include "laplacian/cholesky.hpp"
#include "laplacian/conjugate_gradients.hpp"

namespace pdn {

enum class Approximation { kDiagonal, kSpanningForest, kStrongEdges, kCholesky };

const char* name_of(Approximation approximation);

// Solves A diag(weight) A' x = f, for the incidence matrix A of a fixed set of arcs and weights
// that change. The arcs come sorted by their lower-numbered end. Weights lie within 1e-34 to 1e27,
// and f sums to zero on every component. See Accuracy for how close the answer is.
class LaplacianSolver {
 public:
  LaplacianSolver(const Endpoints& arcs, Isa isa, std::uint64_t seed, Team& team)
      : matrix_(arcs, isa, team), gradients_(matrix_), diagonal_(matrix_), seed_(seed) {}

  // To be followed by `precondition`.
  void set_weights(std::span<const float> weight) { matrix_.set_weights(weight); }
  // `octaves` is for kCholesky: see CholeskyPreconditioner.
  void precondition(Approximation approximation, int octaves = 0);

  Convergence solve(std::span<const double> f, std::span<double> x, const Accuracy& accuracy,
                    Monitor& monitor);

  [[nodiscard]] Approximation approximation() const { return approximation_; }
  // The counted work of the last factorisation, in steps of conjugate gradients.
  [[nodiscard]] double steps_per_factorisation() const;
  // High for expanders, which no numbering can make local.
  [[nodiscard]] double share_of_far_edges() const;

 private:
  LaplacianMatrix matrix_;
  ConjugateGradients gradients_;
  DiagonalPreconditioner diagonal_;
  std::optional<CholeskyPreconditioner> cholesky_;
  std::uint64_t seed_;
  Approximation approximation_ = Approximation::kDiagonal;
};

}  // namespace pdn

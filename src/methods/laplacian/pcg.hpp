#pragma once

#include <optional>

#include "methods/laplacian/cholesky.hpp"
#include "methods/laplacian/conjugate_gradients.hpp"
#include "methods/laplacian/solver.hpp"
#include "support/context.hpp"

namespace pdn {

// What the preconditioner keeps of the Laplacian.
enum class Approximation { kDiagonal, kSpanningForest, kStrongEdges, kCholesky };

// PCG that keeps one kind of preconditioner until it is told otherwise: at first the kind that the
// parameter `preconditioner` names, or else the diagonal. Solvers that tune themselves derive from
// it. Its steps and seconds go into the context's statistics.
class PcgSolver : public LaplacianSolver {
 public:
  // The arcs are sorted by their lower-numbered end, and none is a loop.
  PcgSolver(const Endpoints& arcs, const Context& context);

  void set_weights(std::span<const float> weight) override;
  Convergence solve(std::span<const double> f, std::span<double> x,
                    const Accuracy& accuracy) override;
  [[nodiscard]] const char* name() const override;
  [[nodiscard]] bool has_factor() const override {
    return approximation_ != Approximation::kDiagonal;
  }

  // Chooses the preconditioner that `factor` and `set_weights` make. For kCholesky, `octaves` says
  // which edges to leave out: see CholeskyPreconditioner.
  void choose(Approximation approximation, int octaves = 0);

 protected:
  // Makes the chosen preconditioner for the current weights.
  void factor();
  // Takes at most `most_steps`, and no more than the parameter max_cg_iterations allows.
  Convergence iterate(std::span<const double> f, std::span<double> x, const Accuracy& accuracy,
                      int most_steps);

  [[nodiscard]] const Parameters& parameters() const { return context_.parameters; }
  [[nodiscard]] bool is_automatic() const {
    return parameters().preconditioner == PreconditionerChoice::kAuto;
  }
  [[nodiscard]] Approximation approximation() const { return approximation_; }
  [[nodiscard]] const EdgeGraph& graph() const { return matrix_.graph(); }
  // The counted work of the last factorisation, in steps of PCG.
  [[nodiscard]] double steps_per_factorisation() const;

 private:
  const Context& context_;
  LaplacianMatrix matrix_;
  ConjugateGradients gradients_;
  DiagonalPreconditioner diagonal_;
  std::optional<CholeskyPreconditioner> cholesky_;
  Approximation approximation_;
  int octaves_ = 0;
};

}  // namespace pdn

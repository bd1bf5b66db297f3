#pragma once

#include <span>

#include "methods/laplacian/matrix.hpp"
#include "methods/laplacian/preconditioner.hpp"
#include "methods/laplacian/solver.hpp"
#include "support/monitor.hpp"

namespace pdn {

// Preconditioned conjugate gradients. The right-hand side must sum to zero on every component, and
// the solution is one of those that differ by a constant on each.
class ConjugateGradients {
 public:
  explicit ConjugateGradients(LaplacianMatrix& matrix);

  // Starts from what `solution` holds.
  Convergence solve(Preconditioner& preconditioner, std::span<const double> right_side,
                    std::span<double> solution, const Accuracy& accuracy, int most_steps,
                    Monitor& monitor);

 private:
  void start(const double* right_side, double* solution, bool rescales);
  [[nodiscard]] bool is_aligned(const double* right_side, double tolerance) const;
  [[nodiscard]] double dot(const double* a, const double* b) const;
  void combine(int part, double* a, double a_scale, const double* b, double b_scale) const;

  LaplacianMatrix& matrix_;
  Team& team_;
  Array<double> residual_;
  Array<double> direction_;
  Array<double> product_;
};

}  // namespace pdn

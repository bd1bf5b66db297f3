#pragma once

#include <span>

#include "laplacian/matrix.hpp"
#include "laplacian/preconditioner.hpp"
#include "support/monitor.hpp"

namespace pdn {

// A solve of L x = f ends at the first of these. r is the residual f - L x.
struct Accuracy {
  int most_steps = 0;
  double energy = 0;  // r' M^-1 r is no more than this
  double cosine = 0;  // the cosine between f and L x is this close to one
  // Whether to start from the best multiple of the guess, rather than from the guess itself.
  bool rescales_guess = false;
};

struct Convergence {
  int steps = 0;
  bool is_reached = false;
  double energy = 0;
};

// Preconditioned conjugate gradients. The right-hand side must sum to zero on every component, and
// the solution is one of those that differ by a constant on each.
class ConjugateGradients {
 public:
  explicit ConjugateGradients(LaplacianMatrix& matrix);

  // Starts from what `solution` holds.
  Convergence solve(Preconditioner& preconditioner, std::span<const double> right_side,
                    std::span<double> solution, const Accuracy& accuracy, Monitor& monitor);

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

#pragma once

// Linear systems in the Laplacian of a weighted graph:
//
//   L x = f,   L = A diag(weight) A',
//
// where A is the incidence matrix of a fixed set of arcs, whose directions do not matter. L is
// singular: f must sum to zero on every component, and x is found up to a constant on each.
//
// The solvers in this folder use preconditioned conjugate gradients (PCG; Hestenes and Stiefel,
// 1952). A preconditioner M is a matrix near L whose systems are cheap to solve: the diagonal, a
// maximum spanning forest, or an approximate Cholesky factor (Kyng and Sachdeva, "Approximate
// Gaussian elimination for Laplacians", 2016). The residual is r = f - L x. Its energy r' M^-1 r
// estimates the error (x - x*)' L (x - x*), the better the nearer M is to L.
//
// Invariant: M is symmetric and positive semidefinite, and fixed during a run of PCG, so that every
// step lowers that error.
//
// Cost: a step is one pass over the edges and two over the factor, which holds a few entries an
// edge. With the Cholesky factor a solve takes some tens of steps, whatever the weights. With the
// diagonal, the steps grow with the graph's diameter and with the spread of the weights.

#include <cstdint>
#include <span>

namespace pdn {

// A solve ends at the first of these.
struct Accuracy {
  double energy = 0;  // r' M^-1 r is no more than this
  double cosine = 0;  // the cosine between f and L x is this close to one
  // Whether to start from the best multiple of the guess, rather than from the guess itself.
  bool rescales_guess = false;
  // The energy must also have fallen to this share of what it was at the start. A poor M hides most
  // of the error, and shows itself only by the steps that this takes.
  double reduction = 1;
};

struct Convergence {
  std::int64_t steps = 0;
  bool is_reached = false;
  double energy = 0;  // not finite if the solve broke down
};

class LaplacianSolver {
 public:
  LaplacianSolver() = default;
  LaplacianSolver(const LaplacianSolver&) = delete;
  LaplacianSolver& operator=(const LaplacianSolver&) = delete;
  virtual ~LaplacianSolver() = default;

  // One weight an arc, from 1e-34 to 1e27. They must stay as they are while solves use them.
  virtual void set_weights(std::span<const float> weight) = 0;
  // Improves the guess in x. If the accuracy is out of reach, x is the last approximation.
  virtual Convergence solve(std::span<const double> f, std::span<double> x,
                            const Accuracy& accuracy) = 0;

  // The preconditioner in use: a word for the log, and whether it is more than the diagonal.
  [[nodiscard]] virtual const char* name() const = 0;
  [[nodiscard]] virtual bool has_factor() const = 0;
};

}  // namespace pdn

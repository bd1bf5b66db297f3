#pragma once

#include "ipm/iterate.hpp"
#include "laplacian/solver.hpp"
#include "support/context.hpp"

namespace pdn {

// The normal equations A Theta A' dy = f of an iterate, with their statistics and their log.
class NewtonSystem {
 public:
  NewtonSystem(const Network& network, const Context& context);

  // Counts an iteration, unless the limit is reached, and takes the iterate's Theta.
  void begin_iteration(const Iterate& iterate);
  void precondition(Approximation approximation, int octaves = 0);
  // Starts from the last dy. The steps are also limited by max_cg_iterations.
  Convergence solve(const Iterate& iterate, double target, double correction, Accuracy accuracy);
  // Writes the iteration's line. `tests` names the stopping tests that it ran.
  void end_iteration(const Iterate& iterate, const char* tests);

  [[nodiscard]] const LaplacianSolver& solver() const { return solver_; }

  Array<double> dy;

 private:
  const Context& context_;
  LaplacianSolver solver_;
  Array<double> right_side_;
};

// What the parameter `preconditioner` asks for, or `automatic`.
Approximation chosen_approximation(PreconditionerChoice choice, Approximation automatic);

}  // namespace pdn

#pragma once

#include <memory>

#include "methods/ipm/iterate.hpp"
#include "methods/laplacian/solver.hpp"
#include "support/budget.hpp"
#include "support/context.hpp"

namespace pdn {

// The normal equations A Theta A' dy = f of an iterate, with their statistics and their log.
class NewtonSystem {
 public:
  NewtonSystem(const Network& network, const Context& context,
               std::unique_ptr<LaplacianSolver> solver);

  // Counts an iteration, unless the limit is reached, and takes the iterate's Theta.
  void begin_iteration(const Iterate& iterate);
  // Starts from the last dy.
  Convergence solve(const Iterate& iterate, double target, double correction,
                    const Accuracy& accuracy);
  // Writes the iteration's line. `tests` names the stopping tests that it ran. Returns its work.
  Work end_iteration(const Iterate& iterate, const char* tests);

  Array<double> dy;

 private:
  const Context& context_;
  std::unique_ptr<LaplacianSolver> solver_;
  Array<double> right_side_;
  Array<float> weight_;  // where it is not Theta itself
};

}  // namespace pdn

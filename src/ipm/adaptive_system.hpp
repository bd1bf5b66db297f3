#pragma once

#include "ipm/newton_system.hpp"

namespace pdn {

// A Newton system that chooses its own preconditioner from counted work. It moves from the diagonal
// to the strong edges (on expanders only) to approximate Cholesky, each time the cheaper one needs
// too many steps, and it drops more or fewer light edges so as to balance factoring and solving.
class AdaptiveSystem : public NewtonSystem {
 public:
  AdaptiveSystem(const Network& network, const Context& context);

  void begin_and_precondition(const Iterate& iterate);
  // Returns whether r' M^-1 r came down to `energy`.
  bool solve_to(const Iterate& iterate, double target, double correction, double energy);

 private:
  [[nodiscard]] int patience() const;
  void escalate();
  void factor();

  bool is_automatic_;
  bool is_expander_;
  Approximation approximation_;
  int octaves_;
  int steps_ = 0;  // with the current factor
};

}  // namespace pdn

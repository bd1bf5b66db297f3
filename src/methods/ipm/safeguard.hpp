#pragma once

// How bold the next step may be, from what the last ones achieved.
//
// A bold step goes far past the first bound, and holds back each arc that would cross one. That is
// fast while few are held back, but what they fail to carry is a new imbalance. So the steps are
// judged by two figures. Every few steps both must halve, or the second fall tenfold:
//
//   1. The imbalance, without the part that the error of PCG leaves.
//   2. The merit: the squared length of the predictor in the iterate's own norm, which is
//      gap - 2 (dx'dz + ds'dw). Up to constant factors that is the gap plus the squares of both
//      residuals in the same norm, so it falls only if all three do.
//
// When they do not, the steps go on to the next stage and never return. Each stage overshoots less
// and solves more exactly, and all but the first keep mu from falling ahead of the residuals. That
// is the neighbourhood of infeasible path-following (Kojima, Megiddo and Mizuno, 1993), and the
// last stage takes that paper's damped Newton step, which holds no arc back and cuts both residuals
// by just its length. If even that halves nothing, the iterations end and an exact method goes on.

#include <cmath>

namespace pdn {

class Safeguard {
 public:
  // Takes the merit of a new iterate, and the imbalance that the step to it left by its own doing.
  void judge(double merit, double imbalance);

  // A step may go this many times as far as the first bound.
  [[nodiscard]] double overshoot() const;
  // The factor on the tolerance of its Newton systems.
  [[nodiscard]] double tolerance_share() const;
  [[nodiscard]] bool is_bold() const { return stage_ == 0; }
  [[nodiscard]] bool is_plain() const { return overshoot() < 1; }
  [[nodiscard]] bool is_exhausted() const { return is_exhausted_; }

 private:
  int stage_ = 0;
  int idle_steps_ = 0;
  bool is_exhausted_ = false;
  double merit_ = HUGE_VAL;  // at the last such progress
  double imbalance_ = 0;     // the most since then
};

}  // namespace pdn

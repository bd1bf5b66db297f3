#pragma once

// What kind of step comes next, from what the last ones achieved.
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
// When they do not, mu has fallen ahead of the residuals, and the iterate has left the
// neighbourhood in which infeasible path-following converges (Kojima, Megiddo and Mizuno, 1993). It
// is then recentred: the potentials stay, and every arc is centred anew on a mu that outweighs the
// residuals. The steps after that are cautious, and lower mu more slowly.
//
// A recentring is in vain unless the next stall comes at half the mu of any before. After three
// such, the steps become that paper's damped Newton steps, which hold no arc back and cut both
// residuals by just their length. If even those halve nothing, the iterations end and an exact
// method goes on.

#include <cmath>

namespace pdn {

class Safeguard {
 public:
  enum class Stage { kBold, kCautious, kDamped, kExhausted };

  // Takes the merit and mu of a new iterate, and the imbalance that the step to it left by its own
  // doing. Returns whether the iterate must be recentred.
  [[nodiscard]] bool judge(double merit, double imbalance, double mu);

  [[nodiscard]] Stage stage() const { return stage_; }

 private:
  Stage stage_ = Stage::kBold;
  int idle_steps_ = 0;
  double merit_ = HUGE_VAL;  // at the last progress
  double imbalance_ = 0;     // the most since then
  double least_stalled_mu_ = HUGE_VAL;
  int vain_recentrings_ = 0;
};

}  // namespace pdn

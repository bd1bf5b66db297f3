#pragma once

#include <cmath>

namespace pdn {

class StallCounter {
 public:
  // Returns for how many iterations, with this one, mu has failed to halve.
  int count(double mu) {
    if (!(mu < goal_)) return ++stalls_;
    goal_ = mu / 2;
    return stalls_ = 0;
  }

 private:
  double goal_ = HUGE_VAL;
  int stalls_ = 0;
};

}  // namespace pdn

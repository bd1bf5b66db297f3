#pragma once

#include <cmath>

namespace pdn {

class StallCounter {
 public:
  // Returns for how many iterations, with this one, the value has failed to halve.
  int count(double value) {
    if (!(value < goal_)) return ++stalls_;
    goal_ = value / 2;
    return stalls_ = 0;
  }

 private:
  double goal_ = HUGE_VAL;
  int stalls_ = 0;
};

}  // namespace pdn

#pragma once

#include <utility>

#include "support/statistics.hpp"

namespace pdn {

// While it lives, the limit on iterations holds for one solve of a series by itself. Afterwards the
// statistic counts them all.
class OwnIterations {
 public:
  explicit OwnIterations(Statistics& statistics)
      : iterations_(statistics.iterations), before_(std::exchange(iterations_, 0)) {}
  OwnIterations(const OwnIterations&) = delete;
  OwnIterations& operator=(const OwnIterations&) = delete;
  ~OwnIterations() { iterations_ += before_; }

 private:
  std::int64_t& iterations_;
  std::int64_t before_;
};

}  // namespace pdn

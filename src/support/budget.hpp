#pragma once

#include <cstdint>

#include "support/monitor.hpp"

namespace pdn {

// Work is counted, never timed, so that a solve can be repeated. Each method weighs its steps so
// that a unit is about a nanosecond of one core, and the methods can be compared.
using Work = std::int64_t;
inline constexpr Work kEndlessWork = INT64_MAX;

// The work done, and how much may be. Spending also lets the monitor end the call.
class Budget {
 public:
  explicit Budget(Monitor& monitor, Work most = kEndlessWork) : limit(most), monitor_(monitor) {}

  void spend(Work work) {
    spent_ += work;
    monitor_.tick(work / kWorkPerTick);
  }
  [[nodiscard]] Work spent() const { return spent_; }
  [[nodiscard]] Work left() const { return limit - spent_; }
  [[nodiscard]] bool is_spent() const { return spent_ >= limit; }

  Work limit;

 private:
  static constexpr int kWorkPerTick = 4;

  Monitor& monitor_;
  Work spent_ = 0;
};

}  // namespace pdn

#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <utility>

namespace pdn {

struct Progress {
  std::int64_t iterations = 0;
  double seconds = 0;
  // Relative duality gap; 1 until an interior point iteration has measured one.
  double gap = 1;
};

struct Callbacks {
  // One line, without its newline.
  std::function<void(const char*)> log;
  // Returns true to cancel.
  std::function<bool(const Progress&)> progress;
};

// The clock, the time limit, cancellation and the log of one call. For the calling thread only.
class Monitor {
 public:
  Monitor() = default;
  Monitor(const Callbacks& callbacks, double time_limit, std::int64_t log_level)
      : callbacks_(&callbacks), time_limit_(time_limit), log_level_(log_level) {}

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  // Throws a Failure once the time is up or the caller has cancelled.
  void poll();
  // Once another thread has set this flag, a poll throws Outrun. Returns the flag that it replaces.
  struct Outrun {};
  const std::atomic<bool>* watch(const std::atomic<bool>* flag) {
    return std::exchange(is_outrun_, flag);
  }
  // A poll then polls that one too. It may be null.
  void report_to(Monitor* parent) { parent_ = parent; }
  // For inner loops: polls once in a while. A unit of work is about one arc or node visited.
  void tick(std::int64_t work) {
    if ((work_until_poll_ -= work) < 0) poll();
  }
  void report_iteration(std::int64_t iterations, double gap);

  [[nodiscard]] bool logs(int level) const {
    return level <= log_level_ && callbacks_ != nullptr && callbacks_->log;
  }
#if defined(__MINGW32__) && !defined(__clang__)
  [[gnu::format(gnu_printf, 3, 4)]]  // there, GCC takes printf for Microsoft's dialect
#else
  [[gnu::format(printf, 3, 4)]]
#endif
  void
  log(int level, const char* format, ...) const;

 private:
  using Clock = std::chrono::steady_clock;
  // A few milliseconds of work.
  static constexpr std::int64_t kWorkBetweenPolls = 1 << 18;

  const Callbacks* callbacks_ = nullptr;
  Monitor* parent_ = nullptr;
  const std::atomic<bool>* is_outrun_ = nullptr;
  double time_limit_ = std::numeric_limits<double>::infinity();
  std::int64_t log_level_ = 0;
  Clock::time_point start_ = Clock::now();
  std::int64_t work_until_poll_ = kWorkBetweenPolls;
  double next_report_ = 0;
  Progress progress_;
};

// Adds the time that it lives to a statistic.
class PhaseTimer {
 public:
  PhaseTimer(const Monitor& monitor, double& total)
      : monitor_(monitor), total_(total), start_(monitor.seconds()) {}
  PhaseTimer(const PhaseTimer&) = delete;
  PhaseTimer& operator=(const PhaseTimer&) = delete;
  ~PhaseTimer() { total_ += monitor_.seconds() - start_; }

 private:
  const Monitor& monitor_;
  double& total_;
  double start_;
};

}  // namespace pdn

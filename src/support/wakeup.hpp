#pragma once

#include <atomic>
#include <condition_variable>
#include <mutex>

namespace pdn {

// Lets threads sleep until a condition on sequentially consistent atomics holds. It stands in for
// std::atomic::wait, which in GCC 12 can miss a notification on systems without a futex.
//
// A sleeper counts itself before it tests the condition, and holds the mutex from then until it
// sleeps. So whoever changes the condition either is seen by that test, or sees the count and can
// take the mutex only once the sleeper can be woken.
class Wakeup {
 public:
  template <class Condition>
  void sleep_until(const Condition& holds) {
    std::unique_lock lock(mutex_);
    ++sleepers_;
    changed_.wait(lock, holds);
    --sleepers_;
  }

  // To be called after the change. With no sleeper it costs one load.
  void wake_all() {
    if (sleepers_ == 0) return;
    const std::lock_guard lock(mutex_);
    changed_.notify_all();
  }

 private:
  std::atomic<int> sleepers_{0};
  std::mutex mutex_;
  std::condition_variable changed_;
};

}  // namespace pdn

#pragma once

#include <pthread.h>
#include <sched.h>

#include <array>

namespace pdn {

// An affinity mask: a set of logical processors, by the system's numbers.
class CoreSet {
 public:
  // Those that the calling thread may run on; none if the system does not say.
  static CoreSet of_this_thread() {
    CoreSet cores;
    sched_getaffinity(0, kBytes, cores.words_.data());
    return cores;
  }

  void add(int core) { CPU_SET_S(core, kBytes, words_.data()); }
  void remove(const CoreSet& other) {
    CoreSet common;
    CPU_AND_S(kBytes, common.words_.data(), words_.data(), other.words_.data());
    CPU_XOR_S(kBytes, words_.data(), words_.data(), common.words_.data());
  }
  [[nodiscard]] int count() const { return CPU_COUNT_S(kBytes, words_.data()); }
  bool operator==(const CoreSet& other) const {
    return CPU_EQUAL_S(kBytes, words_.data(), other.words_.data());
  }

  // If the system refuses, the thread stays where it may run now.
  void confine(pthread_t thread) const { pthread_setaffinity_np(thread, kBytes, words_.data()); }

 private:
  // Linux numbers up to 8,192 processors, and one cpu_set_t holds 1,024.
  std::array<cpu_set_t, 8> words_{};
  static constexpr std::size_t kBytes = sizeof words_;
};

}  // namespace pdn

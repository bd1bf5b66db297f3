#include "support/core_set.hpp"

#include <pthread.h>
#include <sched.h>

namespace pdn {

CoreSet CoreSet::of_this_thread() {
  CoreSet cores;
  sched_getaffinity(0, sizeof cores.words_, reinterpret_cast<cpu_set_t*>(cores.words_.data()));
  return cores;
}

void CoreSet::confine(std::thread& thread) const {
  pthread_setaffinity_np(thread.native_handle(), sizeof words_,
                         reinterpret_cast<const cpu_set_t*>(words_.data()));
}

void CoreSet::confine_this_thread() const {
  sched_setaffinity(0, sizeof words_, reinterpret_cast<const cpu_set_t*>(words_.data()));
}

}  // namespace pdn

#include "support/team.hpp"

#include <sched.h>

#include <algorithm>
#include <cstdlib>
#include <system_error>
#include <utility>

namespace pdn {
namespace {

// Most waits last microseconds. Spinning serves those, and yielding keeps a busy machine fair.
constexpr int kSpinsBeforeYield = 2000;
// A few milliseconds, which outlasts the serial stretches of an iteration.
constexpr int kSpinsBeforeSleep = 12000;

void relax(int spins) {
  if (spins >= kSpinsBeforeYield) return std::this_thread::yield();
#ifdef __x86_64__
  __builtin_ia32_pause();
#endif
}

int available_cores() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

}  // namespace

int usable_threads(std::int64_t requested) {
  if (requested == 0) {
    const char* setting = std::getenv("OMP_NUM_THREADS");  // NOLINT(concurrency-mt-unsafe)
    if (setting != nullptr) requested = std::strtoll(setting, nullptr, 10);
  }
  const int cores = available_cores();
  return requested > 0 && requested < cores ? static_cast<int>(requested) : cores;
}

Team::Team(int parts) : parts_(parts), slots_(parts > 1 ? parts : 0) {
  workers_.reserve(parts - 1);
  // Without a thread, its part falls to the caller.
  try {
    for (int part = 1; part < parts; ++part) workers_.emplace_back([this, part] { serve(part); });
  } catch (const std::system_error&) {
  } catch (const std::bad_alloc&) {
  }
}

Team::~Team() {
  if (workers_.empty()) return;
  closing_ = true;
  ++round_;
  round_.notify_all();
  for (std::thread& worker : workers_) worker.join();
}

void Team::run_erased(const void* job, Call call) {
  job_ = job;
  call_ = call;
  unfinished_.store(parts(), std::memory_order_relaxed);
  const std::uint32_t round = ++round_;
  round_.notify_all();
  for (int part = 0; part < parts(); ++part) try_part(part, round);
  for (int spins = 0; unfinished_ != 0; spins = std::min(spins + 1, kSpinsBeforeYield)) {
    relax(spins);
  }
  std::exception_ptr error;
  for (Slot& slot : slots_) {
    if (slot.error) error = std::exchange(slot.error, nullptr);
  }
  if (error) std::rethrow_exception(error);
}

void Team::try_part(int part, std::uint32_t round) {
  std::uint32_t previous = round - 1;
  if (!slots_[part].claimed_round.compare_exchange_strong(previous, round)) return;
  try {
    call_(job_, part);
  } catch (...) {
    slots_[part].error = std::current_exception();
  }
  --unfinished_;
}

void Team::serve(int part) {
  for (std::uint32_t seen = 0;;) {
    for (int spins = 0; spins < kSpinsBeforeSleep && round_ == seen; ++spins) relax(spins);
    round_.wait(seen);
    seen = round_;
    if (closing_) return;
    try_part(part, seen);
  }
}

}  // namespace pdn

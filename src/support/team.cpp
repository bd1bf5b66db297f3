#include "support/team.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <system_error>
#include <utility>

#include "support/cgroup.hpp"
#include "support/openmp_places.hpp"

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
#elif defined(__aarch64__)
  __asm__ volatile("yield");
#endif
}

// A caller inside a parallel region gets the places of the other threads only by asking.
int available_cores(bool is_requested) {
  const std::optional<OpenMpBinding> binding = find_openmp_binding();
  if (binding && (is_requested || !binding->is_in_parallel_region)) {
    return binding->all_places.count();
  }
  const int cores = CoreSet::of_this_thread().count();
  return cores > 0 ? cores : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

// Empty if the mask that the workers inherit is the right one.
std::optional<CoreSet> cores_for_workers() {
  std::optional<OpenMpBinding> binding = find_openmp_binding();
  if (!binding) return std::nullopt;
  // A caller on a single core cannot make way.
  if (binding->own_place.count() == 1) binding->all_places.remove(binding->own_place);
  return binding->all_places;
}

}  // namespace

int usable_threads(std::int64_t requested, const std::string& root) {
  std::int64_t threads = requested;
  if (requested == 0) {
    const char* setting = std::getenv("OMP_NUM_THREADS");  // NOLINT(concurrency-mt-unsafe)
    if (setting != nullptr) threads = std::strtoll(setting, nullptr, 10);
  }
  if (threads == 1) return 1;
  // A thread spins while it waits, so one that has less than half a core costs more than it adds.
  const double quota = std::max(1.0, std::round(cgroup_cpu_quota(root).value_or(HUGE_VAL)));
  const auto cores = static_cast<int>(std::min<double>(available_cores(requested > 0), quota));
  return threads > 0 && threads < cores ? static_cast<int>(threads) : cores;
}

Team::Team(int parts) : Team(parts, Threadless{}) {
  if (parts == 1) return;
  const std::optional<CoreSet> cores = cores_for_workers();
  workers_.reserve(parts - 1);
  // Without a thread, its part falls to the caller.
  try {
    for (int part = 1; part < parts; ++part) workers_.emplace_back([this, part] { serve(part); });
  } catch (const std::system_error&) {
  } catch (const std::bad_alloc&) {
  }
  if (!cores) return;
  for (std::thread& worker : workers_) cores->confine(worker);
}

Team::~Team() {
  if (workers_.empty()) return;
  closing_ = true;
  ++round_;
  next_round_.wake_all();
  for (std::thread& worker : workers_) worker.join();
}

void Team::run_erased(const void* job, Call call) {
  if (lender_ != nullptr) return lender_->run_erased(job, call);
  // Within a job, the other threads are taken.
  if (unfinished_ != 0) {
    for (int part = 0; part < parts(); ++part) call(job, part);
    return;
  }
  job_ = job;
  call_ = call;
  unfinished_.store(parts(), std::memory_order_relaxed);
  const std::uint32_t round = ++round_;
  next_round_.wake_all();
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
  const auto is_lent = [&] { return part == parts() - 1 && loan_ != nullptr; };
  for (std::uint32_t seen = 0;;) {
    const auto has_work = [&] { return round_ != seen || is_lent(); };
    for (int spins = 0; spins < kSpinsBeforeSleep && !has_work(); ++spins) relax(spins);
    if (!has_work()) next_round_.sleep_until(has_work);
    if (is_lent()) {
      (*loan_)();
      loan_ = nullptr;
    }
    seen = round_;
    if (closing_) return;
    try_part(part, seen);
  }
}

Team::Loan::Loan(Team& team, std::function<void()> job) : team_(team), job_(std::move(job)) {
  team_.loan_ = &job_;
  team_.next_round_.wake_all();
}

Team::Loan::~Loan() {
  while (!has_ended()) std::this_thread::yield();
}

}  // namespace pdn

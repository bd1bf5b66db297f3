#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <exception>
#include <functional>
#include <numeric>
#include <string>
#include <thread>
#include <vector>

#include "support/array.hpp"
#include "support/wakeup.hpp"

namespace pdn {

// The threads worth using for a request; 0 asks for the default, which honours OMP_NUM_THREADS.
// Never more than the cores that the process may run on, or than its CPU quota, which is read from
// the system's files under `root`.
int usable_threads(std::int64_t requested, const std::string& root = "");

struct Range {
  int begin = 0;
  int end = 0;
  [[nodiscard]] int size() const { return end - begin; }
  [[nodiscard]] bool holds(int i) const { return i >= begin && i < end; }
};

// Runs the parts of a job side by side. Its threads live only as long as it does, so a process
// may fork between solves. Results depend on the number of parts and never on which thread ran
// one; the caller takes over the parts of a thread that is late or could not be started.
class Team {
 public:
  explicit Team(int parts);
  // With no threads of its own. It runs the parts in turn, unless it borrows those of a team that
  // has as many, which only that team's caller may then use it for.
  struct Threadless {};
  Team(int parts, Threadless /*tag*/) : parts_(parts), slots_(parts > 1 ? parts : 0) {}
  void borrow_threads(Team* lender) { lender_ = lender; }
  Team(const Team&) = delete;
  Team& operator=(const Team&) = delete;
  ~Team();

  [[nodiscard]] int parts() const { return parts_; }

  // One of the equal shares of [0, count).
  [[nodiscard]] Range share(int count, int part) const {
    if (parts() == 1) return {0, count};
    const auto border = [&](std::int64_t i) { return static_cast<int>(count * i / parts()); };
    return {border(part), border(part + 1)};
  }

  // Calls job(part) for every part, and passes on what any of them throws. Part 0 runs on the
  // calling thread, and may itself use the team: it then does all parts of that inner job in turn.
  template <class Job>
  void run(const Job& job) {
    if (parts() == 1) return job(0);
    run_erased(&job,
               [](const void* erased, int part) { (*static_cast<const Job*>(erased))(part); });
  }

  // Calls body(i) for every i in [0, count).
  template <class Body>
  void for_each(int count, const Body& body) {
    run([&](int part) {
      const Range range = share(count, part);
      // A copy, whose captures no store can alias.
      const Body local = body;
      for (int i = range.begin; i < range.end; ++i) local(i);
    });
  }

  // Combines job(range) over the shares of [0, count), in order.
  template <class Job, class Combine>
  auto reduce(int count, const Job& job, const Combine& combine) {
    if (parts() == 1) return job(Range{0, count});
    std::vector<decltype(job(Range{}))> results(parts());
    run([&](int part) { results[part] = job(share(count, part)); });
    return std::accumulate(results.begin() + 1, results.end(), results.front(), combine);
  }

  // Adds up job(part) in a fixed order.
  template <class Job>
  double sum(const Job& job) {
    if (parts() == 1) return job(0);
    run([&](int part) { slots_[part].sum = job(part); });
    double total = 0;
    for (const Slot& slot : slots_) total += slot.sum;
    return total;
  }

  // While it lives, the last thread runs a job of its own, and the caller takes over its parts. The
  // job must not throw or use the team. The destructor waits for it.
  class Loan {
   public:
    Loan(Team& team, std::function<void()> job);
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan();

    // The thread then serves the team again.
    [[nodiscard]] bool has_ended() const { return team_.loan_ != &job_; }

   private:
    Team& team_;
    std::function<void()> job_;
  };
  [[nodiscard]] bool can_lend() const {
    return parts() > 1 && count_of(workers_) == parts() - 1 && loan_ == nullptr && unfinished_ == 0;
  }

 private:
  using Call = void (*)(const void*, int);
  struct alignas(64) Slot {
    std::atomic<std::uint32_t> claimed_round{0};
    std::exception_ptr error;
    double sum = 0;
  };

  void run_erased(const void* job, Call call);
  void try_part(int part, std::uint32_t round);
  void serve(int part);

  int parts_;
  std::vector<Slot> slots_;  // none for a team of one
  std::vector<std::thread> workers_;
  Team* lender_ = nullptr;
  const void* job_ = nullptr;
  Call call_ = nullptr;
  std::atomic<std::uint32_t> round_{0};
  std::atomic<int> unfinished_{0};
  std::atomic<bool> closing_{false};
  std::atomic<const std::function<void()>*> loan_{nullptr};
  Wakeup next_round_;
};

// How many parts may each have a table of `entries` for a pass over `items`: two, or as many as
// hold one entry an item between them. Thus memory does not grow with the team.
inline int parts_with_tables(const Team& team, int items, int entries) {
  return std::min(team.parts(), std::max(2, items / std::max(entries, 1)));
}

// Shares out the page faults as well as the writing.
template <class T>
Array<T> filled(int count, T value, Team& team) {
  Array<T> values(count);
  team.for_each(count, [value, to = values.data()](int i) { to[i] = value; });
  return values;
}

}  // namespace pdn

#pragma once

#include <atomic>
#include <exception>
#include <functional>
#include <thread>
#include <utility>

#include "support/context.hpp"

namespace pdn {

// A job on a thread of the team's, which must be able to lend one. It must use nothing of the
// context, and end soon once its argument is true. The destructor sets that, and waits.
class Background {
 public:
  using Job = std::function<void(const std::atomic<bool>&)>;

  Background(Job job, const Context& context)
      : monitor_(context.monitor),
        loan_(context.team, [this, own = std::move(job)] { run(own); }) {}
  Background(const Background&) = delete;
  Background& operator=(const Background&) = delete;
  ~Background() { should_stop_ = true; }

  [[nodiscard]] bool has_ended() const { return loan_.has_ended(); }
  // Passes on what the job throws.
  void wait() {
    while (!has_ended()) {
      monitor_.poll();
      std::this_thread::yield();
    }
    if (error_) std::rethrow_exception(error_);
  }

 private:
  void run(const Job& job) {
    try {
      job(should_stop_);
    } catch (...) {
      error_ = std::current_exception();
    }
  }

  Monitor& monitor_;
  std::atomic<bool> should_stop_{false};
  std::exception_ptr error_;
  Team::Loan loan_;  // last, as its job uses the others
};

}  // namespace pdn

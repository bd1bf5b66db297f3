#include "solver/speculation.hpp"

#include <exception>
#include <thread>

#include "support/status.hpp"

namespace pdn {
namespace {

class Speculation {
 public:
  Speculation(const std::function<bool(const std::atomic<bool>&)>& first, const Context& context)
      : monitor_(context.monitor), loan_(context.team, [this, &first] { run(first); }) {
    outer_flag_ = monitor_.watch(&has_won_);
  }
  Speculation(const Speculation&) = delete;
  Speculation& operator=(const Speculation&) = delete;
  ~Speculation() {
    should_stop_ = true;
    monitor_.watch(outer_flag_);
  }

  bool first_wins() {
    monitor_.watch(outer_flag_);
    while (!loan_.has_ended()) {
      monitor_.poll();
      std::this_thread::yield();
    }
    if (error_) std::rethrow_exception(error_);
    return has_won_;
  }

 private:
  void run(const std::function<bool(const std::atomic<bool>&)>& first) {
    try {
      has_won_ = first(should_stop_);
    } catch (...) {
      error_ = std::current_exception();
      has_won_ = true;
    }
  }

  Monitor& monitor_;
  const std::atomic<bool>* outer_flag_ = nullptr;
  std::atomic<bool> should_stop_{false};
  std::atomic<bool> has_won_{false};
  std::exception_ptr error_;
  Team::Loan loan_;  // last, as its job uses the others
};

}  // namespace

std::optional<Outcome> speculate(const std::function<bool(const std::atomic<bool>&)>& first,
                                 const std::function<Outcome()>& second, const Context& context) {
  const Statistics before = context.statistics;
  Speculation speculation(first, context);
  std::optional<Outcome> outcome;
  try {
    outcome = second();
  } catch (const Monitor::Outrun&) {
    // The first has won.
  } catch (const Failure& failure) {
    if (failure.is_callers_wish() || !speculation.first_wins()) throw;
  } catch (const std::bad_alloc&) {
    if (!speculation.first_wins()) throw;
  }
  if (!speculation.first_wins()) return outcome;
  context.statistics = before;
  return std::nullopt;
}

}  // namespace pdn

#include "solver/speculation.hpp"

#include "solver/background.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

class Speculation {
 public:
  Speculation(const std::function<bool(const std::atomic<bool>&)>& first, const Context& context)
      : monitor_(context.monitor),
        background_([this, &first](const auto& should_stop) { has_won_ = first(should_stop); },
                    context) {
    outer_flag_ = monitor_.watch(&has_won_);
  }
  Speculation(const Speculation&) = delete;
  Speculation& operator=(const Speculation&) = delete;
  ~Speculation() { monitor_.watch(outer_flag_); }

  bool first_wins() {
    monitor_.watch(outer_flag_);
    background_.wait();
    return has_won_;
  }

 private:
  Monitor& monitor_;
  const std::atomic<bool>* outer_flag_ = nullptr;
  std::atomic<bool> has_won_{false};
  Background background_;  // last, as its job uses the others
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

#include "solver/feasibility_check.hpp"

#include <utility>

#include "methods/maxflow/feasibility.hpp"
#include "solver/race.hpp"

namespace pdn {

FeasibilityCheck::FeasibilityCheck(const Network& network, Work most, const Context& context)
    : network_(network),
      most_(most),
      context_(context),
      solo_(context),
      is_due_(total_supply(network) > 0) {}

void FeasibilityCheck::run() {
  verdict_ = Verdict::kUndecided;
  Feasibility method(network_, {}, solo_.get());
  verdict_ = method.run(method.work() + most_);
  if (verdict_ == Verdict::kInfeasible) cut_ = method.take_outcome().cut;
}

void FeasibilityCheck::start() {
  if (!is_due_ || !context_.team.can_lend()) return;
  is_due_ = false;
  background_.emplace(
      [this](const std::atomic<bool>& should_stop) {
        solo_.get().monitor.watch(&should_stop);
        run();
      },
      context_);
}

bool FeasibilityCheck::has_ended() {
  if (is_due_ || (background_ && !background_->has_ended())) return false;
  finish();
  return true;
}

Verdict FeasibilityCheck::finish() {
  if (std::exchange(is_due_, false)) {
    solo_.attach(true);
    run();
  }
  if (background_) background_->wait();
  background_.reset();
  return verdict_;
}

Outcome FeasibilityCheck::take_cut() {
  announce(Method::kMaximumFlow, "a maximum flow has found a cut", context_);
  return {Verdict::kInfeasible, {}, std::move(cut_)};
}

}  // namespace pdn

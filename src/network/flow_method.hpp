#pragma once

#include <utility>

#include "network/network.hpp"
#include "support/budget.hpp"
#include "support/context.hpp"

namespace pdn {

enum class Verdict {
  kUndecided,  // the budget is spent, and more would help
  kOptimal,
  kInfeasible,
  kGaveUp,  // more work would not help: the numbers have left their range, or lost their accuracy
};

struct Outcome {
  Verdict verdict = Verdict::kUndecided;
  // The optimum, or how far the method got: flows within their bounds and potentials within
  // kMaxPotential, from which any method can start. Empty if it has nothing to show.
  Solution solution;
  Array<Node> cut;  // if infeasible: nodes that cannot ship their supply

  [[nodiscard]] bool is_decided() const {
    return verdict == Verdict::kOptimal || verdict == Verdict::kInfeasible;
  }
};

// What every method offers. It is made from a network, a start and a context; an empty start is a
// cold one. It then works in as many instalments as its caller likes, and never chooses another
// method: that is for solver/ to do, from the progress that it reports.
class FlowMethod {
 public:
  FlowMethod(const FlowMethod&) = delete;
  FlowMethod& operator=(const FlowMethod&) = delete;
  virtual ~FlowMethod() = default;

  // Goes on until there is a verdict, or the work in all, with the set-up, has reached the limit.
  Verdict run(Work limit) {
    budget_.limit = limit;
    if (verdict_ == Verdict::kUndecided) verdict_ = advance();
    return verdict_;
  }
  [[nodiscard]] Verdict verdict() const { return verdict_; }
  [[nodiscard]] Work work() const { return budget_.spent(); }

  // How far it has got: the share of the first imbalance that has yet to be shipped...
  [[nodiscard]] virtual double share_left() const = 0;
  // ...and the work that it expects to remain even once that is gone.
  [[nodiscard]] virtual Work work_after_shipping() const { return 0; }

  // Ends the method.
  Outcome take_outcome() {
    Outcome outcome{verdict_, {}, {}};
    write(outcome);
    return outcome;
  }
  // Both in one.
  Outcome solve(Work limit = kEndlessWork) {
    run(limit);
    return take_outcome();
  }

 protected:
  FlowMethod(const Network& network, const Context& context)
      : network_(network), context_(context), budget_(context.monitor) {}

  // Returns kUndecided only once the budget is spent.
  virtual Verdict advance() = 0;
  virtual void write(Outcome& outcome) = 0;

  const Network& network_;
  Context context_;
  Budget budget_;

 private:
  Verdict verdict_ = Verdict::kUndecided;
};

}  // namespace pdn

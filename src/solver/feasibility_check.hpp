#pragma once

#include <optional>

#include "solver/background.hpp"
#include "solver/lane.hpp"

namespace pdn {

// A maximum flow with a limit on its work, which finds most infeasible networks out long before a
// method that minds the costs would. It runs on a thread that nothing waits for.
class FeasibilityCheck {
 public:
  // The network must stay as it is until the check has ended.
  FeasibilityCheck(const Network& network, Work most, const Context& context);

  // If the team can lend a thread, and it has not started yet.
  void start();
  // Neither of these waits.
  [[nodiscard]] bool has_ended();
  [[nodiscard]] bool has_cut() { return has_ended() && verdict_ == Verdict::kInfeasible; }
  // Waits for it, or runs it. The verdict is "optimal" if the network is feasible.
  Verdict finish();
  // Once it has a cut. It goes into the statistics.
  Outcome take_cut();
  // Ends it without a verdict, if it is still running.
  void abandon() { background_.reset(); }

 private:
  void run();

  const Network& network_;
  Work most_;
  const Context& context_;
  SoloContext solo_;
  bool is_due_;  // neither started nor needless
  Verdict verdict_ = Verdict::kOptimal;
  Array<Node> cut_;
  std::optional<Background> background_;  // last, as its job uses the others
};

}  // namespace pdn

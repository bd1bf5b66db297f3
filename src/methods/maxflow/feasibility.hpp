#pragma once

#include "methods/maxflow/push_relabel.hpp"
#include "network/flow_method.hpp"
#include "network/pseudoflow.hpp"

namespace pdn {

// Decides by a maximum flow whether the supplies can be shipped. It ignores the costs, so that its
// "optimum" is merely feasible.
class Feasibility final : public FlowMethod {
 public:
  Feasibility(const Network& network, Solution start, const Context& context);

  [[nodiscard]] double share_left() const override;

 private:
  Verdict advance() override;
  void write(Outcome& outcome) override;

  Pseudoflow pseudoflow_;
  double first_excess_;
  FlowGraph graph_;
  PushRelabel push_relabel_;
};

// Sends as much excess to the deficits as the listed arcs can carry, or as the budget allows.
void route_maximum_flow(Pseudoflow& pseudoflow, const Array<Arc>& arcs, Team& team, Budget& budget);

}  // namespace pdn

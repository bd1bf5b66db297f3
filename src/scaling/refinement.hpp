#pragma once

// Iterative refinement of a flow on a list of arcs (after Gleixner, Steffy and Wolter, 2016).
//
// The answer is kept exactly. Each assessment measures it against the caller's numbers, and the
// next round takes its units from the excess and the violations that are left. So orders of
// magnitude without data cost nothing. The excess is shipped before the costs get finer.

#include "scaling/conservation.hpp"
#include "scaling/driver.hpp"
#include "scaling/optimality.hpp"
#include "solver/solve.hpp"

namespace pdn {

// Arcs that the network does not list yet. Each call lists some, and returns whether there were
// any.
class UnlistedArcs {
 public:
  virtual bool list_across(std::span<const Node> cut) = 0;
  // Those that violate the potentials, unless by less than a unit of 10^place while resolved.
  virtual bool list_violated(const Potentials& potentials, int place) = 0;
  [[nodiscard]] virtual Decimal dearest_cost() const = 0;

 protected:
  ~UnlistedArcs() = default;
};

class Refinement final : public Form {
 public:
  // From the flow at rest and potentials of zero. The network's lists may grow through `unlisted`.
  Refinement(const RealNetwork& network, const Amounts& amounts, Scale scale, CostRules rules,
             const Job& job, UnlistedArcs* unlisted = nullptr);

  // Starts from a flow of the rounded network instead. If that `is_exact`, it meets the amounts as
  // they are given.
  void take_flow(const Problem& rounded, Array<Flow> flow, bool is_exact);
  // If they `are_accepted`, the costs are not assessed until a round has moved them.
  void take_potentials(Potentials potentials, bool are_accepted = false);
  // The potentials of the network's own nodes, with the sink hub at zero.
  void take_potentials(Array<Cost> potential);

  std::optional<Scale> assess() override;
  void solve_round(Scale scale) override;
  DecimalResult report() override;

 private:
  [[nodiscard]] ReducedCosts reduced_costs(int place) const {
    return {circulation_, objective_, *flow_, potentials_, place};
  }
  [[nodiscard]] bool has_costs() const;
  void restore_conservation();
  [[nodiscard]] bool must_ship();
  bool move_on();
  [[nodiscard]] int next_cost_place();
  [[nodiscard]] int next_flow_place(int cost_place);
  bool handle_cut(std::span<const Node> cut, bool is_stuck);
  void handle_cycle(const std::vector<std::pair<Arc, int>>& cycle);
  void share_ties();

  Circulation circulation_;
  const Amounts& amounts_;
  CostRules rules_;
  const Job& job_;
  UnlistedArcs* unlisted_;
  Objective objective_;
  std::optional<ExactFlow> flow_;
  Potentials potentials_;
  Potentials first_potentials_;  // for the costs, while the amount to deliver is being found
  Conservation conservation_;
  Doubts doubts_;
  std::optional<DecimalResult> verdict_;  // a cut, or a cycle that awaits a feasible flow

  Scale first_scale_;
  int cost_place_;       // of the last round
  int bulk_place_;       // of a round in which flow may move without a known limit
  int last_flow_place_;  // every amount and flow is a multiple of ten to this power
  // For the next round: bounds on the reduced costs that matter, and on the flow that moves.
  Decimal cost_reach_;
  std::optional<Decimal> flow_reach_;
  bool ships_ = false;
  bool ignores_violations_ = false;  // since they are within the tolerance
  bool gives_way_ = false;

  bool is_at_rest_ = true;
  bool is_delivery_known_ = false;
  bool has_flow_moved_ = true;
  bool are_potentials_accepted_ = false;
  int restorations_ = 0;
  int rounds_ = 0;
};

}  // namespace pdn

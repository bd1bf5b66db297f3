#pragma once

#include "model/transport_problem.hpp"
#include "scaling/refinement.hpp"

namespace pdn {

// A transport as a network whose arcs are some of its pairs, from rows to columns. Refinement lists
// more of them as it needs them. The list only grows, so that ends.
class PairList final : public UnlistedArcs {
 public:
  PairList(const Transport& problem, const Job& job, const Context& context);
  PairList(const PairList&) = delete;
  PairList& operator=(const PairList&) = delete;
  ~PairList() = default;

  [[nodiscard]] RealNetwork network() const;
  // The pairs must be new and differ from each other.
  void list_new(std::span<const Pair> pairs);
  // Returns whether any was new.
  bool list(Array<Pair> pairs);
  void list_all();
  // Those of the costs that are not listed; see CostRules.
  void set_rules(const CostRules& rules) { rules_ = rules; }

  bool list_across(std::span<const Node> cut) override;
  bool list_violated(const Potentials& potentials, int place) override;
  [[nodiscard]] Decimal dearest_cost() const override;

  // Keeps the pairs with flow, of a result for the network.
  [[nodiscard]] PairsResult result_of(DecimalResult found) const;

 private:
  [[nodiscard]] Array<Pair> candidates(const Costs& costs, std::span<const double> dual,
                                       double cutoff) const;
  void sort_listed();
  void cap_at_prices(Values& potential) const;

  const Transport& problem_;
  const Job& job_;
  const Context& context_;
  CostRules rules_{};
  Array<double> supplies_;
  Array<Node> tail_;
  Array<Node> head_;
  Array<double> costs_;
  Array<Pair> sorted_;          // the first arcs
  bool has_wide_cost_ = false;  // an integer that a double does not hold
  double cost_error_ = 0;       // of the pairs that are not listed
  Column supply_;
  Column cost_;
  Column price_;
  Column lower_ = Column::absent(1, 0);
  Column upper_ = Column::absent(1, kUnlimited);
  Column no_quadratic_;
};

}  // namespace pdn

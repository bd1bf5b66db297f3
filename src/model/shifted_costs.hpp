#pragma once

#include "scaling/potentials.hpp"
#include "transport/costs.hpp"

namespace pdn {

// The reduced costs of all pairs, in units of 10^place. The potential of a row is its dual, that of
// a column is minus its dual, and the node past the last is the hub of the prices.
//
// Passes are those of the given costs, with the potentials added to the duals in doubles. They miss
// nothing, but are blind to small costs between nodes whose potentials are huge. A matrix of the
// values has no such fault.
class ShiftedCosts final : public Costs {
 public:
  // A cost is right to a quarter of a unit or, if it `may_round`, to the last digits of the given
  // one.
  ShiftedCosts(const Costs& given, Potentials potentials, int place, bool may_round,
               const Context& context);

  [[nodiscard]] double cost(Node row, Node column) const override;
  [[nodiscard]] BigDecimal exact_cost(Node row, Node column) const;
  [[nodiscard]] double price(Node node, double given) const;
  // Row after row.
  [[nodiscard]] Array<double> matrix() const;

  void find_candidates(std::span<const double> dual, double cutoff,
                       CandidateLists& lists) const override;
  double screen(std::span<const double> dual, const Visit& visit) const override;
  [[nodiscard]] Array<Node> similar_order() const override { return given_.similar_order(); }
  [[nodiscard]] std::unique_ptr<Costs> sample(std::span<const Node> nodes,
                                              Node rows) const override;

 private:
  // NaN if doubles cannot tell.
  [[nodiscard]] double rough_cost(double given, Node tail, Node head) const;
  [[nodiscard]] double in_units(const BigDecimal& reduced) const;
  [[nodiscard]] Array<double> given_duals(std::span<const double> dual, double margin_share) const;

  std::unique_ptr<Costs> sample_;  // if the given costs are one
  const Costs& given_;
  Potentials potentials_;
  int place_;
  bool may_round_;
  RoughReducedCosts rough_;
  PowerOfTen to_units_;
  Array<double> shift_;       // the dual so far, less a constant that keeps most of them small
  Array<double> shift_size_;  // the magnitudes of its terms
};

// The cost of a pair as the caller gave it.
Decimal decimal_cost(const Costs& costs, Node row, Node column);

}  // namespace pdn

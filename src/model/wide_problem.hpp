#pragma once

#include "model/wide_flow.hpp"

namespace pdn {

// How far numbers that look rounded may give way, so that rounding is not why there is no flow.
enum class Leniency {
  kStrict,
  // Long bounds and supplies may be missed in the digits past the parameter `digits`.
  kLastDigits,
  // Also, each supply may fall short by a share of itself that follows from balance_tolerance.
  kTolerance,
  // Also, long supplies that are as small as the rounding errors of the others need not be met at
  // all.
  kDropNoise,
};

// A problem in decimals as a WideNetwork.
//
// Two hubs follow the problem's nodes. A node that may ship less than its supply gets it by an arc
// from the source hub, and likewise a demand has an arc to the sink hub. The last arc leads from
// the sink hub back to the source hub, and so carries what is delivered. With inequalities, an
// unlimited arc the other way joins the hub of the limits to every node. Forbidden arcs are closed.
// Infinity is replaced by a bound that only an unbounded cycle can reach.
class WideProblem {
 public:
  WideProblem(const DecimalProblem& problem, SupplyMode mode, Leniency leniency, const Job& job);

  WideNetwork& network() { return network_; }
  [[nodiscard]] const WideNetwork& network() const { return network_; }
  [[nodiscard]] Node source_hub() const { return problem_.supply.size(); }
  [[nodiscard]] Node sink_hub() const { return source_hub() + 1; }
  [[nodiscard]] Arc return_arc() const { return network_.arcs() - 1; }
  [[nodiscard]] bool is_unlimited_arc(Arc arc) const;
  // The supply as given, with the stand-in for infinity.
  [[nodiscard]] Decimal supply_of(Node node) const { return finite(problem_.supply[node]); }

  // The supplies less the demands, if that rules out any flow. Otherwise zero.
  [[nodiscard]] const BigDecimal& imbalance() const { return imbalance_; }
  // Whether rounding, before the call, may be why there is no flow.
  [[nodiscard]] bool looks_rounded() const;
  // Whether the amount to deliver is still to be found, by maximising the flow on return_arc().
  [[nodiscard]] bool has_open_amount() const { return has_open_amount_; }
  void deliver(const BigDecimal& amount);

 private:
  struct NoiseRange {
    BigDecimal least;
    BigDecimal most;
  };

  [[nodiscard]] Decimal finite(const Decimal& value) const;
  [[nodiscard]] Decimal shortened(const Decimal& value, Rounding rounding) const;
  void add_arc(Node tail, Node head, const Decimal& lower, const Decimal& upper,
               const Decimal& cost);
  void add_own_arcs();
  void add_supplies();
  void scale_down(int sign, const BigDecimal& total, const BigDecimal& excess);
  [[nodiscard]] Decimal least_of(const Decimal& supply, const NoiseRange& noise) const;

  const DecimalProblem& problem_;
  SupplyMode mode_;
  Leniency leniency_;
  const Job& job_;
  Decimal infinity_;
  double tolerance_ = 0;  // the parameter balance_tolerance, if the supplies look rounded
  bool has_open_amount_;
  bool was_scaled_down_ = false;
  WideNetwork network_;
  BigDecimal imbalance_;
};

}  // namespace pdn

#pragma once

// The assessment of a flow against the supplies as given.
//
// A round solves rounded amounts, but mostly finds the right arcs to put at their bounds. The arcs
// between their bounds have a reduced cost of zero, so their flows may change freely. On a spanning
// forest of them, the flows are recomputed from the caller's numbers, from the leaves to the roots.
// What is left at a root is the imbalance of its tree. If that is within the noise of the tree's
// computed amounts it stays there; otherwise it is excess, which a further round may have to ship.

#include <functional>

#include "scaling/amounts.hpp"
#include "scaling/exact_flow.hpp"

namespace pdn {

class Conservation {
 public:
  Conservation(const Circulation& circulation, const Amounts& amounts, const Job& job);

  // Recomputes the flow on a forest of the arcs that `may_change`. If it `drops_noise`, a flow
  // that is within the noise of a bound goes to that bound.
  void restore(ExactFlow& flow, const std::function<bool(Arc)>& may_change, bool drops_noise);

  // What the node has still to ship; 0 for the sink hub.
  [[nodiscard]] BigDecimal excess(Node node) const {
    return nodes_.empty() ? BigDecimal() : nodes_[node].excess;
  }
  [[nodiscard]] const BigDecimal& total_excess() const { return total_excess_; }
  // Whether each excess is past the digits of the computed amounts in its tree, or a part of a
  // tail.
  [[nodiscard]] bool is_excess_negligible() const { return is_excess_negligible_; }
  // Whether there is a tail, and all the excess is within the noise of the computed amounts.
  [[nodiscard]] bool is_excess_of_tail() const {
    return amounts_.tail_size() > 0 &&
           total_excess_.estimate() <= amounts_.noise_share() * total_computed_;
  }
  // The sum of all that the flow misses the supplies by, however a double is read.
  [[nodiscard]] BigDecimal flow_error() const;

  // How much more (side 1) or less (-1) than its supply the node may yet ship, if there is no flow
  // otherwise.
  [[nodiscard]] double give(Node node, int side, const ExactFlow& flow) const;
  void give_way(Node node, const Decimal& amount);

 private:
  struct NodeState {
    BigDecimal excess;
    double computed = 0;  // the sizes of the computed supply and bounds that the flow has reached
    double noise = 0;
  };

  void sum_up(const ExactFlow& flow);
  void add_excess(Node node, const BigDecimal& amount);
  bool route(ExactFlow& flow, Array<Arc>& arcs, bool drops_noise);
  void judge_root(Node root, double noise, double computed);

  const Circulation& circulation_;
  const Amounts& amounts_;
  Monitor& monitor_;
  double digits_share_;
  int last_place_;
  Array<NodeState> nodes_;
  Array<BigDecimal> change_;  // of each supply, by balancing or giving way; or empty
  BigDecimal total_excess_;
  BigDecimal total_noise_;
  double total_computed_ = 0;
  bool is_excess_negligible_ = true;
};

}  // namespace pdn

#pragma once

#include "network/flow_method.hpp"
#include "support/team.hpp"

namespace pdn {

// Renumbers a network in place, so that neighbours lie close in memory, and knows the way back.
class Renumbering {
 public:
  // Gives node order[i] the number i.
  void order_nodes(Network& network, const Array<Node>& order, Team& team);
  // By their lower-numbered end. At most once.
  void sort_arcs(Network& network, Team& team);

  [[nodiscard]] bool has_ordered_nodes() const { return !node_origin_.empty(); }
  // The number that an arc had before they were sorted.
  [[nodiscard]] Arc old_arc(Arc arc) const { return arc_origin_[arc]; }
  // A solution in the new numbers, once both nodes and arcs have them; and the way back.
  [[nodiscard]] Solution adopt(const Solution& solution, Team& team) const;
  [[nodiscard]] Solution restore(Solution solution, Team& team) const;
  [[nodiscard]] Array<Node> restore_nodes(Array<Node> nodes) const;
  // Its optimum or its cut.
  [[nodiscard]] Outcome restore(Outcome outcome, Team& team) const;

 private:
  // Empty while the numbers are as they were.
  Array<Node> node_origin_;
  Array<Arc> arc_origin_;
};

}  // namespace pdn

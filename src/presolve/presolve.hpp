#pragma once

#include <span>

#include "network/network.hpp"
#include "network/problem.hpp"
#include "network/validate.hpp"
#include "support/team.hpp"

namespace pdn {

// A valid, balanced problem as a Network, and the way back.
//
// Self-loops and fixed arcs are settled and lower bounds are shifted to zero. Capacities are cut
// down to one more than any flow that an optimum needs, which changes neither the optimal cost nor
// the optimal potentials. That fails only if the problem is unbounded or needs flows beyond
// kMaxFlow, and then the final check against the problem fails too.
class Presolved {
 public:
  Presolved(const Problem& problem, const ArcTraits& traits, Team& team);

  [[nodiscard]] const Network& network() const { return network_; }
  // The problem's cost less the network's, roughly.
  [[nodiscard]] double cost_offset() const;

  // Gives node order[i] the number i.
  void renumber(Array<Node> order, Team& team);
  // By their lower-numbered end.
  void sort_arcs(Team& team);

  // A solution of the network from a guess at the problem's. Either part may be empty.
  [[nodiscard]] Solution adopt(std::span<const Flow> flow, std::span<const Cost> potential,
                               Team& team) const;
  [[nodiscard]] Solution restore(Solution solution, Team& team) const;
  [[nodiscard]] Array<Node> restore_nodes(Array<Node> nodes) const;

 private:
  [[nodiscard]] Int128 flow_on_negative_cycles(Team& team) const;
  void shift_supplies();
  void copy_arcs(Flow limit, Team& team);
  [[nodiscard]] Node problem_node(Node node) const {
    return node_origin_.empty() ? node : node_origin_[node];
  }
  [[nodiscard]] Arc problem_arc(Arc arc) const {
    return arc_origin_.empty() ? arc : arc_origin_[arc];
  }

  Problem problem_;  // without lower bounds if all are zero
  Network network_;
  // Empty while the numbers are the problem's own.
  Array<Node> node_origin_;
  Array<Arc> arc_origin_;
};

}  // namespace pdn

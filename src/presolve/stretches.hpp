#pragma once

// Plans over many periods, and pictures, often have a ground: a hub that sells to or buys from
// nodes everywhere. One node's balance follows from all the others', so the ground may give and
// take any amount. A stretch of such a network, with the ground and without the arcs that leave
// the stretch, is then a problem of its own, whose optimum may be right but for its borders.
//
// A stretch is a range of places in an order of the nodes: their own if that cuts few arcs, and
// otherwise one that is found in the graph.

#include <optional>
#include <span>

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

class Stretches {
 public:
  // One stretch. The ground is the last node.
  struct Piece {
    Network network;
    Range places;
    std::span<const Arc> arcs;
  };

  // Empty if there is no ground, or if too many arcs would lie between stretches.
  static std::optional<Stretches> of(const Network& network, Team& team);

  [[nodiscard]] int count() const { return count_of(first_arc_) - 2; }
  // Makes the stretches longer, unless they are too few, and puts each new border in the middle of
  // an old stretch. The arcs that cross one keep `flow`. It fails, and leaves nothing to extract,
  // once even the longest have been moved, or if those flows are too large to count as supplies.
  bool move_borders(const Array<Flow>& flow, Team& team);
  [[nodiscard]] Piece extract(int stretch) const;
  // Between a piece's solution and that of the whole, in which the ground's potential is zero.
  [[nodiscard]] Solution part_of(const Piece& piece, const Solution& whole) const;
  void insert(const Piece& piece, const Solution& part, Solution& whole) const;

 private:
  Stretches(const Network& network, Node ground) : network_(&network), ground_(ground) {}

  bool take_order(Array<Node> order);
  void sort_arcs(Team& team);
  [[nodiscard]] bool is_longest() const;
  [[nodiscard]] int stretch_at(Node node) const { return (place_[node] + shift_) >> bits_; }
  [[nodiscard]] int stretch_of(Arc arc) const;
  [[nodiscard]] std::span<const Arc> arcs_of(int stretch) const {
    return {arcs_.data() + first_arc_[stretch], arcs_.data() + first_arc_[stretch + 1]};
  }

  const Network* network_;
  Node ground_;
  Array<Node> order_;
  Array<int> place_;    // of each node in that
  int bits_ = 0;        // a stretch has 2^bits nodes
  int shift_ = 0;       // the first has so many fewer
  Array<Flow> supply_;  // less what flows between stretches
  Array<int> first_arc_;
  Array<Arc> arcs_;  // by stretch, and then those between stretches
};

}  // namespace pdn

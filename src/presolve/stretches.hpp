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

  [[nodiscard]] int count() const { return count_of(first_arc_) - 1; }
  [[nodiscard]] Piece extract(int stretch) const;
  // Writes a piece's solution into that of the whole, in which the ground's potential is zero.
  void insert(const Piece& piece, const Solution& part, Solution& whole) const;

 private:
  Stretches(const Network& network, Node ground) : network_(&network), ground_(ground) {}

  bool take_order(Array<Node> order);
  [[nodiscard]] int stretch_of(Arc arc) const;

  const Network* network_;
  Node ground_;
  Array<Node> order_;
  Array<int> place_;  // of each node in that
  int bits_ = 0;      // a stretch has 2^bits nodes
  Array<int> first_arc_;
  Array<Arc> arcs_;  // by stretch, without those between stretches
};

}  // namespace pdn

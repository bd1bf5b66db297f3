#pragma once

#include <span>

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// An arc as seen from one of its ends.
struct Link {
  Node neighbour;
  // Twice the arc, plus one when seen from its head.
  std::int32_t side;

  [[nodiscard]] Arc arc() const { return side >> 1; }
  [[nodiscard]] bool is_outgoing() const { return (side & 1) == 0; }
};

// The arcs at each node, in rising order.
class Incidence {
 public:
  Incidence(const Network& network, Team& team);

  [[nodiscard]] int degree(Node node) const { return first_[node + 1] - first_[node]; }
  [[nodiscard]] std::span<const Link> links(Node node) const {
    return {links_.data() + first_[node], links_.data() + first_[node + 1]};
  }

 private:
  Array<int> first_;
  Array<Link> links_;
};

}  // namespace pdn

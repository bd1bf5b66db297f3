#pragma once

#include <optional>
#include <span>

#include "network/network.hpp"

namespace pdn {

// The connected components of a network, each of which is a problem of its own.
class Components {
 public:
  // Empty if one holds nearly all the nodes, so that splitting would gain nothing.
  static std::optional<Components> of(const Network& network);

  [[nodiscard]] int count() const { return count_of(first_node_) - 1; }
  [[nodiscard]] std::span<const Node> nodes(int component) const {
    return {nodes_.data() + first_node_[component], nodes_.data() + first_node_[component + 1]};
  }
  [[nodiscard]] std::span<const Arc> arcs(int component) const {
    return {arcs_.data() + first_arc_[component], arcs_.data() + first_arc_[component + 1]};
  }

  // Its supplies need not balance.
  [[nodiscard]] Network extract(const Network& network, int component) const;
  // Copies a component's solution into its places in the whole.
  void insert(const Solution& part, int component, Solution& whole) const;

 private:
  Array<int> first_node_;
  Array<int> first_arc_;
  Array<Node> nodes_;
  Array<Arc> arcs_;
  Array<Node> number_;  // of each node, within its component
};

}  // namespace pdn

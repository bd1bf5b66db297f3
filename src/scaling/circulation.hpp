#pragma once

#include "scaling/decimal_problem.hpp"

namespace pdn {

// A view of a network in which every amount is a bound, whatever the supply mode.
//
// Arc v leads from a hub to node v. Its flow is what the node ships, and its bounds are what the
// mode allows that to be. To deliver the most, the supplies have one hub and the demands another,
// and the return arc between the two carries what is delivered. The network's own arcs follow.
// Flow must be conserved at all nodes but the sink hub, whose balance follows from the others.
class Circulation {
 public:
  explicit Circulation(const RealNetwork& network)
      : network_(network), own_nodes_(network.nodes()), has_two_hubs_(network.delivers_most()) {}

  [[nodiscard]] const RealNetwork& network() const { return network_; }
  [[nodiscard]] Node own_nodes() const { return own_nodes_; }
  [[nodiscard]] Node nodes() const { return own_nodes_ + 2; }
  [[nodiscard]] Node source_hub() const { return own_nodes_; }
  [[nodiscard]] Node sink_hub() const { return own_nodes_ + int{has_two_hubs_}; }
  [[nodiscard]] Arc return_arc() const { return own_nodes_; }
  [[nodiscard]] Arc first_own_arc() const { return own_nodes_ + 1; }
  [[nodiscard]] Arc arcs() const { return first_own_arc() + count_of(network_.tail); }
  // The network's number for an arc; negative for those of the hubs.
  [[nodiscard]] Arc own(Arc arc) const { return arc - first_own_arc(); }

  [[nodiscard]] Node tail(Arc arc) const {
    if (own(arc) >= 0) return network_.tail[own(arc)] - network_.index_base;
    return arc < own_nodes_ && network_.supply.estimate(arc) > 0 ? source_hub() : sink_hub();
  }
  [[nodiscard]] Node head(Arc arc) const {
    return own(arc) >= 0 ? network_.head[own(arc)] - network_.index_base : arc;
  }

  // The side is -1 for the lower bound and 1 for the upper one.
  [[nodiscard]] Decimal bound(Arc arc, int side) const {
    const auto [column, index, constant] = place_of_bound(arc, side);
    return column != nullptr ? (*column)[index] : Decimal{Int128{constant} * kUnlimited};
  }
  [[nodiscard]] double estimate_bound(Arc arc, int side) const {
    const auto [column, index, constant] = place_of_bound(arc, side);
    if (column != nullptr) return column->estimate(index);
    return constant == 0 ? 0 : constant * HUGE_VAL;
  }
  [[nodiscard]] bool is_unlimited(Arc arc, int side) const {
    return std::isinf(estimate_bound(arc, side));
  }
  [[nodiscard]] bool has_equal_bounds(Arc arc) const {
    const double lower = estimate_bound(arc, -1);
    if (lower != estimate_bound(arc, 1)) return false;
    return lower == 0 || network_.supply.size() == count_of(network_.supply.doubles()) ||
           !is_less(bound(arc, -1), bound(arc, 1));
  }

  // A node with a price saves that for each unit that it ships or receives.
  [[nodiscard]] Decimal cost(Arc arc) const {
    if (own(arc) >= 0) return network_.cost[own(arc)];
    if (!has_price(arc)) return {};
    return network_.supply.estimate(arc) > 0 ? -network_.price[arc] : network_.price[arc];
  }
  [[nodiscard]] double estimate_cost(Arc arc) const {
    return own(arc) >= 0 ? network_.cost.estimate(own(arc)) : estimate_of(cost(arc));
  }
  [[nodiscard]] double estimate_q(Arc arc) const {
    return own(arc) >= 0 && network_.quadratic.size() > 0 ? network_.quadratic.estimate(own(arc))
                                                          : 0;
  }
  [[nodiscard]] bool has_price(Arc arc) const {
    return arc < network_.price.size() && std::isfinite(network_.price.estimate(arc));
  }

 private:
  // In a column, or else 0 or unlimited with the sign of `constant`.
  struct Place {
    const Column* column;
    int index;
    int constant;
  };

  [[nodiscard]] Place place_of_bound(Arc arc, int side) const {
    if (own(arc) >= 0) {
      if (std::isinf(network_.cost.estimate(own(arc)))) return {};
      return {side > 0 ? &network_.upper : &network_.lower, own(arc), 0};
    }
    if (arc == return_arc()) return {nullptr, 0, int{side > 0 && has_two_hubs_}};
    const int open_side = open_side_of(network_.mode);
    if (side == open_side) return {nullptr, 0, side};
    const bool may_ship_less =
        network_.has_prices() ? has_price(arc) : open_side == 0 && is_limit(network_.mode, -side);
    if (may_ship_less && network_.supply.estimate(arc) * side < 0) return {};
    return {&network_.supply, arc, 0};
  }

  RealNetwork network_;
  Node own_nodes_;
  bool has_two_hubs_;
};

}  // namespace pdn

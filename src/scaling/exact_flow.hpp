#pragma once

#include "numbers/big_decimal.hpp"
#include "numbers/values.hpp"
#include "scaling/circulation.hpp"

namespace pdn {

// A flow on a Circulation, to any number of digits. It lies within the bounds as given, but need
// not be conserved. An arc at a bound stores no number: its flow is the caller's bound itself.
class ExactFlow {
 public:
  // Each arc carries what is nearest to zero, and a node with a price ships its whole supply.
  explicit ExactFlow(const Circulation& circulation);
  // From a flow of the rounded network, in units of 10^place. What is at a rounded bound goes to
  // the bound as given, which is the same if the rounding `is_exact`.
  ExactFlow(const Circulation& circulation, const Problem& rounded, Array<Flow> flow, int place,
            bool is_exact);

  // Takes up the arcs that the network has gained, at rest.
  void add_new_arcs();

  // The side is -1 for less flow and 1 for more.
  [[nodiscard]] bool can_move(Arc arc, int side) const {
    return (position_[arc] & position_at(side)) == 0;
  }
  [[nodiscard]] bool is_fixed(Arc arc) const { return position_[arc] >= kFixed; }
  [[nodiscard]] bool is_between_bounds(Arc arc) const { return position_[arc] == kBetween; }
  [[nodiscard]] bool is_at_bound(Arc arc) const {
    return position_[arc] != kBetween && position_[arc] != kFrozen;
  }
  [[nodiscard]] BigDecimal operator[](Arc arc) const;
  [[nodiscard]] double estimate(Arc arc) const;
  // How far it can move, which must be finite.
  [[nodiscard]] BigDecimal room(Arc arc, int side) const;
  // The same in whole units of 10^place, and no more than `most`.
  [[nodiscard]] Flow room_in_units(Arc arc, int side, int place, Flow most) const;

  // Moves to the bound, if the amount is beyond it or within `noise` of it. Returns whether not.
  bool set(Arc arc, BigDecimal amount, double noise = 0);
  void move_to_bound(Arc arc, int side);
  // Keeps the arc at its present flow from now on.
  void freeze(Arc arc);

  // Whether the flows of the network's own arcs are still those that it was made from.
  [[nodiscard]] bool is_unchanged() const { return is_unchanged_; }
  [[nodiscard]] Values release_units() { return {std::move(units_), -place_, {}}; }

 private:
  static constexpr std::uint8_t kBetween = 0;
  static constexpr std::uint8_t kAtLower = 1;
  static constexpr std::uint8_t kAtUpper = 2;
  static constexpr std::uint8_t kFixed = 3;
  static constexpr std::uint8_t kFrozen = 7;

  static std::uint8_t position_at(int side) { return side > 0 ? kAtUpper : kAtLower; }
  [[nodiscard]] int side_of(Arc arc) const { return position_[arc] == kAtUpper ? 1 : -1; }
  [[nodiscard]] std::uint8_t position_at_rest(Arc arc) const;
  void take_shipments(const Problem& rounded);
  [[nodiscard]] const BigDecimal* stored(Arc arc) const {
    return slot_.empty() || slot_[arc] == kNone ? nullptr : &stored_[slot_[arc]];
  }
  [[nodiscard]] Decimal first_flow(Arc arc) const;
  BigDecimal& storage_of(Arc arc);

  const Circulation& circulation_;
  Array<std::uint8_t> position_;
  // The flows that it was made from, on the arcs of the hubs and on the others. Zero past the end.
  Array<Int128> hub_units_;
  Array<Flow> units_;
  int place_ = 0;
  bool is_unchanged_ = false;
  Array<int> slot_;  // of each arc in stored_, which overrides those; empty until one has moved
  Array<BigDecimal> stored_;
};

}  // namespace pdn

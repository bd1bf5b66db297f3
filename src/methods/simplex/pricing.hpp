#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "methods/simplex/pricing_kernels.hpp"
#include "network/network.hpp"
#include "network/select_arcs.hpp"

namespace pdn {

// The arcs as the search for an entering arc reads them. Each points the way in which its flow can
// change, so that a negative reduced cost is all there is to look for; tree arcs have zero.
//
// Neighbouring arcs tend to compete for the same pivot, so they are dealt out to slots far apart:
// the arcs fill a table column by column, and the slots number it row by row.
template <class Price>
class PricedArcs {
 public:
  using Sum = Wrapping<Price>;

  PricedArcs(const Network& network, std::span<const Flow> flow, Isa isa)
      : network_(network),
        flow_(flow),
        search_(dispatch(isa, []<Isa kIsa>() { return &find_entering_slot<kIsa, Price>; })) {}

  void take_all(Team& team) {
    list_ = {};
    lay_out(network_.arcs(), team, [](int place) { return place; });
    team.run([&](int part) {
      const Range arcs = team.share(network_.arcs(), part);
      for_each_nonzero(flow_.subspan(arcs.begin, arcs.size()), [&](int i, Flow /*amount*/) {
        point_to(slot_of(arcs.begin + i), network_.tail[arcs.begin + i]);
      });
    });
  }

  // The list must hold the arcs of the tree, and stay as it is.
  void take(std::span<const Arc> list, Team& team) {
    list_ = list;
    place_.resize(network_.arcs());
    lay_out(count_of(list), team, [list](int place) { return list[place]; });
    team.for_each(count_of(list), [&](int place) {
      const Arc arc = list[place];
      place_[arc] = place;
      if (flow_[arc] > 0) point_to(slot_of(arc), network_.tail[arc]);
    });
  }

  [[nodiscard]] int slots() const { return count_of(from_); }
  [[nodiscard]] int slot_of(Arc arc) const {
    const int place = list_.empty() ? arc : place_[arc];
    return place % rows_ * columns_ + place / rows_;
  }
  [[nodiscard]] Arc arc_in(int slot) const {
    const int place = slot % columns_ * rows_ + slot / columns_;
    return list_.empty() ? place : list_[place];
  }
  [[nodiscard]] Node from(int slot) const { return from_[slot]; }
  [[nodiscard]] Node to(int slot) const { return to_[slot]; }
  [[nodiscard]] Sum reduced_cost(int slot, const Array<Sum>& potential) const {
    return cost_[slot] - potential[from_[slot]] + potential[to_[slot]];
  }

  // Makes the arc point to one of its ends.
  void point_to(int slot, Node end) {
    const bool turns = to_[slot] != end;
    from_[slot] ^= to_[slot] ^ end;
    to_[slot] = end;
    cost_[slot] = turns ? Sum{0} - cost_[slot] : cost_[slot];
  }

  // Looks at about `block` more arcs, or as many as it takes.
  PricingResult find_entering(const Array<Sum>& potential, int block) {
    const PricingView<Price> view{from_.data(),     to_.data(), cost_.data(),
                                  potential.data(), slots(),    candidates_.data()};
    return search_(view, cursor_, std::min(slots(), (block / kPricingLanes + 1) * kPricingLanes));
  }

 private:
  template <class ArcAt>
  void lay_out(int count, Team& team, const ArcAt& arc_at) {
    // Odd, so as not to fall in step with a regular degree.
    rows_ = static_cast<int>(std::sqrt(count) / 4) | 1;
    columns_ = (count / (rows_ * kPricingLanes) + 1) * kPricingLanes;
    from_.resize(static_cast<std::size_t>(rows_) * columns_);
    to_.resize(from_.size());
    cost_.resize(from_.size());
    candidates_ = {};
    cursor_ = 0;
    // A few columns at a time, so that both what is read and what is written stay in the cache.
    team.for_each(columns_ / kPricingLanes, [&](int band) {
      for (int row = 0; row < rows_; ++row) {
        for (int column = band * kPricingLanes; column < (band + 1) * kPricingLanes; ++column) {
          const int place = column * rows_ + row;
          fill(row * columns_ + column, place < count ? arc_at(place) : kNone);
        }
      }
    });
  }

  // Spare slots hold a loop of no cost.
  void fill(int slot, Arc arc) {
    from_[slot] = arc == kNone ? 0 : network_.tail[arc];
    to_[slot] = arc == kNone ? 0 : network_.head[arc];
    cost_[slot] = arc == kNone ? 0 : static_cast<Sum>(network_.cost[arc]);
  }

  const Network& network_;
  std::span<const Flow> flow_;
  std::span<const Arc> list_;  // empty for all arcs
  Array<int> place_;           // of the arcs on the list
  int rows_ = 1;
  int columns_ = 0;
  Array<Node> from_;
  Array<Node> to_;
  Array<Sum> cost_;
  PricingResult (*search_)(const PricingView<Price>&, int&, int);
  std::array<std::int32_t, kPricingLanes> candidates_{};
  int cursor_ = 0;
};

}  // namespace pdn

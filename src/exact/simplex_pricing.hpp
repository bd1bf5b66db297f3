#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "exact/simplex_kernels.hpp"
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

  PricedArcs(const Network& network, std::span<const Flow> flow, Isa isa, Team& team)
      : rows_(rows_for(network.arcs())),
        columns_((network.arcs() / (rows_ * kPricingLanes) + 1) * kPricingLanes),
        from_(static_cast<std::size_t>(rows_) * columns_),
        to_(from_.size()),
        cost_(from_.size()),
        search_(dispatch(isa, []<Isa kIsa>() { return &find_entering_slot<kIsa, Price>; })) {
    // A few columns at a time, so that both what is read and what is written stay in the cache.
    team.for_each(columns_ / kPricingLanes, [&](int band) {
      for (int row = 0; row < rows_; ++row) {
        for (int column = band * kPricingLanes; column < (band + 1) * kPricingLanes; ++column) {
          fill(row * columns_ + column, network, column * rows_ + row);
        }
      }
    });
    team.run([&](int part) {
      const Range arcs = team.share(network.arcs(), part);
      for_each_nonzero(flow.subspan(arcs.begin, arcs.size()), [&](int i, Flow /*amount*/) {
        point_to(slot_of(arcs.begin + i), network.tail[arcs.begin + i]);
      });
    });
  }

  [[nodiscard]] int slots() const { return count_of(from_); }
  [[nodiscard]] int slot_of(Arc arc) const { return arc % rows_ * columns_ + arc / rows_; }
  [[nodiscard]] Arc arc_in(int slot) const { return slot % columns_ * rows_ + slot / columns_; }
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
  // Odd, so as not to fall in step with a regular degree.
  static int rows_for(Arc arcs) { return static_cast<int>(std::sqrt(arcs) / 4) | 1; }

  // Spare slots hold a loop of no cost.
  void fill(int slot, const Network& network, Arc arc) {
    const bool spare = arc >= network.arcs();
    from_[slot] = spare ? 0 : network.tail[arc];
    to_[slot] = spare ? 0 : network.head[arc];
    cost_[slot] = spare ? 0 : static_cast<Sum>(network.cost[arc]);
  }

  int rows_;
  int columns_;
  Array<Node> from_;
  Array<Node> to_;
  Array<Sum> cost_;
  PricingResult (*search_)(const PricingView<Price>&, int&, int);
  std::array<std::int32_t, kPricingLanes> candidates_{};
  int cursor_ = 0;
};

}  // namespace pdn

#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "network/network.hpp"
#include "network/select_arcs.hpp"
#include "simplex/pricing_kernels.hpp"
#include "simplex/tree.hpp"

namespace pdn {

// On a dense network the simplex prices only a shortlist: the arcs in use, and a few at each node
// that have the lowest reduced costs. All arcs left out are empty.
template <class Price>
class Shortlist {
 public:
  using Sum = Wrapping<Price>;

  Shortlist(const Network& network, std::span<const Flow> flow, Team& team)
      : network_(network),
        flow_(flow),
        team_(team),
        seats_(parts_with_tables(team, network.arcs(), kSeatsPerNode * network.nodes())),
        is_used_(filled(network.arcs(), std::uint8_t{0}, team)),
        arcs_(select_arcs(network.arcs(), team, [flow](Arc arc) { return int{flow[arc] != 0}; })) {}

  [[nodiscard]] const Array<Arc>& arcs() const { return arcs_; }

  // Looks at all arcs. Returns whether an empty one has a negative reduced cost.
  bool renew(const BasisTree& tree, const Array<Sum>& potential) {
    std::erase_if(arcs_, [&](Arc arc) { return flow_[arc] == 0; });
    for (const Arc arc : arcs_) is_used_[arc] = 1;
    for (Node node = 0; node < network_.nodes(); ++node) {
      const Arc arc = tree[node].arc;
      if (arc != kNone && std::exchange(is_used_[arc], 1) == 0) arcs_.push_back(arc);
    }
    team_.run([&](int part) {
      const auto border = [&](std::int64_t i) {
        return static_cast<int>(network_.arcs() * i / count_of(seats_));
      };
      if (part >= count_of(seats_)) return;
      compete({border(part), border(part + 1)}, potential.data(), seats_[part]);
    });
    bool has_gain = false;
    for (int seat = 0; seat < count_of(seats_[0]); ++seat) {
      Bid best = kNoBid;
      for (const Array<Bid>& seats : seats_) best = std::min(best, seats[seat]);
      const auto arc = static_cast<Arc>(best);
      if (best != kNoBid && std::exchange(is_used_[arc], 1) == 0) arcs_.push_back(arc);
      has_gain |= best < 0;
    }
    for (const Arc arc : arcs_) is_used_[arc] = 0;
    return has_gain;
  }

 private:
  // A power of two. Fewer need many more renewals, and more gain nothing.
  static constexpr int kSeatsPerNode = 8;
  // The reduced cost, or as much of it as a float holds, followed by the arc.
  using Bid = std::int64_t;
  static constexpr Bid kNoBid = INT64_MAX;

  static Bid bid_of(Price price, Arc arc) {
    auto rank = static_cast<std::int32_t>(price);
    if constexpr (sizeof price > sizeof rank) {
      rank = std::bit_cast<std::int32_t>(static_cast<float>(price));
      rank ^= (rank >> 31) & INT32_MAX;
    }
    return Bid{rank} << 32 | arc;
  }

  // An arc bids for one seat at each end, which its other end decides. Arcs that come in order
  // meet their seats in order.
  void compete(Range arcs, const Sum* potential, Array<Bid>& seats) const {
    const std::int64_t nodes = network_.nodes();
    seats.assign(kSeatsPerNode * nodes, kNoBid);
    Bid* const seat = seats.data();
    const Node* tails = network_.tail.data();
    const Node* heads = network_.head.data();
    const Cost* cost = network_.cost.data();
    const std::uint8_t* is_used = is_used_.data();
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const Node tail = tails[arc];
      const Node head = heads[arc];
      if (is_used[arc] != 0) continue;
      const Bid bid = bid_of(
          static_cast<Price>(static_cast<Sum>(cost[arc]) - potential[tail] + potential[head]), arc);
      for (const std::int64_t place : {(head & (kSeatsPerNode - 1)) * nodes + tail,
                                       (tail & (kSeatsPerNode - 1)) * nodes + head}) {
        seat[place] = std::min(seat[place], bid);
      }
    }
  }

  const Network& network_;
  std::span<const Flow> flow_;
  Team& team_;
  std::vector<Array<Bid>> seats_;
  Array<std::uint8_t> is_used_;  // zero between calls
  Array<Arc> arcs_;
};

}  // namespace pdn

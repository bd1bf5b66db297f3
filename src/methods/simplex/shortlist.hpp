#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "methods/simplex/pricing_kernels.hpp"
#include "methods/simplex/tree.hpp"
#include "network/network.hpp"
#include "network/select_arcs.hpp"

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
        buckets_(parts_with_tables(team, network.arcs(), kBucketsPerNode * network.nodes())),
        is_used_(filled(network.arcs(), std::uint8_t{0}, team)),
        arcs_(select_arcs(network.arcs(), team, [flow](Arc arc) { return int{flow[arc] != 0}; })) {}

  // Those outside the tree, as of the last renewal.
  [[nodiscard]] std::span<const Arc> arcs() const { return std::span(arcs_).subspan(in_tree_); }

  // Looks at all arcs. Returns whether an empty one has a negative reduced cost.
  bool renew(const BasisTree& tree, const Array<Sum>& potential) {
    const Array<Arc> old = std::exchange(arcs_, {});
    for (Node node = 0; node < network_.nodes(); ++node) {
      if (tree[node].up >= 0) add(tree[node].up >> 1);
    }
    in_tree_ = count_of(arcs_);
    for (const Arc arc : old) {
      if (flow_[arc] != 0) add(arc);
    }
    team_.run([&](int part) {
      const auto border = [&](std::int64_t i) {
        return static_cast<int>(network_.arcs() * i / count_of(buckets_));
      };
      if (part >= count_of(buckets_)) return;
      keep_least_keys({border(part), border(part + 1)}, potential.data(), buckets_[part]);
    });
    bool has_gain = false;
    for (int bucket = 0; bucket < count_of(buckets_[0]); ++bucket) {
      Key best = kNoKey;
      for (const Array<Key>& buckets : buckets_) best = std::min(best, buckets[bucket]);
      if (best != kNoKey) add(static_cast<Arc>(best));
      has_gain |= best < 0;
    }
    for (const Arc arc : arcs_) is_used_[arc] = 0;
    return has_gain;
  }

 private:
  // A power of two. Fewer need many more renewals, and more gain nothing.
  static constexpr int kBucketsPerNode = 8;
  // The reduced cost, or as much of it as a float holds, followed by the arc.
  using Key = std::int64_t;
  static constexpr Key kNoKey = INT64_MAX;

  void add(Arc arc) {
    if (std::exchange(is_used_[arc], 1) == 0) arcs_.push_back(arc);
  }

  static Key key_of(Price price, Arc arc) {
    auto rank = static_cast<std::int32_t>(price);
    if constexpr (sizeof price > sizeof rank) {
      rank = std::bit_cast<std::int32_t>(static_cast<float>(price));
      rank ^= (rank >> 31) & INT32_MAX;
    }
    return Key{rank} << 32 | arc;
  }

  // Each node has buckets, of which each keeps the arc with the least key. An arc falls into one at
  // its tail and one at its head, by the last bits of its other end. So sorted arcs visit the
  // buckets in the order of memory.
  void keep_least_keys(Range arcs, const Sum* potential, Array<Key>& buckets) const {
    const std::int64_t nodes = network_.nodes();
    buckets.assign(kBucketsPerNode * nodes, kNoKey);
    Key* const bucket = buckets.data();
    const Node* tails = network_.tail.data();
    const Node* heads = network_.head.data();
    const Cost* cost = network_.cost.data();
    const std::uint8_t* is_used = is_used_.data();
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const Node tail = tails[arc];
      const Node head = heads[arc];
      if (is_used[arc] != 0) continue;
      const Key key = key_of(
          static_cast<Price>(static_cast<Sum>(cost[arc]) - potential[tail] + potential[head]), arc);
      for (const std::int64_t place : {(head & (kBucketsPerNode - 1)) * nodes + tail,
                                       (tail & (kBucketsPerNode - 1)) * nodes + head}) {
        bucket[place] = std::min(bucket[place], key);
      }
    }
  }

  const Network& network_;
  std::span<const Flow> flow_;
  Team& team_;
  std::vector<Array<Key>> buckets_;
  Array<std::uint8_t> is_used_;  // zero between calls
  Array<Arc> arcs_;              // those of the tree first
  int in_tree_ = 0;
};

}  // namespace pdn

#include "presolve/twin_arcs.hpp"

#include <algorithm>
#include <bit>

#include "network/problem.hpp"
#include "network/select_arcs.hpp"

namespace pdn {
namespace {

// The sample is the arcs whose hash starts with this many zeros. Twins are in it together.
constexpr int kSampleBits = 9;
constexpr double kLeastTwinShare = 0.15;
constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;

// In 32 bits, so that a pass over the arcs vectorises.
std::uint32_t rough_hash(Node tail, Node head) {
  return (static_cast<std::uint32_t>(tail) * 0x85ebca6b + static_cast<std::uint32_t>(head)) *
         0x9e3779b1;
}

std::uint64_t hash_of(const Network& network, Arc arc) {
  const auto ends = static_cast<std::uint64_t>(network.tail[arc]) << 32 |
                    static_cast<std::uint64_t>(network.head[arc]);
  const std::uint64_t mixed = ends * kGoldenRatio;
  return ((mixed ^ mixed >> 32) + static_cast<std::uint64_t>(network.cost[arc])) * kGoldenRatio;
}

}  // namespace

std::optional<TwinArcs> TwinArcs::of(const Network& original, Team& team) {
  const Array<Arc> sample = select_arcs(
      original.arcs(), team, [tail = original.tail.data(), head = original.head.data()](Arc arc) {
        return int{rough_hash(tail[arc], head[arc]) >> (32 - kSampleBits) == 0};
      });
  Array<std::uint64_t> hashes;
  for (const Arc arc : sample) hashes.push_back(hash_of(original, arc));
  std::sort(hashes.begin(), hashes.end());
  const auto twins = static_cast<double>(hashes.end() - std::unique(hashes.begin(), hashes.end()));
  if (twins <= kLeastTwinShare * count_of(sample)) return std::nullopt;
  return TwinArcs(original);
}

// By a hash table with linear probing, at most half full.
TwinArcs::TwinArcs(const Network& original) : original_(&original), merged_into_(original.arcs()) {
  const auto bits = static_cast<int>(std::bit_width(original.tail.size())) + 1;
  Array<Arc> table(std::size_t{1} << bits, kNone);
  network_.supply = original.supply;
  network_.resize_arcs(original.arcs());
  Arc arcs = 0;
  for (Arc arc = 0; arc < original.arcs(); ++arc) {
    const auto is_twin = [&](Arc merged) {
      return network_.tail[merged] == original.tail[arc] &&
             network_.head[merged] == original.head[arc] &&
             network_.cost[merged] == original.cost[arc];
    };
    std::size_t slot = hash_of(original, arc) >> (64 - bits);
    while (table[slot] != kNone && !is_twin(table[slot])) slot = (slot + 1) % table.size();
    Arc& twin = table[slot];
    if (twin != kNone && network_.capacity[twin] <= kMaxFlow - original.capacity[arc]) {
      network_.capacity[twin] += original.capacity[arc];
    } else {
      network_.set_arc(twin = arcs++, original.tail[arc], original.head[arc], original.cost[arc],
                       original.capacity[arc]);
    }
    merged_into_[arc] = twin;
  }
  network_.resize_arcs(arcs);
}

Array<Flow> TwinArcs::restore(Array<Flow> merged) const {
  Array<Flow> flow(original_->arcs());
  for (Arc arc = 0; arc < original_->arcs(); ++arc) {
    Flow& left = merged[merged_into_[arc]];
    left -= flow[arc] = std::min(left, original_->capacity[arc]);
  }
  return flow;
}

}  // namespace pdn

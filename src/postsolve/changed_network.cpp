#include "postsolve/changed_network.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "support/buckets.hpp"

namespace pdn {
namespace {

// A new node further than this from the old ones gets the potential 0.
constexpr int kMostRounds = 8;

// A node from 0, or `nodes` for a number that is none of them.
Node place_of(Node number, Node base, Node nodes) {
  return static_cast<Node>(
      std::min<std::uint32_t>(static_cast<std::uint32_t>(number) - base, nodes));
}

// Some arcs in the order of their tails, and then in their own.
struct ArcsByTail {
  struct Entry {
    Arc arc;
    Node head;
  };

  ArcsByTail(const Topology& topology, Range arcs, Node nodes) : entries(arcs.size()) {
    const auto tail_of = [&](int i) {
      return place_of(topology.tail[arcs.begin + i], topology.index_base, nodes);
    };
    Team alone(1);
    first = sort_into_buckets(
        alone, arcs.size(), nodes + 1, [&](int i, BucketCursor take) { take(tail_of(i)); },
        [&](int i, BucketCursor take) {
          const Arc arc = arcs.begin + i;
          entries[take(tail_of(i))] = {arc,
                                       place_of(topology.head[arc], topology.index_base, nodes)};
        });
  }

  Array<Entry> entries;
  Array<int> first;
};

}  // namespace

KeptTopology::KeptTopology(const Topology& topology)
    : nodes_(topology.nodes),
      tail_(topology.tail.begin(), topology.tail.end()),
      head_(topology.head.begin(), topology.head.end()),
      index_base_(topology.index_base) {}

bool KeptTopology::has_arcs_of(const Topology& topology) const {
  return index_base_ == topology.index_base &&
         std::equal(tail_.begin(), tail_.end(), topology.tail.begin(), topology.tail.end()) &&
         std::equal(head_.begin(), head_.end(), topology.head.begin());
}

bool KeptTopology::is_same(Arc own, const Topology& topology, Arc arc) const {
  const Node shift = topology.index_base - index_base_;
  return tail_[own] + shift == topology.tail[arc] && head_[own] + shift == topology.head[arc];
}

Array<Arc> KeptTopology::origins_of(const Topology& topology) const {
  Array<Arc> origins(topology.tail.size(), kNone);
  // What is the same at the front and at the back needs no search.
  Range before{0, count_of(tail_)};
  Range now{0, count_of(topology.tail)};
  const auto both_have_arcs = [&] { return before.size() > 0 && now.size() > 0; };
  while (both_have_arcs() && is_same(before.begin, topology, now.begin))
    origins[now.begin++] = before.begin++;
  while (both_have_arcs() && is_same(before.end - 1, topology, now.end - 1))
    origins[--now.end] = --before.end;
  if (!both_have_arcs()) return origins;

  const ArcsByTail old_arcs({nodes_, tail_, head_, index_base_}, before, nodes_);
  const ArcsByTail new_arcs(topology, now, nodes_);
  // Lists of the old arcs from one tail, by their heads.
  Array<int> first_to(nodes_ + 1, kNone);
  Array<int> next(before.size());
  for (Node tail = 0; tail < nodes_; ++tail) {
    const Range old{old_arcs.first[tail], old_arcs.first[tail + 1]};
    for (int i = old.end - 1; i >= old.begin; --i)
      next[i] = std::exchange(first_to[old_arcs.entries[i].head], i);
    for (int i = new_arcs.first[tail]; i < new_arcs.first[tail + 1]; ++i) {
      const auto [arc, head] = new_arcs.entries[i];
      if (first_to[head] == kNone) continue;
      origins[arc] = old_arcs.entries[first_to[head]].arc;
      first_to[head] = next[first_to[head]];
    }
    for (int i = old.begin; i < old.end; ++i) first_to[old_arcs.entries[i].head] = kNone;
  }
  return origins;
}

std::optional<DecimalSolution> KeptTopology::carry_over(const DecimalSolution& optimum,
                                                        const Topology& topology) const {
  const Array<Arc> origins = origins_of(topology);
  const auto kept = std::ssize(origins) - std::count(origins.begin(), origins.end(), kNone);
  if (kept == 0 || 2 * kept < std::min(count_of(origins), count_of(tail_))) return std::nullopt;
  Array<Node> nodes(std::min(topology.nodes, optimum.potential.size()));
  std::iota(nodes.begin(), nodes.end(), 0);
  return DecimalSolution{gathered(optimum.flow, origins), gathered(optimum.potential, nodes)};
}

// An arc stays empty while potential[tail] - potential[head] is at most its cost.
Array<Cost> with_new_potentials(std::span<const Cost> known, const Problem& problem) {
  const Node nodes = problem.nodes();
  const Node first_new = count_of(known);
  struct NewArc {
    Node tail;
    Node head;
    Cost cost;
  };
  Array<NewArc> arcs;
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const Node tail = place_of(problem.tail[arc], problem.index_base, nodes);
    const Node head = place_of(problem.head[arc], problem.index_base, nodes);
    const Node last = std::max(tail, head);
    if (last < first_new || last == nodes || magnitude(problem.cost[arc]) > kMaxCost) continue;
    arcs.push_back({tail, head, problem.cost[arc]});
  }
  struct Bounds {
    Cost least = INT64_MIN;
    Cost most = INT64_MAX;
  };
  Array<Bounds> bounds(nodes - first_new);
  Array<Cost> potential(known.begin(), known.end());
  potential.resize(nodes, 0);
  Array<char> is_known(first_new, 1);
  is_known.resize(nodes, 0);
  const auto held = [&](Node node) {
    return std::clamp(potential[node], -kMaxPotential, kMaxPotential);
  };
  for (int round = 0; round < kMostRounds; ++round) {
    for (const auto& [tail, head, cost] : arcs) {
      if (is_known[tail] < is_known[head]) {
        bounds[tail - first_new].most = std::min(bounds[tail - first_new].most, held(head) + cost);
      } else if (is_known[head] < is_known[tail]) {
        bounds[head - first_new].least =
            std::max(bounds[head - first_new].least, held(tail) - cost);
      }
    }
    for (Node node = first_new; node < nodes; ++node) {
      const auto [least, most] = bounds[node - first_new];
      if (least == INT64_MIN && most == INT64_MAX) continue;
      const bool takes_most =
          least == INT64_MIN || (most != INT64_MAX && problem.supply[node] >= 0);
      potential[node] = takes_most ? most : least;
      is_known[node] = 1;
    }
  }
  return potential;
}

}  // namespace pdn

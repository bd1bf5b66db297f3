#pragma once

#include <cstdlib>
#include <span>

#include "network/network.hpp"
#include "network/problem.hpp"
#include "support/team.hpp"

namespace pdn {

// A partial solution of an assignment problem. Rows and columns are treated alike: the reduced cost
// of an arc is its cost plus the prices of both ends. It is never negative, and zero between mates.
// EdgeCost is an integer that holds every cost; with 32 bits more edges fit the cache.
template <class EdgeCost>
class Matching {
 public:
  // An arc as seen from either end.
  struct Edge {
    Node to;
    EdgeCost cost;
  };
  // All that a search needs to pass through a node and its mate.
  struct Mate {
    Node node;  // kNone for a single
    EdgeCost cost;
    Range edges;  // the mate's own
  };

  // Keeps the prices of the start, which may be empty, and the pairs that still suit them.
  Matching(const Network& network, const Solution& start, Team& team);

  [[nodiscard]] const Cost* prices() const { return price_.data(); }
  [[nodiscard]] const Mate& mate(Node node) const { return mates_[node]; }
  [[nodiscard]] bool is_single(Node node) const { return mates_[node].node == kNone; }
  [[nodiscard]] Mate as_mate(Node node, EdgeCost cost) const {
    return {node, cost, {first_[node], first_[node + 1]}};
  }
  [[nodiscard]] std::span<const Edge> edges(Range range) const {
    return {edges_.data() + range.begin, edges_.data() + range.end};
  }

  // Lowers the mate's price by as much. False if the price leaves its range.
  bool raise_price(Node node, Cost rise) {
    price_[node] += rise;
    if (!is_single(node)) price_[mates_[node].node] = -mates_[node].cost - price_[node];
    return std::abs(price_[node]) <= kMaxCost;
  }
  void pair(Node node, Edge edge) {
    mates_[node] = as_mate(edge.to, edge.cost);
    mates_[edge.to] = as_mate(node, edge.cost);
  }

  [[nodiscard]] Solution solution(Team& team) const;

 private:
  void fit_prices_of_singles(Flow side, Team& team);

  const Network& network_;
  Array<int> first_;
  Array<Edge> edges_;
  Array<Cost> price_;
  Array<Mate> mates_;
};

}  // namespace pdn

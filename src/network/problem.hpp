#pragma once

#include <limits>
#include <span>

#include "network/arc_cost.hpp"
#include "support/array.hpp"
#include "support/integers.hpp"

namespace pdn {

inline constexpr Flow kUnlimited = std::numeric_limits<Flow>::max();

// Both directions of every arc, and one more arc a node, are numbered in 32 bits.
inline constexpr std::int64_t kMaxNodes = 500'000'000;
inline constexpr std::int64_t kMaxArcs = 1'000'000'000;
// With these, a reduced cost plus a distance stays within 64 bits.
inline constexpr Cost kMaxCost = Cost{1} << 60;
inline constexpr Cost kMaxPotential = Cost{1} << 61;
// Of a supply, a lower bound, and a flow above its lower bound. Upper bounds may be larger.
inline constexpr Flow kMaxFlow = Flow{1} << 62;

template <Flow Value>
struct Always {
  Flow operator[](Arc /*arc*/) const { return Value; }
};

// The terms q x^2 of the costs; see ArcCost.
struct QuadraticTerms {
  std::span<const Cost> q;               // empty: all zero
  std::span<const std::uint8_t> places;  // empty: every q is whole
  // How far an optimum may miss the marginal cost of a quadratic arc. It is above 0 with `places`.
  Cost tolerance = 0;
  // The solver keeps closer than that if this share of a typical marginal cost is less.
  double precision = 0;
};

// A view of the caller's arrays, as given.
struct Problem {
  std::span<const Node> tail;
  std::span<const Node> head;
  std::span<const Flow> supply;
  std::span<const Cost> cost;
  std::span<const Flow> lower;  // empty: all zero
  std::span<const Flow> upper;  // empty: all unlimited
  Node index_base = 0;
  QuadraticTerms quadratic = {};

  [[nodiscard]] bool is_linear() const { return quadratic.q.empty(); }
  [[nodiscard]] Node nodes() const { return count_of(supply); }
  [[nodiscard]] Arc arcs() const { return count_of(tail); }
  [[nodiscard]] Node tail_of(Arc arc) const { return tail[arc] - index_base; }
  [[nodiscard]] Node head_of(Arc arc) const { return head[arc] - index_base; }
  [[nodiscard]] Flow lower_of(Arc arc) const { return lower.empty() ? 0 : lower[arc]; }
  [[nodiscard]] Flow upper_of(Arc arc) const { return upper.empty() ? kUnlimited : upper[arc]; }
  [[nodiscard]] ArcCost cost_of(Arc arc) const {
    return {cost[arc], is_linear() ? 0 : quadratic.q[arc],
            quadratic.places.empty() ? 0 : quadratic.places[arc]};
  }

  // For hot loops: returns call(lower, upper), where both can be indexed even if they are missing.
  template <class Call>
  auto with_bounds(const Call& call) const {
    const auto with_lower = [&](const auto& least) {
      return upper.empty() ? call(least, Always<kUnlimited>{}) : call(least, upper.data());
    };
    return lower.empty() ? with_lower(Always<0>{}) : with_lower(lower.data());
  }
};

// A problem that owns its arrays.
struct OwnedProblem {
  Array<Node> tail;
  Array<Node> head;
  Array<Flow> supply;
  Array<Cost> cost;
  Array<Flow> lower;
  Array<Flow> upper;
  Node index_base = 0;

  void add_arc(Node from, Node to, Flow least, Flow most, Cost unit_cost) {
    tail.push_back(from);
    head.push_back(to);
    lower.push_back(least);
    upper.push_back(most);
    cost.push_back(unit_cost);
  }
  [[nodiscard]] Problem view() const {
    return {tail, head, supply, cost, lower, upper, index_base};
  }
};

}  // namespace pdn

#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "network/problem.hpp"
#include "support/random.hpp"

namespace pdn::bench {

// Sizes are given as the base-2 logarithm of the number of arcs to aim at.
inline constexpr int kLeastSize = 6;
inline constexpr int kLargestSize = 24;

// A problem under construction, with nodes from 0.
struct Draft : OwnedProblem {
  explicit Draft(std::uint64_t seed) : random(seed) {}

  [[nodiscard]] Arc arcs() const { return count_of(tail); }
  // From 0 to count - 1.
  Node pick(Node count) { return static_cast<Node>(random.between(0, count - 1)); }
  // Likewise, with the low numbers the likelier, the higher the `skew` is above 1.
  Node pick_low(Node count, double skew) {
    return static_cast<Node>(count * std::pow(random.fraction(), skew));
  }
  Array<Node> permutation(Node count);
  // The capacity is drawn from 1 to `most`, and the cost from 1 to `dearest`.
  void add_random_arc(Node from, Node to, Flow most, Cost dearest);
  void ship(Node from, Node to, Flow amount) {
    supply[from] += amount;
    supply[to] -= amount;
  }

  Random random;
};

// The side of a square lattice that has about this many arcs.
inline Node side_for(Arc arcs, int arcs_per_node) {
  return static_cast<Node>(std::lround(std::sqrt(1.0 * arcs / arcs_per_node)));
}

// Calls join(a, b) both ways for all neighbours in a lattice. The first axis varies fastest.
template <class Join>
void for_neighbours(std::array<Node, 3> extents, const Join& join) {
  Node stride = 1;
  for (const Node extent : extents) {
    for (Node node = 0; node < extents[0] * extents[1] * extents[2]; ++node) {
      if (node / stride % extent == extent - 1) continue;
      join(node, node + stride);
      join(node + stride, node);
    }
    stride *= extent;
  }
}

struct Family {
  std::string_view name;
  void (*build)(Draft&, Arc arcs);
};

std::span<const Family> grid_families();
std::span<const Family> graph_families();
std::span<const Family> awkward_families();
std::span<const Family> planning_models();
std::span<const Family> allocation_models();
std::span<const Family> routing_models();
std::span<const Family> other_field_models();

struct FamilySet {
  std::string_view name;
  std::vector<Family> families;
};

// "applications", "other_fields", "synthetic" and "awkward".
std::vector<FamilySet> all_sets();
// The families of a set, or the one family of that name. Throws std::invalid_argument for neither.
std::vector<Family> families_called(std::string_view name);

// With nodes from 1. Throws std::invalid_argument for an unknown family or a size out of range.
OwnedProblem generate(std::string_view family, int size, std::uint64_t seed);
// The same problem, with its nodes and arcs in random order.
OwnedProblem shuffled(const OwnedProblem& problem, std::uint64_t seed);

}  // namespace pdn::bench

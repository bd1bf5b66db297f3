#pragma once

#include <cstdint>
#include <span>
#include <string_view>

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
  Array<Node> permutation(Node count);
  // The capacity is drawn from 1 to `most`, and the cost from 1 to `dearest`.
  void add_random_arc(Node from, Node to, Flow most, Cost dearest);
  void ship(Node from, Node to, Flow amount) {
    supply[from] += amount;
    supply[to] -= amount;
  }

  Random random;
};

struct Family {
  std::string_view name;
  void (*build)(Draft&, Arc arcs);
};

std::span<const Family> grid_families();
std::span<const Family> graph_families();
std::span<const Family> awkward_families();
std::vector<Family> all_families();

// With nodes from 1. Throws std::invalid_argument for an unknown family or a size out of range.
OwnedProblem generate(std::string_view family, int size, std::uint64_t seed);
// The same problem, with its nodes and arcs in random order.
OwnedProblem shuffled(const OwnedProblem& problem, std::uint64_t seed);

}  // namespace pdn::bench

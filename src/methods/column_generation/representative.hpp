#pragma once

#include <span>

#include "support/integers.hpp"
#include "support/random.hpp"

namespace pdn {

// So many similar nodes become one of the coarser problem.
inline constexpr std::size_t kGroup = 4;

struct Representative {
  Node node = kNone;
  Flow mass = 0;  // of its group
};

// A node stands for its group with a chance in proportion to its mass, so the sample has no bias.
template <class MassOf>
Representative represent(std::span<const Node> group, const MassOf& mass_of, Random& random) {
  Representative chosen;
  for (const Node node : group) {
    chosen.mass += mass_of(node);
    if (random.between(1, chosen.mass) <= mass_of(node)) chosen.node = node;
  }
  return chosen;
}

}  // namespace pdn

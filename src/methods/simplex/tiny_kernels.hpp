#pragma once

#include <cstdint>

#include "support/isa.hpp"

namespace pdn {

// A set of nodes is one 64-bit word. Beyond this many arcs, pricing all of them at every pivot
// costs more than it saves.
inline constexpr int kMostTinyNodes = 64;
inline constexpr int kMostTinyArcs = 512;
// The widest vector, in arcs.
inline constexpr int kTinyLanes = 16;

// Each arc points the way in which its flow can change, and has its ends as sets of one node, split
// into halves. Spare arcs fill the last vector, and are all zero.
// NOLINTBEGIN(modernize-avoid-c-arrays): see simd.hpp
struct alignas(64) TinyArcs {
  std::uint32_t from[2][kMostTinyArcs];
  std::uint32_t to[2][kMostTinyArcs];
  std::int32_t reduced_cost[kMostTinyArcs];
};
// NOLINTEND(modernize-avoid-c-arrays)

// Raises the potentials of a set of nodes. Returns an arc whose reduced cost is then the lowest, to
// four digits, or kNone if none is negative.
template <Isa>
int raise_and_price(TinyArcs& arcs, int count, std::uint64_t nodes, std::int32_t rise);

}  // namespace pdn

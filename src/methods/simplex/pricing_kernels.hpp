#pragma once

#include <cstdint>

#include "support/integers.hpp"
#include "support/isa.hpp"

namespace pdn {

// The same for every instruction set, so that all of them take the same pivots.
inline constexpr int kPricingLanes = 16;

// Potentials drift, and may wrap around: only their differences have a meaning.
template <class Price>
struct WrappingOf;
template <>
struct WrappingOf<std::int32_t> {
  using Type = std::uint32_t;
};
template <>
struct WrappingOf<std::int64_t> {
  using Type = std::uint64_t;
};
template <>
struct WrappingOf<Int128> {
  __extension__ using Type = unsigned __int128;
};
template <class Price>
using Wrapping = typename WrappingOf<Price>::Type;

template <class Price>
struct PricingView {
  const Node* from;
  const Node* to;
  const Wrapping<Price>* cost;
  const Wrapping<Price>* potential;
  int slots;  // a multiple of kPricingLanes
  // The best slot that each lane has seen, kept from one search to the next.
  std::int32_t* candidates;
};

struct PricingResult {
  int slot;  // kNone if no reduced cost is negative
  int scanned;
};

// Prices the candidates again, then blocks of slots from `cursor` on, round and round, until one
// reduced cost is negative. Returns the lowest. `cursor` and `block` are multiples of the lanes.
template <Isa, class Price>
PricingResult find_entering_slot(const PricingView<Price>& view, int& cursor, int block);

}  // namespace pdn

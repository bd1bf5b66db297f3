#include "methods/simplex/tiny_kernels.hpp"

#include "support/integers.hpp"
#include "support/simd.hpp"

namespace pdn {

template <Isa>
int raise_and_price(TinyArcs& arcs, int count, std::uint64_t nodes, std::int32_t rise) {
  using Bits = Vector<std::uint32_t>;
  using Prices = Vector<std::int32_t>;
  constexpr std::int32_t kArcMask = kMostTinyArcs - 1;
  const auto low = static_cast<std::uint32_t>(nodes);
  const auto high = static_cast<std::uint32_t>(nodes >> 32);
  Prices arc{};
  for (int lane = 0; lane < kLanesOf<Prices>; ++lane) arc[lane] = lane;
  Prices best{};
  for (int first = 0; first < count; first += kLanesOf<Prices>, arc += kLanesOf<Prices>) {
    const auto rise_outside = [&](const auto& ends) -> Prices {
      return (((load<Bits>(ends[0] + first) & low) | (load<Bits>(ends[1] + first) & high)) == 0) &
             rise;
    };
    const Prices price =
        load<Prices>(arcs.reduced_cost + first) + (rise_outside(arcs.from) - rise_outside(arcs.to));
    store(arcs.reduced_cost + first, price);
    // The bits of a float rise with its value, and its last ones can be spared for the arc.
    const auto gain = __builtin_bit_cast(Prices, __builtin_convertvector(-price, Vector<float>));
    best = larger(best, (gain & ~kArcMask) | arc);
  }
  const std::int32_t key = lane_max(best);
  return key > kArcMask ? key & kArcMask : kNone;
}

template int raise_and_price<kCompiledIsa>(TinyArcs&, int, std::uint64_t, std::int32_t);

}  // namespace pdn

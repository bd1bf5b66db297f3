#pragma once

// For *_kernels.cpp files only. Each is compiled once per instruction set, so it must not call an
// inline function that other files share (std::max, std::span): the linker could keep the wide
// copy. That is why kernels take raw pointers and everything here is local to the file.

#include <cstdint>

#include "support/isa.hpp"

namespace pdn {

constexpr Isa kCompiledIsa = Isa::PDN_ISA;
constexpr int kVectorBytes = kCompiledIsa == Isa::kAvx2 ? 32 : 16;

template <class T, int Lanes>
struct VectorOf {
  using Type [[gnu::vector_size(sizeof(T) * Lanes)]] = T;
};
template <class T, int Lanes = kVectorBytes / sizeof(T)>
using Vector = typename VectorOf<T, Lanes>::Type;

template <class V>
constexpr int kLanesOf = sizeof(V) / sizeof(V{}[0]);

template <class V, class T>
static inline V load(const T* from) {
  V value;
  __builtin_memcpy(&value, from, sizeof value);
  return value;
}

template <class V, class T>
static inline void store(T* to, V value) {
  __builtin_memcpy(to, &value, sizeof value);
}

// Lane by lane, which compilers turn into one instruction where a whole-vector conversion is split.
template <class V>
static inline V widen(const float* from) {
  V result{};
#pragma GCC unroll 16
  for (int lane = 0; lane < kLanesOf<V>; ++lane) result[lane] = from[lane];
  return result;
}

// Plain loads: the gather instructions are slower than these on many processors.
template <class V, class T>
static inline V gather(const T* values, const std::int32_t* index) {
  V result{};
#pragma GCC unroll 16
  for (int lane = 0; lane < kLanesOf<V>; ++lane) result[lane] = values[index[lane]];
  return result;
}

template <class V>
static inline V larger(V a, V b) {
  return a > b ? a : b;
}

template <class V>
static inline V smaller(V a, V b) {
  return a < b ? a : b;
}

template <class V>
static inline auto lane_sum(V value) {
  auto sum = value[0];
  for (int lane = 1; lane < kLanesOf<V>; ++lane) sum += value[lane];
  return sum;
}

template <class V>
static inline auto lane_max(V value) {
  if constexpr (kLanesOf<V> == 1) {
    return value[0];
  } else {
    using Half = Vector<decltype(+value[0]), kLanesOf<V> / 2>;
    const auto* bytes = reinterpret_cast<const char*>(&value);
    return lane_max(larger(load<Half>(bytes), load<Half>(bytes + sizeof(Half))));
  }
}

}  // namespace pdn

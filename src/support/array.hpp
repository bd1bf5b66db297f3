#pragma once

#include <algorithm>
#include <cstddef>
#include <new>
#include <span>
#include <vector>

namespace pdn {

inline constexpr std::size_t kCacheLine = 64;

// Large blocks are mapped on huge pages and go back to the system when released.
void* allocate_block(std::size_t bytes);
void release_block(void* block, std::size_t bytes) noexcept;

template <class T>
struct BlockAllocator {
  using value_type = T;
  BlockAllocator() = default;
  template <class U>
  explicit BlockAllocator(const BlockAllocator<U>& /*other*/) {}
  T* allocate(std::size_t count) { return static_cast<T*>(allocate_block(count * sizeof(T))); }
  void deallocate(T* block, std::size_t count) noexcept { release_block(block, count * sizeof(T)); }
  template <class U>
  void construct(U* place) {
    ::new (static_cast<void*>(place)) U;
  }
  bool operator==(const BlockAllocator&) const = default;
};

// A vector whose elements start uninitialised unless a value is given, so that room which is
// never written costs neither time nor memory.
template <class T>
using Array = std::vector<T, BlockAllocator<T>>;

// The size as the 32-bit type that numbers nodes, arcs and edges.
template <class Container>
int count_of(const Container& items) {
  return static_cast<int>(items.size());
}

// Starts to load the first cache lines; the processor follows a longer run by itself.
template <class T>
void prefetch(std::span<const T> items) {
  constexpr std::size_t kMostLines = 5;
  const std::size_t bytes = std::min(items.size_bytes(), kMostLines * kCacheLine);
  for (std::size_t offset = 0; offset < bytes; offset += kCacheLine) {
    __builtin_prefetch(reinterpret_cast<const char*>(items.data()) + offset);
  }
}

}  // namespace pdn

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
// Puts a block that has not been written yet on small pages, unless it is very large.
void avoid_huge_pages(void* block, std::size_t bytes);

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

// A vector whose elements start uninitialised unless a value is given, so that memory which is
// never written costs neither time nor memory.
template <class T>
using Array = std::vector<T, BlockAllocator<T>>;

// Reserves an empty array of a kind that each of `parts` threads has. An array leaves half a huge
// page unused on average, which over many threads would come to more than the arrays hold.
template <class T>
void reserve_for_part(Array<T>& items, std::size_t count, int parts) {
  items.reserve(count);
  if (parts > 2) avoid_huge_pages(items.data(), items.capacity() * sizeof(T));
}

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

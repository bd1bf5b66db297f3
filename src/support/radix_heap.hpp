#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstdint>

#include "support/array.hpp"
#include "support/integers.hpp"

namespace pdn {

// A priority queue for keys that never fall below the last one taken out, as in Dijkstra's
// algorithm (Ahuja, Mehlhorn, Orlin and Tarjan, 1990). An entry is filed under the highest digit in
// which its key differs from that one, so it goes in at once and moves at most once for each digit.
// Equal keys come out in the order in which they went in.
class RadixHeap {
 public:
  static constexpr Cost kNever = INT64_MAX;

  RadixHeap() { chunks_.reserve(kDigits); }

  [[nodiscard]] bool empty() const { return levels_ == 0; }
  // kNever if the heap is empty.
  [[nodiscard]] Cost least_key() const { return empty() ? kNever : buckets_[first_bucket()].least; }

  void push(Cost key, Node node) {
    assert(key >= last_);
    const int level = (63 - std::countl_zero(static_cast<std::uint64_t>(key ^ last_) | 1)) / kBits;
    const int digit = static_cast<int>(key >> (level * kBits)) & (kDigits - 1);
    Bucket& bucket = buckets_[level * kDigits + digit];
    if ((digits_[level] >> digit & 1) == 0) {
      digits_[level] |= std::uint64_t{1} << digit;
      levels_ |= std::uint64_t{1} << level;
      const int chunk = new_chunk();
      bucket = {key, chunk, chunk, 0, 0};
    } else if (bucket.end == kChunk) {
      const int chunk = new_chunk();
      chunks_[bucket.last].next = chunk;
      bucket.last = chunk;
      bucket.end = 0;
    }
    bucket.least = std::min(bucket.least, key);
    Chunk& chunk = chunks_[bucket.last];
    chunk.key[bucket.end] = key;
    chunk.node[bucket.end++] = node;
  }

  // Takes out a node of the least key.
  Node pop() {
    if ((levels_ & 1) == 0) spread(first_bucket());
    const int index = std::countr_zero(digits_[0]);
    Bucket& bucket = buckets_[index];
    last_ = bucket.least;
    const Node node = chunks_[bucket.first].node[bucket.begin++];
    if (bucket.first == bucket.last && bucket.begin == bucket.end) {
      release(bucket.first);
      unmark(index);
    } else if (bucket.begin == kChunk) {
      bucket.first = release(bucket.first);
      bucket.begin = 0;
    }
    return node;
  }

 private:
  static constexpr int kBits = 6;
  static constexpr int kDigits = 1 << kBits;
  static constexpr int kLevels = 11;
  static constexpr int kChunk = 21;  // fills four cache lines

  struct Chunk {
    std::array<Cost, kChunk> key;
    std::array<Node, kChunk> node;
    int next;
  };
  // A list of chunks, with the places in use from `begin` in the first to `end` in the last.
  struct Bucket {
    Cost least;
    int first;
    int last;
    int begin;
    int end;
  };

  [[nodiscard]] int first_bucket() const {
    const int level = std::countr_zero(levels_);
    return level * kDigits + std::countr_zero(digits_[level]);
  }
  void unmark(int index) {
    const int level = index / kDigits;
    assert(level < kLevels);
    digits_[level] &= ~(std::uint64_t{1} << index % kDigits);
    if (digits_[level] == 0) levels_ &= ~(std::uint64_t{1} << level);
  }
  int new_chunk() {
    if (spare_ == kNone) {
      chunks_.emplace_back();
      return count_of(chunks_) - 1;
    }
    const int chunk = spare_;
    spare_ = chunks_[chunk].next;
    return chunk;
  }
  // Returns the chunk that followed it.
  int release(int chunk) {
    const int next = chunks_[chunk].next;
    chunks_[chunk].next = spare_;
    spare_ = chunk;
    return next;
  }
  void spread(int index) {
    const Bucket bucket = buckets_[index];
    unmark(index);
    last_ = bucket.least;
    for (int chunk = bucket.first;; chunk = release(chunk)) {
      const int end = chunk == bucket.last ? bucket.end : kChunk;
      for (int i = 0; i < end; ++i) push(chunks_[chunk].key[i], chunks_[chunk].node[i]);
      if (chunk == bucket.last) break;
    }
    release(bucket.last);
  }

  Cost last_ = 0;
  std::uint64_t levels_ = 0;                     // a bit for each level in use
  std::array<std::uint64_t, kLevels> digits_{};  // a bit for each bucket in use
  std::array<Bucket, kLevels * kDigits> buckets_;
  Array<Chunk> chunks_;
  int spare_ = kNone;
};

}  // namespace pdn

#pragma once

#include <array>
#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "support/array.hpp"
#include "support/integers.hpp"
#include "tables/spelling.hpp"

namespace pdn::tables {

// Numbers names in the order in which they first come: a hash table with linear probing.
class NameIndex {
 public:
  static constexpr int kBatch = 32;

  Node number_of(std::string_view name) {
    // In UTF-8, the combining accents begin with this byte.
    const bool may_have_accent = name.find('\xcc') != std::string_view::npos;
    return may_have_accent ? find_or_add(with_accents_composed(name)) : find_or_add(name);
  }

  // Starts to load what number_of will read for these names. Each of its three steps is likely to
  // miss the cache, and here the misses of all names overlap.
  void prefetch(std::span<const std::string_view, kBatch> names) const {
    std::array<const Slot*, kBatch> slots;
    for (int i = 0; i < kBatch; ++i) {
      slots[i] = &slots_[hash_of(names[i]) & (slots_.size() - 1)];
      __builtin_prefetch(slots[i]);
    }
    for (const Slot* slot : slots) __builtin_prefetch(&start_[std::max(slot->node, 0)]);
    for (const Slot* slot : slots)
      __builtin_prefetch(text_.data() + start_[std::max(slot->node, 0)]);
  }

  // Views that hold until a name is added, even if the index is moved.
  [[nodiscard]] std::vector<std::string_view> names() const {
    std::vector<std::string_view> all(count());
    for (Node node = 0; node < count(); ++node) all[node] = name_of(node);
    return all;
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Node node = kNone;
  };

  static std::uint32_t hash_of(std::string_view name) {
    return static_cast<std::uint32_t>(std::hash<std::string_view>{}(name));
  }
  [[nodiscard]] Node count() const { return count_of(start_) - 1; }
  [[nodiscard]] std::string_view name_of(Node node) const {
    return {text_.data() + start_[node], start_[node + 1] - start_[node]};
  }

  Node find_or_add(std::string_view name) {
    const std::uint32_t hash = hash_of(name);
    Slot* slot = find(hash, [&](Node node) { return name_of(node) == name; });
    if (slot->node != kNone) return slot->node;
    *slot = {hash, count()};
    text_.insert(text_.end(), name.begin(), name.end());
    start_.push_back(text_.size());
    if (2 * start_.size() > slots_.size()) grow();
    return count() - 1;
  }

  // The slot of the match, or the empty one where it belongs.
  template <class Matches>
  Slot* find(std::uint32_t hash, Matches matches) {
    for (std::size_t place = hash;; ++place) {
      Slot& slot = slots_[place & (slots_.size() - 1)];
      if (slot.node == kNone || (slot.hash == hash && matches(slot.node))) return &slot;
    }
  }

  void grow() {
    for (const Slot& slot : std::exchange(slots_, Array<Slot>(2 * slots_.size()))) {
      if (slot.node != kNone) *find(slot.hash, [](Node /*node*/) { return false; }) = slot;
    }
  }

  Array<Slot> slots_ = Array<Slot>(16);  // a power of two, and at most half full
  // A copy of the names side by side stays in the cache, as their cells would not.
  Array<char> text_;
  Array<std::size_t> start_ = {0};
};

}  // namespace pdn::tables

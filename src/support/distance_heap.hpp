#pragma once

#include "support/array.hpp"
#include "support/integers.hpp"

namespace pdn {

// A binary heap of nodes, nearest first. A node may be in it more than once.
class DistanceHeap {
 public:
  struct Entry {
    Cost distance;
    Node node;
  };

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] bool has_nearer_than(Cost distance) const {
    return !empty() && entries_.front().distance < distance;
  }
  void clear() { entries_.clear(); }

  void push(Entry entry) {
    int slot = count_of(entries_);
    entries_.push_back(entry);
    for (; slot > 0 && entries_[(slot - 1) / 2].distance > entry.distance; slot = (slot - 1) / 2) {
      entries_[slot] = entries_[(slot - 1) / 2];
    }
    entries_[slot] = entry;
  }

  Entry pop() {
    const Entry nearest = entries_.front();
    const Entry last = entries_.back();
    const int size = count_of(entries_) - 1;
    int slot = 0;
    for (int child = 1; child < size; child = 2 * slot + 1) {
      child += static_cast<int>(entries_[child + 1].distance < entries_[child].distance);
      if (entries_[child].distance >= last.distance) break;
      entries_[slot] = entries_[child];
      slot = child;
    }
    entries_[slot] = last;
    entries_.pop_back();
    return nearest;
  }

 private:
  Array<Entry> entries_;
};

}  // namespace pdn

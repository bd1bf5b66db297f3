#pragma once

#include <utility>

#include "support/array.hpp"

namespace pdn {

class DisjointSets {
 public:
  DisjointSets() = default;
  explicit DisjointSets(int count) { reset(count); }

  void reset(int count) { parent_.assign(count, -1); }

  [[nodiscard]] bool is_empty() const { return parent_.empty(); }

  int find(int item) {
    while (parent_[item] >= 0) {
      const int parent = parent_[item];
      if (parent_[parent] < 0) return parent;
      item = parent_[item] = parent_[parent];
    }
    return item;
  }

  int size(int item) { return -parent_[find(item)]; }

  // False if the two were joined already.
  bool join(int a, int b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    if (parent_[a] > parent_[b]) std::swap(a, b);
    parent_[a] += parent_[b];
    parent_[b] = a;
    return true;
  }

 private:
  // A root holds minus the size of its set.
  Array<int> parent_;
};

}  // namespace pdn

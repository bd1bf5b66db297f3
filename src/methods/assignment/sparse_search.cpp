#include "methods/assignment/sparse_search.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "support/distance_heap.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {
namespace {

class SparseSearch {
 public:
  SparseSearch(const SparseLines& lines, Range near, Array<Cost> ceiling)
      : lines_(lines), near_(near), ceiling_(std::move(ceiling)), labels_(ceiling_.size()) {
    for (Node node = 0; node < count_of(labels_); ++node) {
      labels_[node] = {near.holds(node) ? 0 : ceiling_[node], kOffScale, kNone, kNone};
      if (!near.holds(node)) highest_dual_ = std::max(highest_dual_, ceiling_[node]);
    }
  }

  bool search_from(Node root) {
    length_ = kMostDual;  // which no pair that is off the scale comes within
    end_ = kNone;
    scan(root, 0);
    while (queue_.has_nearer_than(length_)) {
      const auto [distance, node] = queue_.pop();
      if (distance == labels_[node].distance) scan(labels_[node].mate, distance);
    }
    if (end_ == kNone || !move_duals(root)) return false;
    for (Node node = near_.holds(end_) ? std::exchange(labels_[end_].mate, kNone) : end_;
         node != kNone;) {
      const Node previous = labels_[node].mate = labels_[node].previous;
      node = std::exchange(labels_[previous].mate, node);
    }
    return true;
  }

  [[nodiscard]] SparseMatching matching() const {
    SparseMatching found{Array<Node>(labels_.size()), Array<Cost>(labels_.size())};
    for (Node node = 0; node < count_of(labels_); ++node) {
      found.mate[node] = labels_[node].mate;
      found.dual[node] = labels_[node].dual;
    }
    return found;
  }

  std::int64_t scans = 0;

 private:
  struct Label {
    Cost dual;
    Cost distance;  // of a far node; kOffScale between searches
    Node mate;
    Node previous;
  };

  // A single far node ends a path, so it only lowers the length and needs no place in the queue.
  void scan(Node node, Cost reach) {
    const Cost offset = reach - labels_[node].dual;
    if (ceiling_[node] != kOffScale && offset + ceiling_[node] < length_) {
      length_ = offset + ceiling_[node];
      end_ = node;
    }
    const std::int64_t end = lines_.first[node - near_.begin + 1];
    scans += end - lines_.first[node - near_.begin];
    for (std::int64_t place = lines_.first[node - near_.begin]; place < end; ++place) {
      // Most pairs are too dear whatever their far end, whose label would miss the cache.
      if (offset + lines_.cost[place] - highest_dual_ >= length_) continue;
      const Node far = lines_.partner[place];
      Label& label = labels_[far];
      const Cost distance = offset + lines_.cost[place] - label.dual;
      if (distance >= length_ || distance >= label.distance) continue;
      label.previous = node;
      if (label.mate == kNone) {
        length_ = distance;
        end_ = far;
        continue;
      }
      if (std::exchange(label.distance, distance) == kOffScale) reached_.push_back(far);
      queue_.push({distance, far});
    }
  }

  bool move_duals(Node root) {
    bool is_in_range = std::abs(labels_[root].dual = length_) <= kMostUnits;
    for (const Node node : reached_) {
      Label& label = labels_[node];
      const Cost lead = length_ - std::exchange(label.distance, kOffScale);
      if (lead <= 0) continue;
      label.dual -= lead;
      is_in_range &= (labels_[label.mate].dual += lead) <= kMostUnits;
    }
    reached_.clear();
    queue_.clear();
    return is_in_range;
  }

  const SparseLines& lines_;
  Range near_;
  Array<Cost> ceiling_;
  Array<Label> labels_;
  Cost highest_dual_ = -kMostUnits;  // of the far side
  Array<Node> reached_;
  DistanceHeap queue_;
  Cost length_ = 0;  // of the best path so far, and where it ends
  Node end_ = kNone;
};

}  // namespace

std::optional<SparseMatching> match_sparse(const SparseLines& lines, Range near,
                                           Array<Cost> ceiling, std::int64_t most_scans,
                                           const Context& context) {
  // The searches grow longer, so a start that is well above the average allowed will not do.
  constexpr double kHeadStart = 0.1;
  SparseSearch search(lines, near, std::move(ceiling));
  for (Node root = near.begin; root < near.end; ++root) {
    const std::int64_t before = search.scans;
    const double share = kHeadStart + static_cast<double>(root - near.begin) / near.size();
    if (static_cast<double>(before) > share * static_cast<double>(most_scans) ||
        !search.search_from(root))
      return std::nullopt;
    context.monitor.tick(1 + search.scans - before);
  }
  context.statistics.repair_paths += near.size();
  context.statistics.repair_scans += search.scans;
  return search.matching();
}

}  // namespace pdn

#pragma once

#include <algorithm>
#include <utility>

#include "network/problem.hpp"
#include "support/distance_heap.hpp"

namespace pdn {

// Thrown when a potential would pass kMaxPotential.
struct PotentialOverflow {};

// The order in which Dijkstra's algorithm settles nodes, for one search after another.
//
// Edges that lead to the horizon or beyond are passed over: most searches end long before, and
// queueing the ends of those edges would take most of the time.
class Frontier {
 public:
  static constexpr Cost kUnreached = INT64_MAX;

  // Puts the horizon beyond where searches have been ending.
  void begin() {
    usual_radius_ += (static_cast<double>(radius_) - usual_radius_) / kSearchesRemembered;
    horizon_ = beyond(static_cast<Cost>(usual_radius_));
    settled_.clear();
    heap_.clear();
    next_ = 0;
    radius_ = 0;
    nearest_passed_over_ = kUnreached;
    goal_ = kNone;
  }

  [[nodiscard]] Cost radius() const { return radius_; }
  [[nodiscard]] Cost horizon() const { return horizon_; }
  // In order of distance.
  [[nodiscard]] const Array<Node>& settled() const { return settled_; }

  // These two take distances within the horizon. The search is over once it gets to a goal.
  void add(Node node, Cost distance) {
    distance == radius_ ? settled_.push_back(node) : heap_.push({distance, node});
  }
  void set_goal(Node node, Cost distance) {
    goal_ = node;
    horizon_ = distance;
  }

  // Without a branch, for the loops that sift edges: the distance if it is passed over.
  static Cost if_passed_over(Cost distance, Cost horizon) {
    return distance | (-Cost{distance < horizon} & kUnreached);
  }
  void pass_over(Cost distance) { nearest_passed_over_ = std::min(nearest_passed_over_, distance); }

  // The next node to scan, which lies at the radius, or kNone if no more can be reached. When the
  // horizon has to widen, calls `rescan` for each node that has been scanned.
  template <class DistanceOf, class Rescan>
  Node next(const DistanceOf& distance_of, const Rescan& rescan) {
    while (radius_ < horizon_) {
      if (next_ < count_of(settled_)) return settled_[next_++];
      if (heap_.has_nearer_than(horizon_)) {
        const auto [distance, node] = heap_.pop();
        if (distance != distance_of(node)) continue;
        radius_ = distance;
        settled_.push_back(node);
      } else if (goal_ != kNone) {
        radius_ = horizon_;
      } else if (nearest_passed_over_ != kUnreached) {
        horizon_ = beyond(std::exchange(nearest_passed_over_, kUnreached));
        for (int i = 0; i < next_; ++i) rescan(settled_[i]);
      } else {
        return kNone;
      }
      if (radius_ > kMaxPotential) throw PotentialOverflow{};
    }
    return goal_;
  }

 private:
  // The horizon lies this many times as far as a search usually goes, or has had to go.
  static constexpr int kHorizonRatio = 4;
  // The usual radius is an average over about this many searches.
  static constexpr double kSearchesRemembered = 32;

  static Cost beyond(Cost distance) {
    return distance < kMaxPotential / kHorizonRatio ? kHorizonRatio * (distance + 1) : kUnreached;
  }

  // Those from next_ on are at the radius, and have yet to be scanned.
  Array<Node> settled_;
  int next_ = 0;
  DistanceHeap heap_;
  Cost radius_ = 0;
  Cost horizon_ = kUnreached;
  Cost nearest_passed_over_ = kUnreached;
  double usual_radius_ = 0;
  Node goal_ = kNone;
};

}  // namespace pdn

#pragma once

// The search of the Hungarian method on a dense matrix, in the form of Jonker and Volgenant (1987),
// with the scan of a line in vector code.
//
// The nodes of the near side are taken one by one. From each, Dijkstra's algorithm runs to a single
// node of the far side, or to a near node whose dual reaches its ceiling, which then stays
// unmatched. Costs and duals are whole units, held in doubles.
//
// Invariant: no pair of a near node that has been taken has a negative reduced cost, and that
// between mates is zero. The duals of far nodes only fall, and only while they have mates.
//
// `Lines` has line(node), which gives the Costs::Line of a near node with its factor in units, and
// ceiling(node), in units or infinite.

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "transport/costs.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {

class DenseSearch {
 public:
  // A sum of two doubles this large and a cost is exact to half a unit.
  static constexpr double kMostExact = kMostUnits;

  explicit DenseSearch(Isa isa) : relax_(row_kernels_for(isa).relax) {}

  // One side begins at node 0, and the other follows it. Nothing is matched, and all duals are 0.
  void reset(Range near, Range far) {
    near_ = near;
    far_ = far;
    dual.assign(near.size() + far.size(), 0.0);
    mate.assign(dual.size(), kNone);
    toll_.assign(far.size(), 0.0);
    distance_.resize(far.size());
    previous_.resize(far.size());
    too_dear.reset();
  }

  void set_far_dual(Node node, double value) {
    dual[node] = value;
    toll_[node - far_.begin] = (mate[node] == kNone ? 0 : kTieBreak) - value;
  }

  // If every far node must be matched, each can start at its lowest cost, and take the node that
  // this comes from if that is free. Like search_from, it fails if the numbers leave their range.
  template <class Lines>
  bool start_at_least_costs(const Lines& lines) {
    std::fill(distance_.begin(), distance_.end(), HUGE_VAL);
    for (Node node = near_.begin; node < near_.end; ++node) scan(lines, node, 0);
    for (Node node = far_.begin; node < far_.end; ++node) {
      const double least = distance_[node - far_.begin];
      if (!is_in_range(least, node)) return false;
      const Node best = previous_of(node);
      if (mate[best] == kNone) mate[mate[best] = node] = best;
      set_far_dual(node, least);
    }
    return true;
  }

  // Also fails if no path leads from the root.
  template <class Lines>
  bool search_from(const Lines& lines, Node root) {
    std::fill(distance_.begin(), distance_.end(), HUGE_VAL);
    settled_.clear();
    double length = HUGE_VAL;
    Node end = kNone;
    double reach = 0;
    for (Node node = root;;) {
      const double offset = reach - dual[node];
      if (const double to_ceiling = offset + lines.ceiling(node); to_ceiling < length) {
        length = to_ceiling;
        end = node;
      }
      const int place = scan(lines, node, offset);
      const Node nearest = far_.begin + place;
      reach = distance_[place] - (mate[nearest] == kNone ? 0 : kTieBreak);
      if (reach >= length) break;
      if (!is_in_range(reach, nearest)) return false;
      if (mate[nearest] == kNone) {
        length = reach;
        end = nearest;
        break;
      }
      settled_.push_back({nearest, reach});
      distance_[place] = toll_[place] = HUGE_VAL;
      node = mate[nearest];
    }
    if (end == kNone || !move_duals(root, length)) return false;
    augment(end);
    return true;
  }

  [[nodiscard]] int scans_of_last_search() const { return count_of(settled_) + 1; }

  Array<double> dual;
  Array<Node> mate;
  // After a failure: the near and far end of the pair that led beyond the range, if one did.
  std::optional<std::pair<Node, Node>> too_dear;

 private:
  // Added to the distance of a far node that has a mate, so that a single one wins a tie.
  static constexpr double kTieBreak = 0.5;

  struct Settled {
    Node node;
    double distance;
  };

  [[nodiscard]] Node previous_of(Node node) const {
    return static_cast<Node>(previous_[node - far_.begin]);
  }

  // Returns the place of the nearest far node.
  template <class Lines>
  int scan(const Lines& lines, Node node, double offset) {
    const Costs::Line line = lines.line(node);
    return relax_({line.entries, line.factor, offset, toll_.data(), distance_.data(),
                   previous_.data(), far_.size(), node});
  }

  bool is_in_range(double distance, Node node) {
    if (std::abs(distance) <= kMostExact) return true;
    if (!std::isinf(distance)) too_dear.emplace(previous_of(node), node);
    return false;
  }

  bool move_duals(Node root, double length) {
    dual[root] = length;
    double largest = std::abs(length);
    for (const auto& [node, distance] : settled_) {
      set_far_dual(node, dual[node] - (length - distance));
      dual[mate[node]] += length - distance;
      largest = std::max({largest, std::abs(dual[node]), std::abs(dual[mate[node]])});
    }
    return largest <= kMostExact;
  }

  void augment(Node end) {
    for (Node node = far_.holds(end) ? end : std::exchange(mate[end], kNone); node != kNone;) {
      const Node previous = previous_of(node);
      mate[node] = previous;
      node = std::exchange(mate[previous], node);
    }
    if (far_.holds(end)) set_far_dual(end, dual[end]);
  }

  int (*relax_)(const Relaxation&);
  Range near_;
  Range far_;
  // By the place on the far side.
  Array<double> toll_;
  Array<double> distance_;
  Array<std::int64_t> previous_;
  Array<Settled> settled_;
};

}  // namespace pdn

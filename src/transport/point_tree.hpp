#pragma once

// A k-d tree (Bentley, 1975) over points with duals, which finds those whose cost from a given
// point, less their dual, is low.
//
// Near an optimum the duals rise almost as fast as the cost does, so the greatest dual in a box is
// a poor bound. Each box also has a plane that lies above its duals. The cost is convex, and lies
// above its tangent at the centre. The gap between the two planes is a bound whose error falls with
// the square of the box's size.

#include <array>
#include <cmath>
#include <span>

#include "support/team.hpp"
#include "transport/costs.hpp"
#include "transport/row_kernels.hpp"

namespace pdn {

inline constexpr int kMostTreeDimensions = 4;

class PointTree {
 public:
  // The points are the nodes from `first` on.
  PointTree(const double* points, Node first, Node count, int dimensions, Metric metric);

  // The nodes, with near ones together.
  [[nodiscard]] const Array<Node>& order() const { return order_; }

  // A bound on the cost between any point of this tree and any of the other.
  [[nodiscard]] double farthest(const PointTree& other) const;

  // Takes the duals, by node, for the searches that follow.
  void set_duals(std::span<const double> dual);

  // Gives the slots to any better partners of a point with this dual.
  void find_best(const double* point, double dual, std::span<CandidateLists::Slot> slots) const;
  // Appends all whose reduced cost may not be positive.
  void find_tight(const double* point, double dual, Array<Node>& list) const;

 private:
  using Point = std::array<double, kMostTreeDimensions>;
  // The children of box b are 2b and 2b + 1. All leaves are at the same depth.
  struct Box {
    Point centre;
    Point half;  // of the width
    Point slope;
    double height;  // of the plane, at the centre
    double most;    // of the duals
    Range points;
  };

  void split(int box, Range points, const double* given);
  void fit_plane(Box& box) const;
  [[nodiscard]] const double* axis(int k) const { return &coordinates_[k * order_.size()]; }
  template <int Dimensions, Metric Kind>
  static double lower_bound(const Box& box, const double* point);
  template <int Dimensions, Metric Kind, class Take>
  void search_as(const double* point, double dual, const double& cutoff, const Take& take) const;
  template <class Take>
  void search(const double* point, double dual, const double& cutoff, const Take& take) const;

  int dimensions_;
  Metric metric_;
  int first_leaf_ = 1;
  Array<Box> boxes_;
  Array<Node> order_;
  Array<double> coordinates_;  // axis after axis, in the tree's order
  Array<double> dual_;         // in the tree's order
};

}  // namespace pdn

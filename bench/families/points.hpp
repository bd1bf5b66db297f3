#pragma once

#include <array>
#include <tuple>
#include <vector>

#include "support/integers.hpp"
#include "support/random.hpp"

namespace pdn::bench {

// Coordinates beyond a cloud's dimensions are zero.
using Point = std::array<double, 6>;
using Cloud = std::vector<Point>;

double distance(const Point& a, const Point& b);

double draw_normal(Random& random, double mean, double deviation);
Flow draw_poisson(Random& random, double mean);
// In the unit square.
Cloud uniform_cloud(Random& random, Node count);
Cloud normal_cloud(Random& random, Node count, int dimensions, double mean, double deviation);

struct Neighbour {
  double distance;
  Node index;

  bool operator==(const Neighbour&) const = default;
  bool operator<(const Neighbour& other) const {
    return std::tie(distance, index) < std::tie(other.distance, other.index);
  }
};

// A k-d tree over a cloud, which must outlive it.
class NeighbourFinder {
 public:
  NeighbourFinder(const Cloud& cloud, int dimensions);

  // The `count` nearest points, or all if there are fewer; nearest first.
  [[nodiscard]] std::vector<Neighbour> nearest(const Point& point, int count) const;

 private:
  struct Query;

  void split(int begin, int end, int axis);
  void search(int begin, int end, int axis, Query& query) const;

  const Cloud& cloud_;
  int dimensions_;
  // The middle of each range divides the rest of it along one axis, and the axes take turns.
  std::vector<Node> order_;
};

}  // namespace pdn::bench

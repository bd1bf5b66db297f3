#include "points.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "support/array.hpp"

namespace pdn::bench {

double distance(const Point& a, const Point& b) {
  double squares = 0;
  for (std::size_t i = 0; i < a.size(); ++i) squares += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(squares);
}

// Box and Muller's transform.
double draw_normal(Random& random, double mean, double deviation) {
  const double radius = std::sqrt(-2 * std::log(1 - random.fraction()));
  return mean + deviation * radius * std::cos(2 * std::numbers::pi * random.fraction());
}

// Counts the arrivals within `mean` units of time, at one a unit.
Flow draw_poisson(Random& random, double mean) {
  for (Flow arrivals = 0;; ++arrivals) {
    mean += std::log(1 - random.fraction());
    if (mean <= 0) return arrivals;
  }
}

Cloud uniform_cloud(Random& random, Node count) {
  Cloud cloud(count);
  for (Point& point : cloud) point = {random.fraction(), random.fraction()};
  return cloud;
}

Cloud normal_cloud(Random& random, Node count, int dimensions, double mean, double deviation) {
  Cloud cloud(count);
  for (Point& point : cloud) {
    for (int axis = 0; axis < dimensions; ++axis)
      point[axis] = draw_normal(random, mean, deviation);
  }
  return cloud;
}

struct NeighbourFinder::Query {
  Point point;
  int count;
  std::vector<Neighbour> found;  // a heap, with the farthest on top

  [[nodiscard]] double reach() const {
    return count_of(found) < count ? HUGE_VAL : found.front().distance;
  }
  void offer(Neighbour neighbour) {
    if (neighbour.distance >= reach()) return;
    found.push_back(neighbour);
    std::push_heap(found.begin(), found.end());
    if (count_of(found) <= count) return;
    std::pop_heap(found.begin(), found.end());
    found.pop_back();
  }
};

NeighbourFinder::NeighbourFinder(const Cloud& cloud, int dimensions)
    : cloud_(cloud), dimensions_(dimensions), order_(cloud.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  split(0, count_of(order_), 0);
}

void NeighbourFinder::split(int begin, int end, int axis) {
  if (end - begin < 2) return;
  const int middle = std::midpoint(begin, end);
  std::nth_element(order_.begin() + begin, order_.begin() + middle, order_.begin() + end,
                   [&](Node a, Node b) { return cloud_[a][axis] < cloud_[b][axis]; });
  split(begin, middle, (axis + 1) % dimensions_);
  split(middle + 1, end, (axis + 1) % dimensions_);
}

void NeighbourFinder::search(int begin, int end, int axis, Query& query) const {
  if (begin >= end) return;
  const int middle = std::midpoint(begin, end);
  const Point& divider = cloud_[order_[middle]];
  query.offer({distance(query.point, divider), order_[middle]});
  const double offset = query.point[axis] - divider[axis];
  const auto visit = [&](bool lower) {
    search(lower ? begin : middle + 1, lower ? middle : end, (axis + 1) % dimensions_, query);
  };
  visit(offset < 0);
  if (std::abs(offset) < query.reach()) visit(offset >= 0);
}

std::vector<Neighbour> NeighbourFinder::nearest(const Point& point, int count) const {
  Query query{point, count, {}};
  search(0, count_of(order_), 0, query);
  std::sort_heap(query.found.begin(), query.found.end());
  return std::move(query.found);
}

}  // namespace pdn::bench

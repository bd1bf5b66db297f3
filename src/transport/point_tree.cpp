#include "transport/point_tree.hpp"

#include <algorithm>
#include <numeric>

namespace pdn {
namespace {

constexpr int kLeafSize = 32;
constexpr int kMostDepth = 32;
// Every bound gives way by this share of its terms, which is far more than their rounding.
constexpr double kSafety = 0x1p-44;
// A search for the best passes over those that are better by only this share of the duals, or it
// would look at every one that ties.
constexpr double kIndifference = 0x1p-36;
// Squares of less lose their digits.
constexpr double kLeastLength = 1e-150;

double square(double value) { return value * value; }

template <Metric Kind>
double term(double step) {
  return Kind == Metric::kCityBlock ? std::abs(step) : step * step;
}

template <Metric Kind>
double total(double terms) {
  return Kind == Metric::kEuclidean ? std::sqrt(terms) : terms;
}

}  // namespace

PointTree::PointTree(const double* points, Node first, Node count, int dimensions, Metric metric)
    : dimensions_(dimensions),
      metric_(metric),
      order_(count),
      coordinates_(std::size_t{1} * count * dimensions),
      dual_(count) {
  while (std::int64_t{first_leaf_} * kLeafSize < count) first_leaf_ *= 2;
  boxes_.resize(2 * first_leaf_);
  std::iota(order_.begin(), order_.end(), 0);
  split(1, {0, count}, points);
  for (std::size_t i = 0; i < order_.size(); ++i) {
    for (int k = 0; k < dimensions; ++k) {
      coordinates_[k * order_.size() + i] = points[std::int64_t{order_[i]} * dimensions + k];
    }
    order_[i] += first;
  }
}

// The splits go on within a leaf, where box is 0, for the sake of the order.
void PointTree::split(int box, Range points, const double* given) {
  const auto at = [&](Node point, int k) { return given[std::int64_t{point} * dimensions_ + k]; };
  Box bounds{{}, {}, {}, 0, 0, points};
  int widest = 0;
  for (int k = 0; k < dimensions_ && points.size() > 0; ++k) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (int i = points.begin; i < points.end; ++i) {
      low = std::min(low, at(order_[i], k));
      high = std::max(high, at(order_[i], k));
    }
    bounds.centre[k] = (low + high) / 2;
    bounds.half[k] = std::max(high - bounds.centre[k], bounds.centre[k] - low) * (1 + kSafety);
    if (bounds.half[k] > bounds.half[widest]) widest = k;
  }
  if (box != 0) boxes_[box] = bounds;
  const bool has_children = box != 0 && box < first_leaf_;
  if (!has_children && points.size() <= 4) return;
  const int middle = points.begin + points.size() / 2;
  std::nth_element(order_.begin() + points.begin, order_.begin() + middle,
                   order_.begin() + points.end,
                   [&](Node a, Node b) { return at(a, widest) < at(b, widest); });
  split(has_children ? 2 * box : 0, {points.begin, middle}, given);
  split(has_children ? 2 * box + 1 : 0, {middle, points.end}, given);
}

double PointTree::farthest(const PointTree& other) const {
  const Box& own = boxes_[1];
  const Box& far = other.boxes_[1];
  double sum = 0;
  for (int k = 0; k < dimensions_; ++k) {
    const double step = std::abs(own.centre[k] - far.centre[k]) + own.half[k] + far.half[k];
    sum += metric_ == Metric::kCityBlock ? step : square(step);
  }
  return metric_ == Metric::kEuclidean ? std::sqrt(sum) : sum;
}

void PointTree::set_duals(std::span<const double> dual) {
  for (std::size_t i = 0; i < order_.size(); ++i) dual_[i] = dual[order_[i]];
  for (int box = 1; box < count_of(boxes_); ++box) fit_plane(boxes_[box]);
}

// The slope is that of least squares on some of the points, by a few Gauss-Seidel sweeps. Any slope
// is safe, since the plane is then lifted above all.
void PointTree::fit_plane(Box& box) const {
  constexpr int kSweeps = 10;
  constexpr int kSize = kMostTreeDimensions + 1;
  const int last = dimensions_;
  std::array<std::array<double, kSize>, kSize> products{};
  std::array<double, kSize> sums{};
  double count = 0;
  double base = 0;
  for (int i = box.points.begin; i < box.points.end; i += 1 + box.points.size() / (2 * kLeafSize)) {
    if (!std::isfinite(dual_[i])) continue;
    std::array<double, kSize> values{};
    for (int k = 0; k < last; ++k) values[k] = axis(k)[i] - box.centre[k];
    if (count == 0) base = dual_[i];
    values[last] = dual_[i] - base;
    count += 1;
    for (int k = 0; k <= last; ++k) sums[k] += values[k];
    for (int k = 0; k < last; ++k) {
      for (int l = 0; l <= last; ++l) products[k][l] += values[k] * values[l];
    }
  }
  const auto covariance = [&](int k, int l) { return products[k][l] - sums[k] * sums[l] / count; };
  box.slope = {};
  for (int step = 0; step < kSweeps * last; ++step) {
    const int k = step % last;
    double rest = covariance(k, last);
    for (int l = 0; l < last; ++l) rest -= covariance(k, l) * box.slope[l];
    const double slope = box.slope[k] + rest / covariance(k, k);
    if (std::isfinite(square(slope * box.half[k]))) box.slope[k] = slope;
  }
  double height = -HUGE_VAL;
  double most = -HUGE_VAL;
  for (int i = box.points.begin; i < box.points.end; ++i) {
    double above = dual_[i];
    most = std::max(most, above);
    for (int k = 0; k < last; ++k) above -= box.slope[k] * (axis(k)[i] - box.centre[k]);
    height = std::max(height, above);
  }
  double size = std::isfinite(height) ? std::abs(height) + std::abs(most) : 0;
  for (int k = 0; k < last; ++k) size += std::abs(box.slope[k]) * box.half[k];
  box.height = height + kSafety * size;
  box.most = most + kSafety * size;
}

// Of the cost less the dual, over the points of the box.
template <int Dimensions, Metric Kind>
double PointTree::lower_bound(const Box& box, const double* point) {
  Point step{};
  double to_centre = 0;
  double to_border = 0;
  double by_axes = 0;
  double size = 0;
  for (int k = 0; k < Dimensions; ++k) {
    step[k] = box.centre[k] - point[k];
    const double half = box.half[k];
    const double slope = box.slope[k];
    to_centre += term<Kind>(step[k]);
    to_border += term<Kind>(std::max(std::abs(step[k]) - half, 0.0));
    size += Kind == Metric::kSquaredEuclidean ? square(std::abs(step[k]) + half)
                                              : std::abs(step[k]) + half;
    // These costs are sums over the axes, and each axis has a least value in closed form.
    const auto value = [&](double at) { return term<Kind>(step[k] + at) - slope * at; };
    if constexpr (Kind == Metric::kSquaredEuclidean) {
      by_axes += value(std::min(std::max(slope / 2 - step[k], -half), half));
    } else if constexpr (Kind == Metric::kCityBlock) {
      by_axes += std::min({value(-half), value(half), value(std::clamp(-step[k], -half, half))});
    }
  }
  double above_plane = by_axes;
  if constexpr (Kind == Metric::kEuclidean) {
    above_plane = std::sqrt(to_centre);
    const double inverse = above_plane > kLeastLength ? 1 / above_plane : 0;
    for (int k = 0; k < Dimensions; ++k) {
      above_plane -= std::abs(step[k] * inverse - box.slope[k]) * box.half[k];
    }
    above_plane -= kLeastLength;
  }
  return std::max(above_plane - box.height, total<Kind>(to_border) - box.most) - kSafety * size;
}

// Calls take(place, reduced cost) for the points below the cutoff, which that may lower.
template <int Dimensions, Metric Kind, class Take>
void PointTree::search_as(const double* point, double dual, const double& cutoff,
                          const Take& take) const {
  struct Pending {
    int box;
    double bound;
  };
  std::array<Pending, kMostDepth> stack;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  int depth = 0;
  stack[depth++] = {1, -HUGE_VAL};
  while (depth > 0) {
    const auto [box, bound] = stack[--depth];
    if (bound - dual >= cutoff) continue;
    if (box < first_leaf_) {
      const Pending left{2 * box, lower_bound<Dimensions, Kind>(boxes_[2 * box], point)};
      const Pending right{2 * box + 1, lower_bound<Dimensions, Kind>(boxes_[2 * box + 1], point)};
      const int is_left_first = static_cast<int>(left.bound < right.bound);
      stack[depth + is_left_first] = left;
      stack[depth + 1 - is_left_first] = right;
      depth += 2;
      continue;
    }
    const Range leaf = boxes_[box].points;
    std::array<double, kLeafSize> terms;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    std::array<double, kLeafSize> over;   // NOLINT(cppcoreguidelines-pro-type-member-init)
    // A looser test comes first, which needs no root and is vectorised.
    const double reach = dual + cutoff + kSafety * (std::abs(dual) + std::abs(cutoff));
    for (int i = 0; i < leaf.size(); ++i) {
      double sum = 0;
      for (int k = 0; k < Dimensions; ++k) sum += term<Kind>(axis(k)[leaf.begin + i] - point[k]);
      const double most = dual_[leaf.begin + i] + reach;
      terms[i] = sum;
      over[i] = sum * (1 - kSafety) - (Kind == Metric::kEuclidean ? most * std::abs(most) : most);
    }
    for (int i = 0; i < leaf.size(); ++i) {
      if (over[i] > 0) continue;
      // Less by what another order of operations could change.
      const double reduced = total<Kind>(terms[i]) * (1 - 0x1p-49) - dual_[leaf.begin + i] - dual;
      if (!(reduced >= cutoff)) take(leaf.begin + i, reduced);
    }
  }
}

template <class Take>
void PointTree::search(const double* point, double dual, const double& cutoff,
                       const Take& take) const {
  const auto in = [&]<int Dimensions>() {
    if (metric_ == Metric::kSquaredEuclidean) {
      search_as<Dimensions, Metric::kSquaredEuclidean>(point, dual, cutoff, take);
    } else if (metric_ == Metric::kEuclidean) {
      search_as<Dimensions, Metric::kEuclidean>(point, dual, cutoff, take);
    } else {
      search_as<Dimensions, Metric::kCityBlock>(point, dual, cutoff, take);
    }
  };
  if (dimensions_ == 1) return in.template operator()<1>();
  if (dimensions_ == 2) return in.template operator()<2>();
  if (dimensions_ == 3) return in.template operator()<3>();
  in.template operator()<kMostTreeDimensions>();
}

void PointTree::find_best(const double* point, double dual,
                          std::span<CandidateLists::Slot> slots) const {
  double cutoff = slots.back().reduced_cost;
  search(point, dual, cutoff, [&](int place, double reduced_cost) {
    insert_sorted(slots, {reduced_cost, order_[place]});
    if (slots.back().partner == kNone) return;
    cutoff = slots.back().reduced_cost - kIndifference * (std::abs(dual) + std::abs(dual_[place]));
  });
}

void PointTree::find_tight(const double* point, double dual, Array<Node>& list) const {
  search(point, dual, std::numeric_limits<double>::min(),
         [&](int place, double /*reduced_cost*/) { list.push_back(order_[place]); });
}

}  // namespace pdn

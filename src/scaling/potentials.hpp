#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <vector>

#include "numbers/values.hpp"

namespace pdn {

// Potentials to any number of digits: a sum of layers, each in 64-bit units of a power of ten. Only
// the powers that rounds have used take time or memory. Differences are taken within a layer, so a
// huge potential that two nodes share cancels exactly, even in doubles.
class Potentials {
 public:
  struct Layer {
    Array<Cost> units;
    int place;
  };

  void add(Array<Cost> units, int place);

  // From the coarsest to the finest.
  [[nodiscard]] const std::vector<Layer>& layers() const { return layers_; }
  [[nodiscard]] BigDecimal reduced_cost(BigDecimal cost, Node tail, Node head) const;
  [[nodiscard]] bool are_equal(Node first, Node second) const;
  // Those of the first nodes, measured from that of the anchor.
  [[nodiscard]] Values values(Node nodes, Node anchor) const;

 private:
  std::vector<Layer> layers_;
};

// Reduced costs in units of 10^place, worked out in doubles, with a bound on their error.
class RoughReducedCosts {
 public:
  struct Estimate {
    double units;  // may be NaN
    double error;  // 0 only if the units are an exact zero, or beyond all use
  };

  // One whose terms are all below `negligible` units is given as zero. Working it out could pass
  // through subnormal numbers, which take ten times as long.
  RoughReducedCosts(const Potentials& potentials, int place, double negligible = 0);

  // `size` is the sum of the magnitudes of what the cost was worked out from.
  [[nodiscard, gnu::always_inline]] Estimate operator()(double cost, double size, Node tail,
                                                        Node head) const {
    const bool is_free = size == 0;
    double sum = cost * kShrinkage;
    size *= kShrinkage;
    for (const auto& [units, weight] : layers_) {
      const double term = static_cast<double>(units[head] - units[tail]) * weight;
      sum += term;
      size += std::abs(term);
    }
    if (is_free && size == 0) return {0, 0};
    if (size < negligible_size_) return {0, negligible_};
    const double error = size * error_share_ + kUnderflow;
    const double units = to_units_.times(sum) / kShrinkage;
    if (!(std::abs(units) < kFar) && std::abs(sum) > 2 * error)
      return {std::copysign(kFar, sum), 0};
    return {units, std::max(to_units_.times(error) / kShrinkage, DBL_MIN)};
  }

 private:
  // Keeps sums of the largest doubles finite.
  static constexpr double kShrinkage = 0x1p-40;
  static constexpr double kUnderflow = 1e-300;
  static constexpr double kFar = 1e300;

  std::vector<std::pair<const Cost*, double>> layers_;
  PowerOfTen to_units_;
  double error_share_;
  double negligible_;
  double negligible_size_;
};

}  // namespace pdn

#pragma once

#include <cmath>
#include <cstdlib>
#include <span>

#include "support/array.hpp"
#include "support/integers.hpp"
#include "support/power_of_ten.hpp"
#include "transport/row_kernels.hpp"

namespace pdn {

// Within this many units, a product of doubles rounds a cost by less than one unit, and finds a
// short decimal exactly.
inline constexpr Cost kMostUnits = Cost{1} << 50;
// Stands for any cost or price beyond kMostUnits, and for NaN. It is above every sum of two duals.
inline constexpr Cost kOffScale = Cost{1} << 62;
inline constexpr Cost kMostDual = Cost{1} << 60;

// Costs in units of 10^-decimals.
class FixedPoint {
 public:
  // Up to this power, ten's are doubles.
  static constexpr int kMostExactDecimals = 22;
  static constexpr int kMostDecimals = 280;

  explicit FixedPoint(int decimals)
      : decimals_(decimals), factor_(times_power_of_ten(1, decimals)) {}

  [[nodiscard]] int decimals() const { return decimals_; }
  [[nodiscard]] double factor() const { return factor_; }
  [[nodiscard]] double unit() const { return 1 / factor_; }
  [[nodiscard]] Cost units_of(double cost) const {
    const double units = cost * factor_;
    return std::abs(units) <= kMostUnits ? static_cast<Cost>(units + kRounder - kRounder)
                                         : kOffScale;
  }
  [[nodiscard]] double value_of(Cost units) const { return static_cast<double>(units) / factor_; }
  // Whether the shortest decimal that reads back as the cost is so many units.
  [[nodiscard]] bool is_exact(double cost, Cost units) const {
    return cost == 0 || (can_be_exact() && value_of(units) == cost);
  }

 private:
  [[nodiscard]] bool can_be_exact() const {
    return decimals_ >= 0 && decimals_ <= kMostExactDecimals;
  }

  int decimals_;
  double factor_;
};

// What the nodes ship or receive, the rows first. Each side adds up to at most kMostMass.
struct Masses {
  std::span<const Flow> mass;
  // The cost of a unit left unmatched, which is the highest dual that a node may have. Empty if
  // all are +infinity.
  std::span<const double> price;

  [[nodiscard]] Cost ceiling(Node node, const FixedPoint& scale) const {
    return price.empty() ? kOffScale : scale.units_of(price[node]);
  }
};
inline constexpr Flow kMostMass = Flow{1} << 61;

struct Candidate {
  Node row;
  Node column;  // as a node
  Cost cost;
};

template <class Amount>
struct ShipmentOf {
  Node row;
  Node column;
  Amount amount;
};
using Shipment = ShipmentOf<Flow>;

// What a node does not ship or receive, it leaves unmatched.
template <class Amount>
struct PlanOf {
  Array<ShipmentOf<Amount>> shipments;
  Array<Cost> dual;
};
using Plan = PlanOf<Flow>;

}  // namespace pdn

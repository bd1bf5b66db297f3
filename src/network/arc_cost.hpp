#pragma once

#include "support/integers.hpp"

namespace pdn {

// With this many binary places, rounding q changes no marginal cost by more than one.
inline constexpr int kMostBinaryPlaces = 62;

// The cost of an arc, c x + q x^2 with q = quadratic / 2^places. What counts for whole flows is the
// marginal cost c + q (2x + 1) of going from x to x + 1, which is rounded down if q is a fraction.
struct ArcCost {
  Cost linear = 0;
  Cost quadratic = 0;
  int places = 0;

  [[nodiscard]] bool is_linear() const { return quadratic == 0; }
  [[nodiscard]] double q() const {
    return static_cast<double>(quadratic) / static_cast<double>(Cost{1} << places);
  }
  [[nodiscard]] Int128 marginal(Flow x) const {
    return linear + ((Int128{quadratic} * x * 2 + quadratic) >> places);
  }

  // The least flow from `least` to `most` whose marginal cost is at least `level`; or `most`.
  [[nodiscard]] Flow flow_at(Int128 level, Flow least, Flow most) const {
    if (least == most || marginal(least) >= level) return least;
    if (marginal(most - 1) < level) return most;
    const Int128 rise = (level - linear) * (Int128{1} << places);
    const Int128 odd = (rise > 0 ? rise + quadratic - 1 : rise) / quadratic;  // rounded up
    return static_cast<Flow>(odd >> 1);
  }

  // The same cost, less a constant, as a function of the flow above `origin`. A fractional q can
  // lower the marginal costs by one.
  [[nodiscard]] ArcCost above(Flow origin) const {
    return {static_cast<Cost>(linear + ((Int128{quadratic} * origin * 2) >> places)), quadratic,
            places};
  }
};

}  // namespace pdn

#pragma once

// An accepted optimum in the caller's terms, with bounds on its errors.
//
// The flow is exactly optimal for other costs and other supplies. The objective is off by the
// duality gap, which each violation adds to by the flow that could move, and by a path's cost for
// each unit by which the supplies are missed.

#include "scaling/conservation.hpp"
#include "scaling/optimality.hpp"
#include "scaling/result.hpp"

namespace pdn {

// A sum of doubles that may have overflowed, as a decimal that is no less.
inline Decimal bound_of(double size) {
  return std::isfinite(size) ? decimal_of(size) : Decimal{1, 2 * kMaxOrder};
}

// Bounds on the magnitude of a linear cost or price, and on that of the cost of a path.
Decimal dearest_cost_of(const RealNetwork& network, const Job& job);
Decimal dearest_path_of(const RealNetwork& network, const Job& job);

struct Payment {
  BigDecimal cost;
  BigDecimal paid;  // the magnitudes of its terms
  double volume = 0;
};
Payment payment_of(const Circulation& circulation, const ExactFlow& flow, const Job& job);

// Leaves out the potentials. `padding` is the share by which costs were raised.
DecimalResult report_optimum(const ReducedCosts& reduced, const Doubts& doubts, ExactFlow& flow,
                             const Amounts& amounts, const Conservation& conservation,
                             double padding, const Job& job);

}  // namespace pdn

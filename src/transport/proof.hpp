#pragma once

// The final check of a plan, in integers and over every pair.
//
// Doubles only sift: a pair whose cost is above its duals by more than all rounding is passed over,
// and any other is priced in units. A rounded cost is within one unit, so rounding can matter only
// on tight pairs, those with a reduced cost of zero. If all of those are exact, so is the optimum.

#include <vector>

#include "transport/costs.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {

// What rounding did to the tight costs and prices.
struct TightCosts {
  // Bit k is set if one that is not zero comes to a number of units with k bits.
  std::uint64_t sizes = 0;
  std::uint64_t rounded_sizes = 0;
  // A few of those that were rounded, the smallest first.
  static constexpr int kExamples = 16;
  std::array<double, kExamples> examples{};
  int example_count = 0;

  void add(double cost, Cost units, const FixedPoint& scale);
  void add(const TightCosts& other);

 private:
  void add_example(double cost);
};

struct Proof {
  // Some pairs with a negative reduced cost, if there are any.
  std::vector<Candidate> violations;
  // The greatest magnitude of a cost or price that is off the scale, and may be wanted. NaN counts
  // as infinity.
  double off_scale = 0;
  // A reduced cost may be this far below zero. If it is not 0, only the pairs of the plan count as
  // tight, and any cost as rounded.
  Cost slack = 0;
  TightCosts tight;
  double largest_cost = 0;  // no finite one has a greater magnitude

  [[nodiscard]] bool holds() const { return violations.empty() && off_scale == 0; }
};

// Lowers the duals of nodes without mass as far as it takes. Throws an internal error unless the
// plan ships the masses over tight pairs.
Proof prove(const Costs& costs, const Masses& masses, const FixedPoint& scale, Cost slack,
            Plan& plan, const Context& context);

}  // namespace pdn

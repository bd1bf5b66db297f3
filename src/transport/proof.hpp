#pragma once

// The final check of a plan, in integers and over every pair.
//
// Doubles only sift: a pair whose cost is above its duals by more than all rounding is passed over,
// and any other is priced in units. A rounded cost is within one unit, so rounding can matter only
// on pairs whose reduced cost is near zero. The check hands those to its caller.

#include <vector>

#include "transport/costs.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {

// Takes the pairs whose reduced cost is at most `reach` units.
class NearPairs {
 public:
  [[nodiscard]] virtual Cost reach() const = 0;
  // A new pass begins.
  virtual void clear() = 0;
  // From one part of the team. The reduced cost is in units, and not rounded. Returns whether more
  // are of any use.
  virtual bool add(int part, Node row, Node column, double reduced) = 0;

 protected:
  ~NearPairs() = default;
};

struct Proof {
  // Some pairs with a negative reduced cost, if there are any.
  std::vector<Candidate> violations;
  // The greatest magnitude of a cost or price that is off the scale, and may be wanted. NaN counts
  // as infinity.
  double off_scale = 0;
  Cost slack = 0;           // a reduced cost may be this far below zero
  double largest_cost = 0;  // no finite one has a greater magnitude

  [[nodiscard]] bool holds() const { return violations.empty() && off_scale == 0; }
};

// Lowers the duals of nodes without mass as far as it takes. Throws an internal error unless the
// plan ships the masses over tight pairs. `near` may be null, and is not served if there is slack.
Proof prove(const Costs& costs, const Masses& masses, const FixedPoint& scale, Cost slack,
            Plan& plan, NearPairs* near, const Context& context);

// Serves `near` by a pass of its own, which ends as soon as that has enough.
void list_near_pairs(const Costs& costs, const FixedPoint& scale, std::span<const Cost> dual,
                     NearPairs& near);

}  // namespace pdn

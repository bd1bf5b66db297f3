#pragma once

// Transport between points on a line, by sorting. Each metric is a convex function of the distance,
// so the sorted costs form a Monge matrix, and the plan that keeps the order is optimal (Hoffman,
// 1963). That holds for the costs before any rounding.
//
// The plan is a staircase through the sorted matrix, and the duals make each of its pairs tight.
// They are summed from the differences between neighbours, so rounding does not add up with the
// number of points.
//
// Cost: two sorts.

#include "transport/clouds.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {

// No reduced cost has the wrong sign by more units than this, if the largest cost is within 2^48.
inline constexpr Cost kMostLineError = 4;

// That between the two outermost points, which have one coordinate each.
double largest_cost_on_line(const Clouds& line);

// Both sides have points, and the same mass. Throws an internal error unless the plan keeps the
// order, ships the masses exactly, and has tight pairs to within kMostLineError.
template <class Amount>
PlanOf<Amount> monotone_plan(const Clouds& line, const Array<Amount>& mass, const FixedPoint& scale,
                             const Context& context);

}  // namespace pdn

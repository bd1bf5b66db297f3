#pragma once

#include "support/integers.hpp"
#include "support/isa.hpp"

namespace pdn {

// The arcs of an interior point, in the paper's letters. With A the node-arc incidence matrix:
//   minimise c'x with Ax = b, x + s = u, x, s >= 0;
//   maximise b'y - u'w with A'y - w + z = c, w, z >= 0;
//   Theta = 1 / (z/x + w/s), and mu is the mean of the products xz and sw.
// The slacks z and w need only relative accuracy, since the reduced cost c - A'y is kept exactly
// and every step corrects their difference towards it.
//
// Quadratic costs add the terms q x^2 to the primal objective and take them from the dual. Their
// curvature 2q enters in two places: the reduced cost is c + 2qx - A'y, and Theta is
// 1 / (z/x + w/s + 2q). In Theta alone it counts as at least `least_curvature`: a proximal term,
// which keeps the free linear arcs from swamping the others as mu vanishes.
struct ArcArrays {
  const Node* tail;
  const Node* head;
  const double* curvature;  // null if all costs are linear
  double least_curvature;
  double* x;
  double* s;
  double* reduced_cost;
  float* z;
  float* w;
  float* theta;
  float* predicted_dx;
  bool are_ends_scattered;
};

// The Newton direction towards xz = sw = target, once dy is known:
//   dx = Theta (A'dy - reduced cost + p/x - t/s)     ds = -dx
//   dz = p/x - z - (z/x) dx                          dw = t/s - w + (w/s) dx
// where p and t are the target less `correction` times the predictor's dx dz and ds dw.
struct Direction {
  const double* dy;
  double target;
  double correction;
};

// The largest relative fall of any primal and any dual variable along a whole direction.
struct Shrinkage {
  double primal;
  double dual;
};

// Counts of arcs, by what the predictor does to the smaller of x and s (Tapia's indicator). Near
// the optimum it takes all of it or none.
struct Indicators {
  double at_bound;
  double undecided;
  double outliers;  // changes so large that the arc has fallen behind the central path
  double worst;     // the largest relative change
  double crossed;   // dx'dz + ds'dw, which is zero where both residuals are
};

// A step that would cross a bound is cut short for that arc alone.
struct Step {
  double primal;
  double dual;
  double least_share;    // of its value that any variable keeps
  double least_product;  // of xz and sw
};

struct ArcTotals {
  double gap;            // x'z + s'w
  double priced_flow;    // x' reduced cost
  double priced_bounds;  // u'w
  double flow;           // the sum of x
  double quadratic;      // the sum of q x^2
  double held_back;      // the sum of the flows by which arcs fell short of the step
};

// The result for two ranges of arcs together.
Shrinkage operator+(const Shrinkage& a, const Shrinkage& b);
Indicators operator+(const Indicators& a, const Indicators& b);
ArcTotals operator+(const ArcTotals& a, const ArcTotals& b);

// A times two vectors, so that one visit to a node serves both.
struct alignas(16) NodeSums {
  double first;
  double second;
};

// The three passes of an iteration over arcs [begin, end). Each adds to `sums`.
struct ArcPasses {
  // Takes the direction for a target of zero. Sums Theta times the terms of dx that go with the
  // target and with the correction.
  Indicators (*predict)(const ArcArrays& arcs, Arc begin, Arc end, const double* dy,
                        NodeSums* sums);
  Shrinkage (*measure)(const ArcArrays& arcs, Arc begin, Arc end, const Direction& direction);
  // Steps, unless `direction.dy` is null, and renews Theta. Sums x and -Theta reduced cost.
  ArcTotals (*advance)(const ArcArrays& arcs, Arc begin, Arc end, const Direction& direction,
                       const Step& step, NodeSums* sums);
};

template <Isa>
const ArcPasses& compiled_arc_passes();
const ArcPasses& arc_passes(Isa isa);

}  // namespace pdn

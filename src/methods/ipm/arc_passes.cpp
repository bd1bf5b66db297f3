#include "methods/ipm/arc_passes.hpp"

#include <algorithm>

namespace pdn {

Shrinkage operator+(const Shrinkage& a, const Shrinkage& b) {
  return {std::max(a.primal, b.primal), std::max(a.dual, b.dual)};
}

Indicators operator+(const Indicators& a, const Indicators& b) {
  return {a.at_bound + b.at_bound, a.undecided + b.undecided, a.outliers + b.outliers,
          std::max(a.worst, b.worst), a.crossed + b.crossed};
}

ArcTotals operator+(const ArcTotals& a, const ArcTotals& b) {
  return {a.gap + b.gap,   a.priced_flow + b.priced_flow, a.priced_bounds + b.priced_bounds,
          a.flow + b.flow, a.quadratic + b.quadratic,     a.held_back + b.held_back};
}

const ArcPasses& arc_passes(Isa isa) {
  return *dispatch(isa, []<Isa Set>() { return &compiled_arc_passes<Set>(); });
}

}  // namespace pdn

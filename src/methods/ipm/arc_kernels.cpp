#include "methods/ipm/arc_passes.hpp"
#include "support/simd.hpp"

namespace pdn {
namespace {

using Wide = Vector<double>;
using Single = Vector<double, 1>;
using Pair = Vector<double, 2>;

// Sums and series of weights within these bounds stay inside the range of a float.
constexpr double kLeastTheta = 1e-33;
constexpr double kMostTheta = 1e27;
// A predicted rise beyond this multiple of a variable says little, and its square would swamp the
// corrector.
constexpr double kMostChange = 2;
// An arc is undecided while the predicted fall of its nearer slack is this far from both 0 and 1.
constexpr double kDecidedMargin = 0.25;

template <class V>
void store_narrowed(float* to, V value) {
  store(to, __builtin_convertvector(value, Vector<float, kLanesOf<V>>));
}

// A vector's worth of arcs.
template <class V>
struct Arcs {
  Arcs(const ArcArrays& arrays, Arc first)
      : tail(arrays.tail + first),
        head(arrays.head + first),
        x(load<V>(arrays.x + first)),
        s(load<V>(arrays.s + first)),
        reduced_cost(load<V>(arrays.reduced_cost + first)),
        z(widen<V>(arrays.z + first)),
        w(widen<V>(arrays.w + first)),
        theta(widen<V>(arrays.theta + first)) {
    const V inverse = 1 / (x * s);
    per_x = s * inverse;
    per_s = x * inverse;
  }

  V difference(const double* y) const { return gather<V>(y, tail) - gather<V>(y, head); }

  void add_to(NodeSums* sums, V first, V second) const {
#pragma GCC unroll 8
    for (int lane = 0; lane < kLanesOf<V>; ++lane) {
      const Pair both{first[lane], second[lane]};
      store(sums + tail[lane], load<Pair>(sums + tail[lane]) + both);
      store(sums + head[lane], load<Pair>(sums + head[lane]) - both);
    }
  }

  const Node* tail;
  const Node* head;
  V x, s, reduced_cost, z, w, theta, per_x, per_s;
};

// For the arcs a little further on. The vector code is too long for the processor to look so far.
template <class V>
[[gnu::always_inline]] inline void fetch_ends(const ArcArrays& arrays, Arc first, Arc end,
                                              const double* dy, NodeSums* sums) {
  constexpr int kFetchAhead = 24;
  if (!arrays.are_ends_scattered || end - first < kFetchAhead + kLanesOf<V>) return;
#pragma GCC unroll 8
  for (int lane = 0; lane < kLanesOf<V>; ++lane) {
    const Node far =
        larger(arrays.tail[first + kFetchAhead + lane], arrays.head[first + kFetchAhead + lane]);
    __builtin_prefetch(dy + far);
    __builtin_prefetch(sums + far);
  }
}

template <class V>
struct Changes {
  Changes(const Arcs<V>& arcs, V predicted_dx, const Direction& direction)
      : potentials(arcs.difference(direction.dy)) {
    const V weighted = direction.correction * predicted_dx;
    const V toward_z =
        (direction.target + weighted * arcs.z * (1 + predicted_dx * arcs.per_x)) * arcs.per_x;
    const V toward_w =
        (direction.target - weighted * arcs.w * (1 - predicted_dx * arcs.per_s)) * arcs.per_s;
    dx = arcs.theta * (potentials - arcs.reduced_cost + toward_z - toward_w);
    dz = toward_z - arcs.z * (1 + dx * arcs.per_x);
    dw = toward_w - arcs.w * (1 - dx * arcs.per_s);
  }

  V potentials, dx, dz, dw;
};

template <class V>
V count_if(decltype(V{} < V{}) condition) {
  return condition ? V{} + 1 : V{};
}

template <class V>
Indicators predict_lanes(const ArcArrays arrays, Arc begin, Arc end, const double* dy,
                         NodeSums* sums) {
  V leaving{};
  V staying{};
  V outliers{};
  V worst{};
  V crossed{};
  for (Arc first = begin; first < end; first += kLanesOf<V>) {
    fetch_ends<V>(arrays, first, end, dy, sums);
    const Arcs<V> arcs(arrays, first);
    const V dx = arcs.theta * (arcs.difference(dy) - arcs.reduced_cost);
    const V most_up = smaller(kMostChange * arcs.x, (kMostChange + 1) * arcs.s);
    const V most_down = smaller(kMostChange * arcs.s, (kMostChange + 1) * arcs.x);
    const V tamed = larger(-most_down, smaller(dx, most_up));
    store_narrowed(arrays.predicted_dx + first, tamed);
    const V fall = arcs.x < arcs.s ? -dx * arcs.per_x : dx * arcs.per_s;
    leaving += count_if<V>(fall > 1 - kDecidedMargin);
    staying += count_if<V>(fall < kDecidedMargin);
    worst = larger(worst, larger(fall, -fall));
    outliers += count_if<V>(tamed != dx);
    crossed -= dx * (arcs.z * (1 + dx * arcs.per_x) - arcs.w * (1 - dx * arcs.per_s));
    const V z_term = arcs.z * arcs.per_x * (1 + tamed * arcs.per_x);
    const V w_term = arcs.w * arcs.per_s * (1 - tamed * arcs.per_s);
    arcs.add_to(sums, arcs.theta * (arcs.per_x - arcs.per_s),
                arcs.theta * tamed * (z_term + w_term));
  }
  return {lane_sum(leaving), end - begin - lane_sum(leaving + staying), lane_sum(outliers),
          lane_max(worst), lane_sum(crossed)};
}

template <class V>
Shrinkage measure_lanes(const ArcArrays arrays, Arc begin, Arc end, const Direction direction) {
  V primal{};
  V dual{};
  for (Arc first = begin; first < end; first += kLanesOf<V>) {
    const Arcs<V> arcs(arrays, first);
    const Changes<V> change(arcs, widen<V>(arrays.predicted_dx + first), direction);
    primal = larger(primal, larger(-change.dx * arcs.per_x, change.dx * arcs.per_s));
    dual = larger(dual, -smaller(change.dz * arcs.w, change.dw * arcs.z) / (arcs.z * arcs.w));
  }
  return {lane_max(primal), lane_max(dual)};
}

// Keeps a primal variable p and its dual d near the central path. If p d < least, the one that has
// lost the larger share of its old value is multiplied by least / (p d), but not past that value.
template <class V>
void keep_central(V& primal, V& dual, V old_primal, V old_dual, double least) {
  const V lift = larger(least / (primal * dual), V{} + 1);
  const auto primal_fell = primal * old_dual < dual * old_primal;
  primal = primal_fell ? smaller(primal * lift, larger(primal, old_primal)) : primal;
  dual = primal_fell ? dual : smaller(dual * lift, larger(dual, old_dual));
}

// The step of each arc, held back where it would go too far. With k the least share:
//   1. Clip. dx is cut so that x >= k x_old and s >= k s_old; likewise z >= k z_old, w >= k w_old.
//   2. Centre. keep_central lifts xz and sw to the least product.
//   3. Restore x + s = u: what x was lifted by comes off s, and the other way round.
// The potentials take the whole step. What 1 and 2 change shows up as infeasibility, in Ax = b and
// in z - w = reduced cost, and the next Newton step removes it. Returns the flow held back.
template <class V>
[[gnu::always_inline]] inline V move(Arcs<V>& arcs, const Changes<V>& change, const Step& step) {
  const double most_lost = 1 - step.least_share;
  const V dx = larger(-most_lost * arcs.x, smaller(step.primal * change.dx, most_lost * arcs.s));
  const V stepped_x = arcs.x + dx;
  const V stepped_s = arcs.s - dx;
  V x = stepped_x;
  V s = stepped_s;
  V z = arcs.z + larger(step.dual * change.dz, -most_lost * arcs.z);
  V w = arcs.w + larger(step.dual * change.dw, -most_lost * arcs.w);
  keep_central(x, z, arcs.x, arcs.z, step.least_product);
  keep_central(s, w, arcs.s, arcs.w, step.least_product);
  const V lift_of_x = x - stepped_x;
  const V lift_of_s = s - stepped_s;
  // Where a flow is forced to its bound, the dual would grow without end as the slack vanished.
  arcs.x = larger(x - lift_of_s, kLeastTheta * z);
  arcs.s = larger(s - lift_of_x, kLeastTheta * w);
  arcs.z = z;
  arcs.w = w;
  arcs.reduced_cost -= step.dual * change.potentials;
  const V held_back = step.primal * change.dx - dx - lift_of_x + lift_of_s;
  return larger(held_back, -held_back);
}

template <class V, bool kIsQuadratic>
ArcTotals advance_lanes(const ArcArrays arrays, Arc begin, Arc end, const Direction direction,
                        const Step step, NodeSums* sums) {
  V gap{};
  V priced_flow{};
  V priced_bounds{};
  V flow{};
  V curved{};
  V held_back{};
  for (Arc first = begin; first < end; first += kLanesOf<V>) {
    Arcs<V> arcs(arrays, first);
    const V curvature = kIsQuadratic ? load<V>(arrays.curvature + first) : V{};
    if (direction.dy != nullptr) {
      fetch_ends<V>(arrays, first, end, direction.dy, sums);
      const V old_x = arcs.x;
      held_back +=
          move(arcs, Changes<V>(arcs, widen<V>(arrays.predicted_dx + first), direction), step);
      if constexpr (kIsQuadratic) arcs.reduced_cost += curvature * (arcs.x - old_x);
      store(arrays.x + first, arcs.x);
      store(arrays.s + first, arcs.s);
      store(arrays.reduced_cost + first, arcs.reduced_cost);
      store_narrowed(arrays.z + first, arcs.z);
      store_narrowed(arrays.w + first, arcs.w);
    }
    V resistance = arcs.z * arcs.s + arcs.w * arcs.x;
    if constexpr (kIsQuadratic) {
      resistance += larger(curvature, V{} + arrays.least_curvature) * arcs.x * arcs.s;
      curved += curvature * arcs.x * arcs.x;
    }
    const V theta = arcs.x * arcs.s / resistance;
    // In this order even a NaN ends within the range, which the Laplacian solver relies on.
    store_narrowed(arrays.theta + first,
                   smaller(larger(theta, V{} + kLeastTheta / 10), V{} + kMostTheta));
    // A product that `move` holds up, for the sake of Theta's range, must not hold up mu.
    const auto product = [](V primal, V dual) {
      return primal > kLeastTheta * dual ? primal * dual : V{};
    };
    gap += product(arcs.x, arcs.z) + product(arcs.s, arcs.w);
    flow += arcs.x;
    priced_flow += arcs.x * arcs.reduced_cost;
    priced_bounds += (arcs.x + arcs.s) * arcs.w;
    arcs.add_to(sums, arcs.x, -widen<V>(arrays.theta + first) * arcs.reduced_cost);
  }
  return {lane_sum(gap),  lane_sum(priced_flow), lane_sum(priced_bounds),
          lane_sum(flow), lane_sum(curved) / 2,  lane_sum(held_back)};
}

Arc end_of_vectors(Arc begin, Arc end) { return end - (end - begin) % kLanesOf<Wide>; }

Indicators predict(const ArcArrays& arcs, Arc begin, Arc end, const double* dy, NodeSums* sums) {
  const Arc middle = end_of_vectors(begin, end);
  const Indicators most = predict_lanes<Wide>(arcs, begin, middle, dy, sums);
  return most + predict_lanes<Single>(arcs, middle, end, dy, sums);
}

Shrinkage measure(const ArcArrays& arcs, Arc begin, Arc end, const Direction& direction) {
  const Arc middle = end_of_vectors(begin, end);
  return measure_lanes<Wide>(arcs, begin, middle, direction) +
         measure_lanes<Single>(arcs, middle, end, direction);
}

ArcTotals advance(const ArcArrays& arcs, Arc begin, Arc end, const Direction& direction,
                  const Step& step, NodeSums* sums) {
  const Arc middle = end_of_vectors(begin, end);
  const auto pass = [&]<bool kIsQuadratic>() {
    const ArcTotals most =
        advance_lanes<Wide, kIsQuadratic>(arcs, begin, middle, direction, step, sums);
    return most + advance_lanes<Single, kIsQuadratic>(arcs, middle, end, direction, step, sums);
  };
  return arcs.curvature == nullptr ? pass.operator()<false>() : pass.operator()<true>();
}

}  // namespace

template <>
const ArcPasses& compiled_arc_passes<kCompiledIsa>() {
  static constexpr ArcPasses kPasses{predict, measure, advance};
  return kPasses;
}

}  // namespace pdn

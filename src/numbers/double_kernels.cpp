#include "numbers/double_kernels.hpp"

#include "support/simd.hpp"

namespace pdn {
namespace {

using Reals = Vector<double>;
using Words = Vector<std::int64_t>;
constexpr int kLanes = kLanesOf<Reals>;
using Shapes = Vector<std::int32_t, kLanes>;

constexpr double kInfinity = __builtin_inf();
// Below this, a number rounds to one of 15 digits.
constexpr double kShortLimit = 1e15 - 0.5;
// Adding this rounds a number below 2^51 to a whole one, and leaves that in the low bits.
constexpr double kShifter = 0x1.8p52;

Reals all(double value) { return Reals{} + value; }
Words bits_of(Reals value) { return load<Words>(&value); }
Reals nearest_whole(Reals value) { return (value + kShifter) - kShifter; }
Reals size_of(Reals value) {
  const Words bits = bits_of(value) & INT64_MAX;
  return load<Reals>(&bits);
}

// Calls convert(lanes) for whole vectors, with zeros past the end, and stores what it returns.
template <class Out, class Convert>
void convert_all(const double* values, int count, Out* out, const Convert& convert) {
  int done = 0;
  for (; done + kLanes <= count; done += kLanes)
    store(out + done, convert(load<Reals>(values + done)));
  if (done == count) return;
  Reals rest{};
  for (int lane = 0; done + lane < count; ++lane) rest[lane] = values[done + lane];
  const auto converted = convert(rest);
  for (int lane = 0; done + lane < count; ++lane) out[done + lane] = converted[lane];
}

struct Step {
  double digits;
  double power;
};

[[gnu::always_inline]] inline Reals shapes_of(Reals value) {
  const Reals size = size_of(value);
  // A binary search for the power that brings 15 digits before the point.
  Reals power = all(1);
  Reals order = all(15);
  const auto shift = [&](Step step) {
    const Reals next = power * step.power;
    const Words fits = (size * next < kShortLimit) & (next <= 1e22);
    power = fits ? next : power;
    order -= fits ? all(step.digits) : Reals{};
  };
  shift({16, 1e16});
  shift({8, 1e8});
  shift({4, 1e4});
  shift({2, 1e2});
  shift({1, 1e1});
  Reals whole = nearest_whole(size * power);
  const Words is_short = whole / power == size;
  // If the powers ran out, a number of 15 nines may have been rounded up to 10^14.
  const Words is_decided = ((whole > 1e14) | ((whole == 1e14) & is_short)) & (size < kShortLimit);
  // Another for the zeros at the end, which matter only in a short fraction.
  const bool has_short_fraction = lane_sum(is_short & (nearest_whole(size) != size)) != 0;
  Reals digits = has_short_fraction ? all(15) : order;
  const auto strip = [&](Step step) {
    const Reals quotient = nearest_whole(whole * (1 / step.power));
    const Words divides = quotient * step.power == whole;
    whole = divides ? quotient : whole;
    digits -= divides ? all(step.digits) : Reals{};
  };
  if (has_short_fraction) {
    strip({8, 1e8});
    strip({4, 1e4});
    strip({2, 1e2});
    strip({1, 1e1});
  }
  digits = is_short ? larger(digits, order) : all(17);
  const Reals shape = kShapeOfOrderZero + order * kShapesPerOrder + digits * kShapesPerDigit +
                      (value < 0 ? all(1) : Reals{});
  const Words counts = (size > 0) & (size < kInfinity);
  return counts ? (is_decided ? shape : all(kUndecidedShape)) : all(kShapeless);
}

}  // namespace

template <Isa>
bool find_shapes(const double* values, int count, std::int32_t* shapes) {
  Shapes undecided{};
  // Bounds mostly come in runs.
  Reals last{};
  Shapes shape = Shapes{} + kShapeless;
  convert_all(values, count, shapes, [&](Reals value) {
    if (lane_sum(value != last) == 0) return shape;
    last = value;
    shape = __builtin_convertvector(shapes_of(value), Shapes);
    undecided |= shape == kUndecidedShape;
    return shape;
  });
  return lane_sum(undecided) != 0;
}

template <Isa>
UnitCounts find_units(const double* values, int count, const UnitRule& rule, std::int64_t* units) {
  const UnitRule own = rule;  // which no store can alias
  const double limit = (own.limit < 1e15 ? own.limit : 1e15) - 2;
  // A comparison gives -1 where it holds.
  Words undecided{};
  Words rounded{};
  convert_all(values, count, units, [&](Reals value) {
    const Reals size = size_of(value);
    const Words is_negative = value < 0;
    Reals whole = nearest_whole(size * own.power);
    Words is_decided = (whole < limit) | (size == 0);
    const Reals back = whole / own.power;
    const Words is_rounded = back != size;
    whole -= back > size ? all(1) : Reals{};
    Words goes_up = is_rounded & (own.rounding == Rounding::kUp ? ~is_negative : is_negative);
    if (own.rounding == Rounding::kNearest) {
      const Reals middle = (whole + 0.5) / own.power;
      goes_up = size > middle;
      is_decided &= size != middle;
    }
    whole += goes_up ? all(1) : Reals{};
    whole = is_rounded ? larger(whole, all(own.least)) : whole;
    const Words is_infinite = size == kInfinity;
    undecided -= ~(is_decided | is_infinite);
    rounded -= is_decided & is_rounded;
    const Words finite = bits_of(whole + kShifter) - bits_of(all(kShifter));
    const Words word = is_infinite ? Words{} + INT64_MAX : finite;
    return (is_decided | is_infinite) ? (is_negative ? -word : word) : Words{} + kUndecidedUnits;
  });
  return {lane_sum(undecided), lane_sum(rounded)};
}

template bool find_shapes<kCompiledIsa>(const double*, int, std::int32_t*);
template UnitCounts find_units<kCompiledIsa>(const double*, int, const UnitRule&, std::int64_t*);

}  // namespace pdn

// The vector code for doubles, held to the arithmetic of their shortest decimals.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "numbers/sweep.hpp"
#include "numbers/units.hpp"
#include "numbers/values.hpp"
#include "support/every_isa.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

// Decimals of 1 to 18 digits, many of which end in 5 or are all nines, with the doubles beside
// them.
std::vector<double> awkward_doubles(int count) {
  Random random(1);
  std::vector<double> values{0, -0., HUGE_VAL, -HUGE_VAL, 5e-324, 1.7976931348623157e308, 0x1p63};
  while (count_of(values) < count) {
    const auto digits = static_cast<int>(random.between(1, 18));
    const auto limit = static_cast<std::int64_t>(to_units({1}, digits).value_or(0));
    const std::int64_t drawn = random.between(1, limit);
    const std::array whole{drawn, drawn, drawn / 10 * 10 + 5, limit - 1, limit};
    const int spread = random.between(0, 20) == 0 ? 290 : 18;
    const auto order = static_cast<int>(random.between(-spread, spread));
    double value = to_double({whole.at(random.between(0, 4)), order - digits});
    if (random.between(0, 3) == 0) value = std::nextafter(value, random.between(0, 1) * 1e308);
    values.insert(values.end(), random.between(0, 30) == 0 ? 2 : 1,
                  random.between(0, 1) == 0 ? value : -value);
  }
  return values;
}

class Doubles : public EveryIsa {
 protected:
  Sweep sweep_for(std::size_t length) {
    const std::array choices{SimdChoice::kBaseline, SimdChoice::kAvx2};
    return {length, {.simd = choices.at(static_cast<int>(GetParam())), .threads = 2}, monitor_};
  }
  static Column stored(const Column& view) {
    Column column;
    for (int i = 0; i < view.size(); ++i) column.push_back(view[i]);
    return column;
  }

 private:
  Monitor monitor_;
};
PDNET_FOR_EVERY_ISA(Doubles);

TEST_P(Doubles, HaveTheShapesOfTheirDecimals) {
  Sweep sweep = sweep_for(1);
  for (const double& value : awkward_doubles(40'000)) {
    const Column column({&value, 1}, sweep);
    const Decimal decimal = column[0];
    const std::vector<Group> groups = column.groups(sweep);
    ASSERT_EQ(groups.size(), value == 0 || std::isinf(value) ? 0 : 1) << value;
    if (groups.empty()) continue;
    const bool is_long = decimal.exponent < 0 && order_of({decimal.digits}) > kShortDigits;
    ASSERT_EQ(column.is_approximate(), is_long) << to_text(decimal);
    ASSERT_EQ(groups[0].is_negative, value < 0);
    const int extra_decimals = groups[0].decimals + decimal.exponent;
    ASSERT_TRUE(extra_decimals == 0 || (is_long && std::abs(extra_decimals) == 1))
        << to_text(decimal);
    if (groups[0].order == order_of(decimal)) continue;
    ASSERT_TRUE(is_long && groups[0].order == order_of(decimal_of(value * (1 + 1e-15))))
        << to_text(decimal);
  }
}

TEST_P(Doubles, AreCountedAlikeOnThreads) {
  const std::vector<double> values = awkward_doubles(70'001);
  Sweep sweep = sweep_for(values.size());
  Sweep alone = sweep_for(1);
  using Counts = std::map<std::tuple<int, int, bool>, std::int64_t>;
  const auto add = [](const Column& column, Sweep& own, Counts& counts) {
    for (const Group& group : column.groups(own)) {
      counts[{group.order, group.decimals, group.is_negative}] += group.count;
    }
  };
  Counts together;
  Counts singly;
  add(Column(values, sweep), sweep, together);
  for (const double& value : values) add(Column({&value, 1}, alone), alone, singly);
  EXPECT_EQ(together, singly);
}

TEST_P(Doubles, BecomeTheUnitsOfTheirDecimalsOnThreads) {
  const std::vector<double> values = awkward_doubles(70'001);
  Sweep sweep = sweep_for(values.size());
  const Column view(values, sweep);
  const Column decimals = stored(view);
  Array<std::int64_t> units(values.size());
  Array<std::int64_t> wanted(values.size());
  int round = 0;
  for (const int places : {-1, 0, 1, 4, 9, 12, 15, 21, 22, 23}) {
    for (const Rounding rounding : {Rounding::kNearest, Rounding::kDown, Rounding::kUp}) {
      Conversion conversion{places, rounding};
      if (++round % 4 == 0) conversion.most_positive = conversion.most_negative = 2'000'000'000;
      conversion.keeps_nonzero = round % 2 == 0;
      if (round % 5 == 0)
        std::tie(conversion.huge_order, conversion.most_huge) = std::pair(2, kMaxFlow);
      Changes found = write_units(view, conversion, units, sweep);
      const Changes changes = write_units(decimals, conversion, wanted, sweep);
      const auto wrong =
          std::mismatch(units.begin(), units.end(), wanted.begin()).first - units.begin();
      ASSERT_EQ(wrong, std::ssize(units))
          << to_text(view[static_cast<int>(wrong)]) << " " << places;
      EXPECT_EQ(std::tie(found.rounded, found.huge), std::tie(changes.rounded, changes.huge));
    }
  }
}

TEST(UnitsAsDoubles, AreTheNearest) {
  Random random(2);
  Values values;
  values.units = {0, INT64_MAX, INT64_MIN, (std::int64_t{1} << 53) + 1,
                  -(std::int64_t{1} << 53) - 1};
  for (int i = 0; i < 2000; ++i) {
    const std::int64_t limit = std::int64_t{1} << random.between(50, 61);
    values.units.push_back(random.between(-limit, limit));
  }
  std::vector<double> doubles(values.units.size());
  for (values.decimals = -2; values.decimals < 30; ++values.decimals) {
    write_doubles(values, {0, values.size()}, doubles);
    for (int i = 0; i < values.size(); ++i) {
      ASSERT_EQ(doubles[i], std::stod(to_text(values[i]))) << to_text(values[i]);
    }
  }
}

}  // namespace
}  // namespace pdn

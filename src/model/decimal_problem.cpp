#include "model/decimal_problem.hpp"

#include <algorithm>
#include <cmath>

#include "support/status.hpp"

namespace pdn {
namespace {

constexpr int kKeptDigits = 18;
// Money has up to four decimals. A cent that is missing is a mistake, and not rounding.
constexpr int kMostDecimalsTakenAsMeant = 4;
// Converting a number takes about as long as visiting this many arcs.
constexpr int kWorkPerNumber = 8;

// An int64_t if it is one, and else cut to kKeptDigits with no zeros at the end of a fraction. A
// loss leaves the last digit odd, so that any coarser scale sees it.
Decimal shortened(Decimal value) {
  if (value.exponent <= 0 && order_of({value.digits}) <= kKeptDigits) {
    auto digits = static_cast<std::int64_t>(value.digits);
    for (; value.exponent < 0 && digits % 10 == 0; digits /= 10) ++value.exponent;
    return {digits, value.exponent};
  }
  if (const std::optional<std::int64_t> whole = to_integer(value)) return {*whole};
  const int decimals = std::min(decimals_of(value), kKeptDigits - order_of(value));
  const Int128 down = to_units(value, decimals, Rounding::kDown).value_or(0);
  const Int128 up = to_units(value, decimals, Rounding::kUp).value_or(0);
  return {(down & 1) != 0 ? down : up, -decimals};
}

struct Role {
  const char* owner;
  const char* name;
  bool may_be_infinite;
};

[[noreturn]] void refuse(const char* owner, Int128 number, const std::string& cause) {
  throw Failure(Status::kInvalidArgument, owner + (' ' + to_text(number)) + ": " + cause);
}

Column column_of(std::span<const double> values, Role role, Node index_base, Monitor& monitor) {
  Column column;
  column.reserve(values.size());
  for (const double value : values) {
    monitor.tick(kWorkPerNumber);
    if (std::isnan(value) || (std::isinf(value) && !role.may_be_infinite)) {
      refuse(role.owner, column.size() + index_base,
             role.name + std::string(std::isnan(value) ? " is NaN" : " is infinite"));
    }
    const Decimal decimal =
        std::isinf(value) ? Decimal{value > 0 ? kUnlimited : -kUnlimited} : decimal_of(value);
    if (decimal.exponent < 0 && order_of({decimal.digits}) > kShortDigits) {
      column.mark_approximate();
    }
    column.push_back(decimal);
  }
  return column;
}

}  // namespace

void Column::set_with_exponent(int index, const Decimal& value) {
  const Decimal kept = shortened(value);
  if (kept.exponent != 0 && exponents_.empty()) {
    exponents_.reserve(digits_.capacity());
    exponents_.assign(digits_.size(), 0);
  }
  digits_[index] = static_cast<std::int64_t>(kept.digits);
  if (!exponents_.empty()) exponents_[index] = static_cast<std::int16_t>(kept.exponent);
  decimals_ = std::max(decimals_, -kept.exponent);
  if (kept.exponent > value.exponent && decimals_of(value) > std::max(-kept.exponent, 0)) {
    is_approximate_ = true;
  }
}

bool DecimalProblem::supplies_look_rounded() const {
  return supply.is_approximate() || supply.decimals() > kMostDecimalsTakenAsMeant;
}

DecimalProblem to_decimals(const RealProblem& problem, Monitor& monitor) {
  const Node base = problem.index_base;
  DecimalProblem decimals{
      {problem.tail.begin(), problem.tail.end()},
      {problem.head.begin(), problem.head.end()},
      column_of(problem.supply, {"node", "the supply", true}, base, monitor),
      column_of(problem.cost, {"arc", "the cost", true}, base, monitor),
      column_of(problem.lower, {"arc", "the lower bound", false}, base, monitor),
      column_of(problem.upper, {"arc", "the upper bound", true}, base, monitor),
      base,
      true};
  if (problem.lower.empty()) decimals.lower.fill(problem.tail.size(), 0);
  if (problem.upper.empty()) decimals.upper.fill(problem.tail.size(), kUnlimited);
  for (Arc arc = 0; arc < count_of(problem.upper); ++arc) {
    if (problem.upper[arc] >= (problem.lower.empty() ? 0 : problem.lower[arc])) continue;
    const Decimal upper = decimals.upper[arc];
    refuse("arc", arc + base,
           "upper bound " + (is_unlimited(upper) ? "-inf" : to_text(upper)) +
               " is below lower bound " + to_text(decimals.lower[arc]));
  }
  for (Arc arc = 0; arc < count_of(problem.cost); ++arc) {
    if (!std::isinf(problem.cost[arc])) continue;
    if (problem.cost[arc] < 0) refuse("arc", arc + base, "the cost is -infinity");
    if (decimals.lower[arc].digits > 0 || decimals.upper[arc].digits < 0) {
      refuse("arc", arc + base, kForbiddenYetForced);
    }
  }
  return decimals;
}

}  // namespace pdn

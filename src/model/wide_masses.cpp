#include "model/wide_masses.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "numbers/scale.hpp"
#include "support/compensated_sum.hpp"

namespace pdn {
namespace {

// Of the sum of the masses, so that no product with a squared distance leaves the range of doubles.
constexpr int kMostOrder = 20;

}  // namespace

// An imbalance that is only noise is shared among the computed masses, and any other among those of
// the heavier side, in proportion to their sizes.
std::optional<WideMasses> WideMasses::of(const Column& supply, const Amounts& amounts) {
  if (!supply.is_approximate() || amounts.is_unbalanced() || amounts.due().sign() == 0) {
    return std::nullopt;
  }
  const int order = order_of(amounts.due().truncated());
  const int place = order - 2 * kWordDigits;
  if (std::abs(order) > kMostOrder || place > amounts.last_place()) return std::nullopt;
  WideMasses found(amounts, place);
  Array<Int128>& units = found.units_;
  units.resize(supply.size());
  Array<double> movable(units.size());
  Int128 imbalance = 0;
  double all_movable = 0;
  for (Node node = 0; node < supply.size(); ++node) {
    const Decimal own = supply[node];
    imbalance += units[node] = to_units(own, -place).value();
    const bool can_move = amounts.balancing_share() > 0
                              ? (own.digits > 0) == (amounts.imbalance().sign() > 0)
                              : amounts.is_computed(own);
    all_movable += movable[node] = can_move ? std::abs(supply.estimate(node)) : 0;
  }
  if (all_movable == 0) return std::nullopt;
  const double per_mass = static_cast<double>(imbalance) / all_movable;
  for (Node node = 0; node < supply.size(); ++node) {
    const auto share = static_cast<Int128>(per_mass * movable[node]);
    units[node] -= share;
    imbalance -= share;
  }
  // Each share was rounded towards zero, by less than a unit.
  const auto largest = std::ranges::max_element(movable) - movable.begin();
  if (static_cast<double>(magnitude(imbalance)) >
      (amounts.noise_share() + amounts.balancing_share()) / 16 *
          static_cast<double>(magnitude(units[largest]))) {
    return std::nullopt;
  }
  units[largest] -= imbalance;
  for (Int128& mass : units) mass = magnitude(mass);
  return found;
}

// No cost is negative, so the objective is right to a few units in the last place.
PairsResult WideMasses::result_of(std::span<const ShipmentOf<Int128>> shipments,
                                  const Costs& costs) const {
  PairsResult result;
  result.status = Status::kOptimal;
  Array<double>& flow = result.solution.flow.doubles;
  flow.reserve(shipments.size());
  result.pairs.reserve(shipments.size());
  const PowerOfTen unit(place_);
  CompensatedSum sum;
  double objective = 0;
  for (const auto& [row, column, amount] : shipments) {
    result.pairs.push_back({row, column});
    flow.push_back(unit.times(static_cast<double>(amount)));
    objective = sum.add(flow.back() * costs.cost(row, column));
  }
  result.objective = decimal_of(objective);
  result.delivered = amounts_->due().rounded();
  result.scale.flow_decimals = decimals_of_doubles(flow);
  result.errors.flow_error = error_bound(amounts_->imbalance().magnitude() * Decimal{2} +
                                         amounts_->due() * decimal_of(8 * DBL_EPSILON));
  result.errors.objective_error = 8 * DBL_EPSILON * objective;
  return result;
}

}  // namespace pdn

#include "scaling/exact_flow.hpp"

#include <utility>

namespace pdn {
namespace {

// More than an estimate and a subtraction can be off, as a share of the numbers.
constexpr double kEstimateShare = 0x1p-49;

}  // namespace

ExactFlow::ExactFlow(const Circulation& circulation) : circulation_(circulation) { add_new_arcs(); }

ExactFlow::ExactFlow(const Circulation& circulation, const Problem& rounded, Array<Flow> flow,
                     int place, bool is_exact)
    : circulation_(circulation),
      position_(circulation.arcs()),
      units_(std::move(flow)),
      place_(place),
      is_unchanged_(is_exact) {
  const Arc first = circulation.first_own_arc();
  rounded.with_bounds([&](const auto& lower, const auto& upper) {
    for (Arc arc = 0; arc < rounded.arcs(); ++arc) {
      position_[first + arc] = static_cast<std::uint8_t>(int{units_[arc] == lower[arc]} * kAtLower +
                                                         int{units_[arc] == upper[arc]} * kAtUpper);
      // Equal bounds may have been rounded apart, and unequal ones together.
      const bool is_closed = !rounded.cost.empty() && rounded.cost[arc] == kUnlimited;
      if (!is_closed && Int128{upper[arc]} - lower[arc] > 1) continue;
      if (circulation.has_equal_bounds(first + arc)) {
        position_[first + arc] = kFixed;
      } else if (is_closed || position_[first + arc] == kFixed) {
        position_[first + arc] = kAtLower;
      }
    }
  });
  take_shipments(rounded);
}

void ExactFlow::take_shipments(const Problem& rounded) {
  const Node nodes = rounded.nodes();
  std::fill_n(position_.begin(), nodes + 1, kFixed);
  if (circulation_.network().mode == SupplyMode::kExact) return;
  hub_units_.assign(nodes + 1, 0);
  for (Arc arc = 0; arc < rounded.arcs(); ++arc) {
    hub_units_[rounded.tail_of(arc)] += units_[arc];
    hub_units_[rounded.head_of(arc)] -= units_[arc];
  }
  const int open_side = open_side_of(circulation_.network().mode);
  for (Node node = 0; node < nodes; ++node) {
    hub_units_[nodes] += std::max<Int128>(hub_units_[node], 0);
    if (circulation_.has_equal_bounds(node)) continue;
    const int full_side =
        open_side != 0 ? -open_side : (circulation_.network().supply.estimate(node) > 0 ? 1 : -1);
    position_[node] = kBetween;
    if (hub_units_[node] == rounded.supply[node]) position_[node] = position_at(full_side);
    if (hub_units_[node] == 0 && open_side == 0) position_[node] = position_at(-full_side);
  }
  if (!circulation_.has_equal_bounds(nodes))
    position_[nodes] = hub_units_[nodes] > 0 ? kBetween : kAtLower;
}

std::uint8_t ExactFlow::position_at_rest(Arc arc) const {
  if (circulation_.has_equal_bounds(arc)) return kFixed;
  const bool is_never_negative = circulation_.estimate_bound(arc, -1) >= 0;
  if (circulation_.has_price(arc)) return is_never_negative ? kAtUpper : kAtLower;
  if (is_never_negative) return kAtLower;
  return circulation_.estimate_bound(arc, 1) <= 0 ? kAtUpper : kBetween;
}

void ExactFlow::add_new_arcs() {
  for (Arc arc = count_of(position_); arc < circulation_.arcs(); ++arc) {
    position_.push_back(position_at_rest(arc));
  }
  if (!slot_.empty()) slot_.resize(position_.size(), kNone);
  is_unchanged_ = false;
}

Decimal ExactFlow::first_flow(Arc arc) const {
  const Arc own = circulation_.own(arc);
  if (own < 0) return {hub_units_.empty() ? 0 : hub_units_[arc], place_};
  return {own < count_of(units_) ? units_[own] : 0, place_};
}

BigDecimal ExactFlow::operator[](Arc arc) const {
  if (is_at_bound(arc)) return circulation_.bound(arc, side_of(arc));
  const BigDecimal* amount = stored(arc);
  return amount != nullptr ? *amount : first_flow(arc);
}

double ExactFlow::estimate(Arc arc) const {
  if (is_at_bound(arc)) return circulation_.estimate_bound(arc, side_of(arc));
  const BigDecimal* amount = stored(arc);
  return std::clamp(amount != nullptr ? amount->estimate() : estimate_of(first_flow(arc)), -DBL_MAX,
                    DBL_MAX);
}

BigDecimal ExactFlow::room(Arc arc, int side) const {
  return ((*this)[arc] - circulation_.bound(arc, side)).magnitude();
}

Flow ExactFlow::room_in_units(Arc arc, int side, int place, Flow most) const {
  const double bound = circulation_.estimate_bound(arc, side);
  if (std::isinf(bound)) return most;
  const double flow = estimate(arc);
  const double least = std::abs(bound - flow) - kEstimateShare * (std::abs(bound) + std::abs(flow));
  if (least > 2 * estimate_of({most, place})) return most;
  return to_clamped_units(room(arc, side).truncated(), -place, most, Rounding::kDown);
}

BigDecimal& ExactFlow::storage_of(Arc arc) {
  slot_.resize(position_.size(), kNone);
  if (slot_[arc] == kNone) {
    slot_[arc] = count_of(stored_);
    stored_.emplace_back(Decimal{});
  }
  return stored_[slot_[arc]];
}

bool ExactFlow::set(Arc arc, BigDecimal amount, double noise) {
  const double flow = amount.estimate();
  const std::array bounds{circulation_.estimate_bound(arc, -1),
                          circulation_.estimate_bound(arc, 1)};
  const int nearer_side = flow - bounds[0] <= bounds[1] - flow ? -1 : 1;
  for (const int side : {nearer_side, -nearer_side}) {
    const double bound = bounds[side > 0 ? 1 : 0];
    const double doubt = kEstimateShare * (std::abs(bound) + std::abs(flow)) + DBL_MIN;
    if (std::isinf(bound) || side * (bound - flow) > noise + doubt) continue;
    const BigDecimal beyond = amount - circulation_.bound(arc, side);
    if (beyond.sign() * side < 0 && std::abs(beyond.estimate()) > noise) continue;
    move_to_bound(arc, side);
    return false;
  }
  position_[arc] = kBetween;
  storage_of(arc) = std::move(amount);
  is_unchanged_ = false;
  return true;
}

void ExactFlow::move_to_bound(Arc arc, int side) {
  position_[arc] = position_at(side);
  is_unchanged_ = false;
}

void ExactFlow::freeze(Arc arc) {
  BigDecimal amount = (*this)[arc];
  storage_of(arc) = std::move(amount);
  position_[arc] = kFrozen;
}

}  // namespace pdn

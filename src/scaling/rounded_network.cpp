#include "scaling/rounded_network.hpp"

#include <algorithm>
#include <cmath>

#include "numbers/sweep.hpp"
#include "postsolve/even_ties.hpp"

namespace pdn {

ArcCost quadratic_cost_of(double units) {
  constexpr int kBitsOfDouble = 53;
  units = std::clamp(units, DBL_MIN, static_cast<double>(kMaxCost));
  const int places = std::clamp(kBitsOfDouble - 1 - std::ilogb(units), 0, kMostBinaryPlaces);
  const auto quadratic = static_cast<Cost>(units * static_cast<double>(Cost{1} << places));
  return {0, std::max<Cost>(quadratic, 1), places};
}

// Stored integers on a scale of 1 are used in place, unless one of them is too large.
std::span<const std::int64_t> RoundedNetwork::scale(const Column& column,
                                                    const Conversion& conversion, Sweep& sweep,
                                                    ScaledColumn& scaled) {
  if (column.is_absent()) return {};
  const auto fits = [&](std::int64_t value) {
    return value == 0 || is_unlimited({value}) || magnitude(value) < conversion.limit_of({value});
  };
  const std::span<const std::int64_t> digits = column.digits();
  if (conversion.decimals == 0 && column.holds_integers() && column.doubles().empty() &&
      std::all_of(digits.begin(), digits.end(), fits)) {
    return digits;
  }
  scaled.units.resize(column.size());
  static_cast<Changes&>(scaled) = write_units(column, conversion, scaled.units, sweep);
  return scaled.units;
}

// An amount that forces a flow beyond the solver's limits is left for it to refuse.
RoundedNetwork::RoundedNetwork(const RealNetwork& network, const FirstScale& first,
                               const Job& job) {
  const Conversion amounts{.decimals = first.flow_decimals,
                           .most_positive = kMaxFlow + 1,
                           .most_negative = kMaxFlow + 1,
                           .keeps_nonzero = true};
  const Conversion costs{first.cost_decimals, Rounding::kNearest, first.most_cost, first.most_cost};
  // Bounds are rounded outward, so that a supply which just fills its arcs still fits.
  Conversion uppers = amounts;
  uppers.rounding = Rounding::kUp;
  Conversion lowers = amounts;
  lowers.rounding = Rounding::kDown;
  // The solver starts from the lower bounds, so it has to be able to add them up.
  lowers.huge_order = first.huge_flow_order;
  lowers.most_huge = first.most_lower;
  Sweep sweep(network.tail.size() + network.nodes(), job.settings, job.monitor);
  view_ = {network.tail,
           network.head,
           scale(network.supply, amounts, sweep, supply_),
           scale(network.cost, costs, sweep, cost_),
           scale(network.lower, lowers, sweep, lower_),
           scale(network.upper, uppers, sweep, upper_),
           network.index_base};
  for (const Arc arc : upper_.huge) {
    if (upper_.units[arc] > 0) upper_.units[arc] = kUnlimited;
  }
  for (const Node node : supply_.huge) {
    Flow& supply = supply_.units[node];
    if (is_limit(network.mode, supply)) supply = supply > 0 ? kUnlimited : -kUnlimited;
  }
  // A negative upper bound can lie below a lower bound that was clamped.
  for (const Arc arc : lower_.huge) {
    lower_.units[arc] = std::min(lower_.units[arc], view_.upper_of(arc));
  }
  balance(network.mode);
  if (!network.is_linear()) {
    scale_quadratic_costs(network.quadratic, first.cost_decimals - first.flow_decimals, job, sweep);
  }
}

// Each supply gives its share of what is still to be taken, so the last leaves nothing over.
void RoundedNetwork::balance(SupplyMode mode) {
  Int128 sum = 0;
  Int128 sizes = 0;
  for (const Flow supply : view_.supply) {
    if (magnitude(supply) > kMaxFlow) return;
    sum += supply;
    sizes += magnitude(supply);
  }
  if (is_balanced(mode, sum)) return;
  if (supply_.units.empty()) supply_.units.assign(view_.supply.begin(), view_.supply.end());
  view_.supply = supply_.units;
  const int sign = sum > 0 ? 1 : -1;
  Int128 excess = balancing_units_ = magnitude(sum);
  Int128 total = (sizes + excess) / 2;
  for (Flow& supply : supply_.units) {
    const Flow own = supply * sign;
    if (own <= 0) continue;
    const double share = static_cast<double>(excess) / static_cast<double>(total);
    total -= own;
    const Int128 taken =
        std::clamp<Int128>(std::llround(share * static_cast<double>(own)),
                           std::max<Int128>(excess - total, 0), std::min<Int128>(excess, own));
    supply -= static_cast<Flow>(taken) * sign;
    excess -= taken;
  }
}

void RoundedNetwork::scale_quadratic_costs(const Column& column, int decimals, const Job& job,
                                           Sweep& sweep) {
  q_.resize(column.size());
  if (!column.is_approximate() && column.decimals() <= decimals) {
    has_clamped_q_ =
        !write_units(column, {decimals, Rounding::kNearest, kMaxCost}, q_, sweep).huge.empty();
  } else {
    places_.resize(column.size());
    const PowerOfTen power(decimals);
    sweep.run(column.size(), [&](Range arcs) {
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
        const double q = column.estimate(arc);
        const ArcCost cost = q > 0 ? quadratic_cost_of(power.times(q)) : ArcCost{};
        q_[arc] = cost.quadratic;
        places_[arc] = static_cast<std::uint8_t>(cost.places);
      }
    });
  }
  const double precision = precision_of(job.settings);
  const double typical = estimate_of({1, marginal_cost_digits(job.settings)});
  const Cost tolerance =
      job.has_real_flows ? 1 + static_cast<Cost>(precision * typical) : Cost{!places_.empty()};
  view_.quadratic = {q_, places_, tolerance, precision};
}

void RoundedNetwork::move_to_rounded_bounds(std::span<Flow> flow) const {
  if (lower_.rounded == 0 && upper_.rounded == 0) return;
  for (Arc arc = 0; arc < count_of(flow); ++arc) {
    const bool is_at_bound = flow[arc] == view_.lower_of(arc) || flow[arc] == view_.upper_of(arc);
    if (is_at_bound) continue;
    if (flow[arc] + 1 == view_.upper_of(arc)) {
      ++flow[arc];
    } else if (flow[arc] - 1 == view_.lower_of(arc)) {
      --flow[arc];
    }
  }
}

bool RoundedNetwork::nears_huge_lower_bound(std::span<const Flow> flow) const {
  return std::any_of(lower_.huge.begin(), lower_.huge.end(),
                     [&](Arc arc) { return flow[arc] <= view_.lower_of(arc) / 2; });
}

}  // namespace pdn

#include "scaling/report.hpp"

#include <algorithm>

#include "numbers/sweep.hpp"

namespace pdn {
namespace {

// Of a term that is worked out in doubles.
constexpr double kTermShare = 8 * DBL_EPSILON;

// Bounds on the magnitudes in some columns.
struct Sizes {
  BigDecimal sum;
  BigDecimal sum_of_inverses;
  Decimal largest;
  bool has_negative = false;

  Sizes(std::initializer_list<const Column*> columns, const RealNetwork& network, const Job& job) {
    Sweep sweep(network.is_from_doubles ? 0 : network.tail.size(), job.settings, job.monitor);
    for (const Column* column : columns) {
      for (const Group& group : column->groups(sweep)) {
        sum += Decimal{group.count, group.order};
        sum_of_inverses += Decimal{group.count, 1 - group.order};
        if (is_less(largest, {1, group.order})) largest = {1, group.order};
        has_negative = has_negative || group.is_negative;
      }
    }
  }
};

// No arc of some optimum carries more. That flow consists of paths from the supplies and the lower
// bounds, and of negative cycles, each of which holds an arc with a bound or a quadratic cost.
double most_flow_of(const RealNetwork& network, const Job& job) {
  const Sizes costs({&network.cost, &network.price}, network, job);
  const Sizes lowers({&network.lower}, network, job);
  BigDecimal most = Sizes({&network.supply}, network, job).sum + lowers.sum + lowers.sum;
  if (costs.has_negative || lowers.has_negative || network.delivers_most()) {
    most += Sizes({&network.upper}, network, job).sum;
    most += costs.sum * Sizes({&network.quadratic}, network, job).sum_of_inverses;
  }
  return most.estimate();
}

// In the caller's units. If the potentials miss a marginal cost by v, then moving the flow by d
// gains at most v d - q d^2, which is never more than v^2 / 4q.
BigDecimal duality_gap(const ReducedCosts& reduced, const Doubts& doubts, const Job& job) {
  if (doubts.violations.empty()) return {};
  const Circulation& circulation = reduced.circulation();
  const double most_flow = most_flow_of(circulation.network(), job);
  const PowerOfTen from_units(reduced.place());
  double gap = DBL_TRUE_MIN;
  for (const auto& [arc, side, units] : doubts.violations) {
    const double flow = reduced.flow().estimate(arc);
    const double bound = circulation.estimate_bound(arc, side);
    double room =
        std::min(std::abs(bound - flow), most_flow + std::abs(flow)) + kTermShare * std::abs(flow);
    const double most_units = units + 0.5;  // the estimate's own error
    if (const double q = reduced.q(arc); q > 0) {
      room = std::min(room, from_units.times(most_units / q) / 4 + (job.has_real_flows ? 0 : 1));
    }
    gap += most_units * room;
  }
  return BigDecimal(bound_of(gap)) * Decimal{1, reduced.place()};
}

// A bound itself comes back bit for bit, and a sum to half a unit in the last place, or nearly.
double double_of(const ExactFlow& flow, Arc arc) {
  if (flow.is_at_bound(arc)) return flow.estimate(arc);
  const Decimal amount = flow[arc].truncated();
  const int decimals = std::min(-amount.exponent, kWordDigits - order_of(amount));
  return to_double({to_units(amount, decimals).value_or(0), -decimals});
}

Values flows_of(const Circulation& circulation, const ExactFlow& flow, bool as_doubles,
                const Job& job) {
  const Arc first = circulation.first_own_arc();
  const Arc arcs = circulation.arcs() - first;
  Sweep sweep(arcs, job.settings, job.monitor);
  Values values;
  if (!as_doubles || job.settings.routes) {
    Array<Decimal> exact(arcs);
    sweep.run(arcs, [&](Range range) {
      for (Arc arc = range.begin; arc < range.end; ++arc) exact[arc] = flow[first + arc].rounded();
    });
    values = values_of(std::move(exact));
  }
  if (!as_doubles) return values;
  values.doubles.resize(arcs);
  sweep.run(arcs, [&](Range range) {
    for (Arc arc = range.begin; arc < range.end; ++arc)
      values.doubles[arc] = double_of(flow, first + arc);
  });
  return values;
}

BigDecimal delivered_by(const Circulation& circulation, const ExactFlow& flow,
                        const Amounts& amounts) {
  const SupplyMode mode = circulation.network().mode;
  if (mode != SupplyMode::kDeliverMost && open_side_of(mode) == 0 &&
      !circulation.network().has_prices()) {
    return amounts.due();
  }
  BigDecimal delivered;
  for (Node node = 0; node < circulation.own_nodes(); ++node) {
    if (flow.estimate(node) > 0) delivered += flow[node];
  }
  return delivered;
}

struct PaymentSums {
  ProductSum gains;
  ProductSum losses;
  double volume = 0;

  void add(const Decimal& price, const BigDecimal& amount) {
    ((price.digits > 0) == (amount.sign() > 0) ? losses : gains).add_long(price, amount);
  }
  PaymentSums& operator+=(const PaymentSums& other) {
    gains += other.gains;
    losses += other.losses;
    volume += other.volume;
    return *this;
  }
};

}  // namespace

Decimal dearest_cost_of(const RealNetwork& network, const Job& job) {
  return Sizes({&network.cost, &network.price}, network, job).largest;
}

Decimal dearest_path_of(const RealNetwork& network, const Job& job) {
  const Sizes costs({&network.cost, &network.price}, network, job);
  return std::min(costs.sum, BigDecimal(costs.largest) * Decimal{network.nodes() + 1}).truncated();
}

Payment payment_of(const Circulation& circulation, const ExactFlow& flow, const Job& job) {
  const RealNetwork& network = circulation.network();
  const auto add_up = [&](Range arcs, PaymentSums& sums) {
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      if (circulation.has_price(arc)) {
        sums.add(network.price[arc], (flow[arc] - network.supply[arc]).magnitude());
      }
      const double estimate = circulation.own(arc) >= 0 ? flow.estimate(arc) : 0;
      if (estimate == 0) continue;
      const BigDecimal amount = flow[arc];
      sums.volume += std::abs(estimate);
      sums.add(circulation.cost(arc), amount);
      const double q = circulation.estimate_q(arc);
      if (q == 0) continue;
      const bool is_in_range = std::isnormal(q * estimate) && std::isnormal(q) &&
                               std::isnormal(estimate) && std::max(q, std::abs(estimate)) < DBL_MAX;
      sums.add(is_in_range && job.has_real_flows
                   ? decimal_of(q * estimate)
                   : (amount * network.quadratic[circulation.own(arc)]).truncated(),
               amount);
    }
  };
  const auto sums = Sweep(circulation.arcs(), job.settings, job.monitor)
                        .sum<PaymentSums>(circulation.arcs(), add_up);
  return {sums.losses.total() + sums.gains.total(), sums.losses.total() - sums.gains.total(),
          sums.volume};
}

DecimalResult report_optimum(const ReducedCosts& reduced, const Doubts& doubts, ExactFlow& flow,
                             const Amounts& amounts, const Conservation& conservation,
                             double padding, const Job& job) {
  const Circulation& circulation = reduced.circulation();
  const RealNetwork& network = circulation.network();
  const Payment payment = payment_of(circulation, flow, job);
  DecimalResult result;
  result.status = Status::kOptimal;
  result.objective = payment.cost.rounded();
  result.delivered = delivered_by(circulation, flow, amounts).rounded();

  double most_units = 0;
  for (const Doubts::Violation& violation : doubts.violations) {
    most_units = std::max({most_units, 1., reduced.is_linear() ? 0 : violation.units + 1});
  }
  const BigDecimal padded = bound_of(padding * doubts.largest_size);
  const BigDecimal cost_error =
      BigDecimal(bound_of(most_units)) * Decimal{1, reduced.place()} + padded;
  BigDecimal flow_error = conservation.flow_error();
  const bool as_doubles = network.is_from_doubles && flow_error.sign() > 0;
  if (as_doubles) flow_error += bound_of(DBL_EPSILON * payment.volume);

  BigDecimal objective_error =
      duality_gap(reduced, doubts, job) + (payment.cost - result.objective).magnitude();
  if (padding > 0)
    objective_error +=
        padded * bound_of(payment.volume + network.nodes() * most_flow_of(network, job));
  if (flow_error.sign() > 0) {
    const BigDecimal rise = Sizes({&network.quadratic}, network, job).sum * flow_error * Decimal{2};
    const Decimal marginal =
        reduced.is_linear() ? Decimal{} : bound_of(doubts.largest_size * network.nodes());
    objective_error += flow_error * (rise + dearest_path_of(network, job) + marginal);
  }
  // A long double is as much the number that it holds as its shortest decimal.
  if (network.cost.is_approximate() || network.price.is_approximate() || !network.is_linear()) {
    objective_error += payment.paid * decimal_of(kTermShare);
  }
  result.errors = {error_bound(cost_error), error_bound(flow_error), error_bound(objective_error)};

  Values& values = result.solution.flow;
  values =
      flow.is_unchanged() ? flow.release_units() : flows_of(circulation, flow, as_doubles, job);
  result.scale.flow_decimals = as_doubles ? decimals_of_doubles(values.doubles) : values.decimals;
  return result;
}

}  // namespace pdn

#include "model/quadratic_bill.hpp"

// The bound on the objective is a duality gap. If the potentials miss an arc's true marginal cost
// by v, then moving its flow by d gains at most v d - q d^2, which is never more than v^2 / 4q.

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "methods/convex/flow_bounds.hpp"
#include "model/supply_modes.hpp"
#include "numbers/sweep.hpp"

namespace pdn {
namespace {

// Of the doubles in which q is scaled and a term is worked out, with some to spare.
constexpr double kTermRounding = 4 * DBL_EPSILON;

// A sum that carries its rounding errors along (Knuth's two-sum).
struct CompensatedSum {
  double sum = 0;
  double lost = 0;

  void add(double term) {
    const double total = sum + term;
    const double taken = total - sum;
    lost += (sum - (total - taken)) + (term - taken);
    sum = total;
  }
};

struct Sums {
  CompensatedSum objective;
  double paid = 0;  // the magnitudes of its terms
  double volume = 0;
  double squares = 0;
  double reached_bounds = 0;  // that may have been rounded
  double gap = 0;
  double costs = 0;
  double largest_cost = 0;
  double largest_paid = 0;
  double largest_flow = 0;
  double largest_miss = 1;
  double largest_error = 0;
  bool pays_huge_cost = false;
  bool earns = false;
  double paying_volume = 0;
  double octaves = 0;  // of the costs, weighted by their flows

  Sums& operator+=(const Sums& other) {
    objective.add(other.objective.sum);
    objective.add(other.objective.lost);
    paid += other.paid;
    volume += other.volume;
    squares += other.squares;
    reached_bounds += other.reached_bounds;
    gap += other.gap;
    costs += other.costs;
    largest_cost = std::max(largest_cost, other.largest_cost);
    largest_paid = std::max(largest_paid, other.largest_paid);
    largest_flow = std::max(largest_flow, other.largest_flow);
    largest_miss = std::max(largest_miss, other.largest_miss);
    largest_error = std::max(largest_error, other.largest_error);
    earns |= other.earns;
    pays_huge_cost |= other.pays_huge_cost;
    paying_volume += other.paying_volume;
    octaves += other.octaves;
    return *this;
  }
};

// Bounds that hold some optimum, whichever of the supplies that are limits it uses.
FlowBounds bounds_of_optima(const ScaledProblem& problem) {
  Problem view = problem.view();
  const SupplyMode mode = problem.mode();
  const bool is_capped = mode == SupplyMode::kSupplyLimit || mode == SupplyMode::kDemandLimit;
  Array<Flow> supply(view.supply.begin(), view.supply.end());
  for (Flow& amount : supply) {
    if (mode != SupplyMode::kExact)
      amount = is_capped && is_limit(mode, amount) ? 0 : std::abs(amount);
  }
  view.supply = supply;
  Team alone(1);
  return needed_bounds(view, alone);
}

class Biller {
 public:
  Biller(const ScaledProblem& problem, const Solution& optimum, double changed_units,
         bool has_real_flows)
      : view_(problem.view()),
        optimum_(optimum),
        bounds_(bounds_of_optima(problem)),
        changed_units_(changed_units),
        given_costs_(problem.given().cost),
        has_rounded_costs_(problem.costs().rounded > 0),
        has_rounded_lowers_(problem.lowers().rounded > 0),
        has_real_flows_(has_real_flows) {}

  void add(Arc arc, Sums& sums) const {
    const ArcCost cost = view_.cost_of(arc);
    if (cost.linear == kUnlimited) return;
    const Flow flow = optimum_.flow[arc];
    const auto x = static_cast<double>(flow);
    const auto c = static_cast<double>(cost.linear);
    const double q = cost.q();
    const double size = std::abs(c) + 2 * q * std::abs(x);
    const bool is_huge = std::abs(cost.linear) == kMaxCost || cost.quadratic == kMaxCost;
    // A clamped cost that keeps its arc empty does so all the more as given.
    sums.pays_huge_cost |=
        is_huge && (flow != 0 || (std::abs(cost.linear) == kMaxCost && !is_held_by_sign(arc)));
    sums.earns |= c < 0 || (c > 0 && view_.lower_of(arc) < 0);
    sums.objective.add(c * x);
    sums.objective.add(q * x * x);
    sums.paid += (std::abs(c) + q * std::abs(x)) * std::abs(x);
    sums.volume += std::abs(x);
    sums.squares += x * x;
    sums.reached_bounds +=
        int{flow == view_.upper_of(arc)} + int{has_rounded_lowers_ && flow == view_.lower_of(arc)};
    sums.largest_flow = std::max(sums.largest_flow, std::abs(x));
    if (flow != 0) sums.largest_paid = std::max(sums.largest_paid, size);
    if (flow != 0 && (size > 0 || may_be_rounded(arc))) {
      sums.paying_volume += std::abs(x);
      sums.octaves += std::abs(x) * std::ilogb(size + 1);
    }
    const double dearest = size + 2 * q * changed_units_ + 1;
    sums.costs += dearest;
    sums.largest_cost = std::max(sums.largest_cost, dearest);
    add_gap(arc, cost, kTermRounding * 2 * q * std::abs(x), sums);
  }

 private:
  [[nodiscard]] Int128 worth(Arc arc) const {
    return Int128{optimum_.potential[view_.tail_of(arc)]} - optimum_.potential[view_.head_of(arc)];
  }
  [[nodiscard]] bool may_be_rounded(Arc arc) const {
    return has_rounded_costs_ && (view_.cost[arc] != 0 || given_costs_[arc].digits != 0);
  }
  [[nodiscard]] bool is_held_by_sign(Arc arc) const {
    return (view_.cost[arc] > 0 ? view_.lower_of(arc) : view_.upper_of(arc)) == 0;
  }

  void add_gap(Arc arc, const ArcCost& cost, double noise, Sums& sums) const {
    const Flow flow = optimum_.flow[arc];
    const double up = flow < view_.upper_of(arc)
                          ? static_cast<double>(worth(arc) - cost.marginal(flow))
                          : -HUGE_VAL;
    const double down = flow > view_.lower_of(arc)
                            ? static_cast<double>(cost.marginal(flow - 1) - worth(arc))
                            : -HUGE_VAL;
    const double miss = std::max(up, down);
    // A fractional q rounds the marginal cost down, and has itself been rounded.
    const double error = miss + (may_be_rounded(arc) ? 1 : 0) + (cost.is_linear() ? 0 : 2 + noise);
    sums.largest_miss = std::max(sums.largest_miss, miss);
    sums.largest_error = std::max(sums.largest_error, error);
    // The derivative at a real flow lies half a unit from the marginal cost.
    const double q = cost.q();
    const double v = error + (has_real_flows_ ? q : 0);
    if (v <= 0) return;
    const double range =
        static_cast<double>(bounds_.upper[arc]) - static_cast<double>(bounds_.lower[arc]) + 1;
    sums.gap +=
        v * std::min(range, cost.is_linear() ? range : v / (4 * q) + (has_real_flows_ ? 0 : 1));
  }

  const Problem& view_;
  const Solution& optimum_;
  FlowBounds bounds_;
  double changed_units_;
  const Column& given_costs_;
  bool has_rounded_costs_;
  bool has_rounded_lowers_;
  bool has_real_flows_;
};

}  // namespace

QuadraticBill bill_of(const ScaledProblem& problem, const Solution& optimum, Int128 undelivered,
                      const Job& job) {
  const Problem& view = problem.view();
  const double changed_units = problem.changed_units(undelivered);
  const Biller biller(problem, optimum, changed_units, job.has_real_flows);
  const auto sums = Sweep(view.tail.size(), job.settings, job.monitor)
                        .sum<Sums>(view.arcs(), [&](Range arcs, Sums& total) {
                          for (Arc arc = arcs.begin; arc < arcs.end; ++arc) biller.add(arc, total);
                        });
  QuadraticBill bill;
  bill.earns = sums.earns || problem.mode() == SupplyMode::kDeliverMost;
  bill.pays_huge_cost = sums.pays_huge_cost;
  bill.is_exact =
      view.quadratic.tolerance == 0 && problem.costs().rounded == 0 && changed_units == 0;
  bill.typical_flow = sums.volume > 0 ? sums.squares / sums.volume : 0;
  bill.typical_cost = sums.paying_volume > 0 ? std::exp2(sums.octaves / sums.paying_volume) : 0;
  double supplies = 0;
  for (const Flow supply : view.supply) {
    if (!is_limit(problem.mode(), supply)) supplies += size_of(supply);
  }
  bill.largest_flow = std::max(sums.largest_flow, supplies);
  bill.largest_cost = sums.largest_paid;
  for (const Cost potential : optimum.potential)
    bill.largest_cost = std::max(bill.largest_cost, size_of(potential));
  bill.has_erased_flows =
      problem.supplies().erased + problem.lowers().erased + problem.uppers().erased > 0;
  bill.has_erased_costs = problem.costs().erased > 0;
  // That may be why nothing flows, or is paid.
  if (bill.has_erased_flows) bill.typical_flow = std::max(bill.typical_flow, 1.);
  if (bill.has_erased_costs) bill.typical_cost = std::max(bill.typical_cost, 1.);
  bill.largest_miss = sums.largest_miss;
  const Decimal total = decimal_of(sums.objective.sum + sums.objective.lost);
  const int decimals = total.digits == 0 ? 0 : kShortDigits - order_of(total);
  bill.objective = {to_units(total, decimals).value_or(0), -decimals};
  // What one more unit of a supply or a bound can cost is the cost of a path.
  const double dearest_path = std::min(sums.costs, sums.largest_cost * view.nodes());
  // A bound counts only if the flow has reached it.
  const double idle_bounds =
      static_cast<double>(problem.lowers().rounded + problem.uppers().rounded) -
      sums.reached_bounds;
  const double in_summing =
      std::pow(10., 1 - kShortDigits) * sums.paid + (problem.costs().rounded > 0 ? sums.volume : 0);
  bill.errors = {
      std::max(sums.largest_error, 1.), changed_units,
      sums.gap + (changed_units - std::max(idle_bounds, 0.)) * dearest_path + in_summing};
  return bill;
}

}  // namespace pdn

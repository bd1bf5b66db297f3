#include "io/solution_check.hpp"

#include <algorithm>
#include <vector>

#include "model/supply_modes.hpp"
#include "numbers/big_decimal.hpp"

namespace pdn {
namespace {

constexpr int kWorkPerArc = 16;

// Where no one scale holds the problem exactly, a claim is taken to come from floating point. A
// number of more digits than this is believed only to this many.
constexpr int kTrustedDigits = 9;
// Another solve of the same problem may have rounded the costs this much more coarsely.
constexpr Decimal kCoarser{100};
// A total or a potential that was worked out from long costs, after rounding them, need only be
// right to this many digits. The flow itself is held to more.
constexpr int kDerivedDigits = 6;

[[noreturn]] void reject(const std::string& fault) { throw Failure(kWrongSolution, fault); }

std::string text_of(const BigDecimal& value) { return to_text(value.rounded()); }

bool are_equal(const Decimal& left, const Decimal& right) {
  if (left.exponent == right.exponent) return left.digits == right.digits;
  return !is_less(left, right) && !is_less(right, left);
}

bool is_long(const Decimal& value) {
  return order_of({value.digits}) > kTrustedDigits && significant_digits(value) > kTrustedDigits;
}

// The last place of these potentials, if they show kDerivedDigits. Otherwise zero.
Decimal unit_of(const Array<Decimal>& potentials) {
  int decimals = 0;
  int order = -kMaxOrder;
  for (const Decimal& potential : potentials) {
    decimals = std::max(decimals, decimals_of(potential));
    if (potential.digits != 0) order = std::max(order, order_of(potential));
  }
  return decimals > 0 && order + decimals >= kDerivedDigits ? Decimal{1, -decimals} : Decimal{};
}

// What a node ships net, by the claim and by the optimum.
struct Shipment {
  BigDecimal claimed;
  BigDecimal optimal;
  BigDecimal noise;
};

// All sums are exact. Every allowance follows the numbers that it is about, so that a huge number
// elsewhere in the problem excuses nothing.
class Checker {
 public:
  Checker(const Claim& claim, const ProblemFile& problem, const FileOutcome& truth,
          const RoundingAllowance& allowance, Monitor& monitor)
      : claim_(claim),
        problem_(problem),
        optimal_flow_(truth.optimum.flow),
        monitor_(monitor),
        has_amount_tiers_(allowance.has_amount_tiers),
        is_linear_(problem.is_linear()),
        has_whole_flows_(!is_linear_ && !truth.has_real_flows),
        objective_error_(is_linear_ ? Decimal{} : decimal_of(truth.errors.objective_error)),
        flow_error_(BigDecimal(decimal_of(truth.errors.flow_error)) +
                    decimal_of(allowance.flow_error)),
        cost_slack_(
            BigDecimal(decimal_of(std::max(truth.errors.cost_error, allowance.cost_error))) *
            kCoarser) {
    const bool fits_one_scale =
        !truth.was_refined && optimal_flow_.wide.empty() && flow_error_.sign() == 0;
    is_exact_ = fits_one_scale && cost_slack_.sign() == 0;
    has_exact_flows_ = fits_one_scale && (is_linear_ || has_whole_flows_);
  }

  void check_bounds() const {
    for (Arc arc = 0; arc < arcs(); ++arc) {
      monitor_.tick(kWorkPerArc);
      const Decimal& flow = claim_.flow[arc];
      const Decimal lower = problem_.lower[arc];
      const Decimal upper = problem_.upper[arc];
      const char* fault = nullptr;
      const bool is_below = !is_unlimited(lower) && is_less(flow, lower);
      if (is_below && !is_near(arc, lower)) fault = " is below its lower bound ";
      if (!is_unlimited(upper) && is_less(upper, flow) && !is_near(arc, upper)) {
        fault = " is above its capacity ";
      }
      if (fault != nullptr) reject_flow(arc, fault + to_text(is_below ? lower : upper));
      if (flow.digits != 0 && is_unlimited(problem_.cost[arc])) {
        reject_flow(arc, " is forbidden by its infinite cost");
      }
      if (has_whole_flows_ && decimals_of(flow) > 0) {
        reject_flow(arc, " is not whole, as integer data ask for (parameter flows)");
      }
    }
  }

  // Returns the amount delivered, by the claim and by the optimum.
  [[nodiscard]] Shipment check_conservation(SupplyMode mode) const {
    const std::vector<Shipment> shipments = sum_shipments();
    Shipment delivered;
    BigDecimal astray;
    for (Node node = 0; node < count_of(shipments); ++node) {
      monitor_.tick(kWorkPerArc);
      const auto& [claimed, optimal, noise] = shipments[node];
      const Decimal supply = problem_.supply[node];
      const BigDecimal missed = distance_from(supply, mode, claimed) - noise;
      if (missed.sign() > 0) astray += missed;
      if (astray > flow_error_ ||
          (has_amount_tiers_ &&
           missed > slack_beside(supply, distance_from(supply, mode, optimal)))) {
        reject("flow is not conserved at node " + to_text(node + 1) + ": it ships " +
               text_of(claimed) + " net, and its supply is " +
               (is_unlimited(supply) ? (supply.digits > 0 ? "inf" : "-inf") : to_text(supply)));
      }
      if (supply.digits <= 0) continue;
      delivered.claimed += claimed;
      delivered.optimal += optimal;
      delivered.noise += noise;
    }
    return delivered;
  }

  void check_delivered(const Shipment& delivered) const {
    if (delivered.optimal - delivered.claimed > delivered.noise + flow_error_) {
      reject("the flow is feasible but not optimal: it delivers " + text_of(delivered.claimed) +
             ", and the most is " + text_of(delivered.optimal));
    }
  }

  void check_stated(const Decimal& stated, const BigDecimal& actual, const BigDecimal& terms,
                    const BigDecimal& slack) const {
    const BigDecimal gap = (actual - stated).magnitude();
    // Any total is written with no more than kRoundedDigits.
    if (gap.sign() == 0 || are_equal(stated, actual.rounded())) return;
    if (!is_exact_ && !(gap > terms * Decimal{1, -kTrustedDigits} + slack)) return;
    reject("the 's' line says " + to_text(stated) + ", but the flow comes to " + text_of(actual));
  }

  // Only the arcs on which the claim differs from the optimum earn an allowance for their costs.
  void check_cost(const Decimal& stated) const {
    ProductSum claimed;
    ProductSum optimal;
    ProductSum paid;
    ProductSum paid_at_long_costs;
    ProductSum volume;
    ProductSum used_costs;
    BigDecimal slack = objective_error_;
    BigDecimal claimed_squares;
    BigDecimal optimal_squares;
    for (Arc arc = 0; arc < arcs(); ++arc) {
      monitor_.tick(kWorkPerArc);
      const Decimal cost = problem_.cost[arc];
      const Decimal& flow = claim_.flow[arc];
      const Decimal best = optimal_flow_[arc];
      if (flow.digits == 0 && best.digits == 0) continue;
      claimed.add(cost, flow);
      optimal.add(cost, best);
      paid.add(magnitude(cost), magnitude(flow));
      if (is_long(cost)) paid_at_long_costs.add(magnitude(cost), magnitude(flow));
      volume.add(magnitude(flow), {1});
      if (best.digits != 0) used_costs.add(magnitude(cost), {1});
      if (!is_linear_) {
        const BigDecimal q = problem_.quadratic[arc];
        claimed_squares += q * flow * flow;
        optimal_squares += q * best * best;
        slack += q * magnitude(best) * Decimal{2} * flow_noise(flow);
      }
      if (is_exact_ || are_equal(flow, best)) continue;
      slack += (cost_slack_ + cut_from(cost)) * (BigDecimal(flow) - best).magnitude();
      slack += (flow_noise(flow) + flow_noise(best)) * magnitude(cost);
    }
    const BigDecimal cost = claimed.total() + claimed_squares;
    const BigDecimal least = optimal.total() + optimal_squares;
    check_stated(
        stated, cost, paid.total() + claimed_squares,
        cost_slack_ * volume.total() + paid_at_long_costs.total() * Decimal{1, -kDerivedDigits});
    if (cost - least > slack + flow_error_ * used_costs.total()) {
      reject(
          "the flow is feasible but not optimal: it costs " + text_of(cost) +
          ", and the optimum is " + text_of(least) +
          (are_equal(cost.rounded(), least.rounded()) ? ", less by " + text_of(cost - least) : ""));
    }
  }

  void check_potentials() const {
    const Decimal unit = is_exact_ ? Decimal{} : unit_of(claim_.potential);
    for (Arc arc = 0; arc < arcs(); ++arc) {
      monitor_.tick(kWorkPerArc);
      const Decimal cost = problem_.cost[arc];
      if (is_unlimited(cost)) continue;
      const Decimal& from = claim_.potential[problem_.tail[arc] - 1];
      const Decimal& to = claim_.potential[problem_.head[arc] - 1];
      const BigDecimal reduced = with_quadratic_cost(arc, BigDecimal(cost) - from + to);
      const Decimal bound = reduced.sign() > 0 ? problem_.lower[arc] : problem_.upper[arc];
      if (reduced.sign() == 0 || (!is_unlimited(bound) && is_near(arc, bound))) continue;
      if (!(reduced.magnitude() > cost_slack_ + cut_from(cost) + noise_of(from) + noise_of(to)))
        continue;
      if (is_long(cost) && !(reduced.magnitude() > unit)) continue;
      reject("the potentials do not prove the flow optimal: the reduced cost " + text_of(reduced) +
             " of " + name_of(arc) + " calls for " + (reduced.sign() > 0 ? "less" : "more") +
             " flow");
    }
  }

 private:
  [[nodiscard]] Arc arcs() const { return count_of(claim_.flow); }

  // The reduced cost r + 2 q x, moved towards zero by what a step to the next flow would add.
  [[nodiscard]] BigDecimal with_quadratic_cost(Arc arc, const BigDecimal& linear) const {
    if (is_linear_) return linear;
    const BigDecimal q = problem_.quadratic[arc];
    const Decimal& flow = claim_.flow[arc];
    const BigDecimal reduced = linear + q * flow * Decimal{2};
    const BigDecimal unit = has_whole_flows_ ? Decimal{1} : Decimal{1, -optimal_flow_.decimals};
    const BigDecimal rest = reduced.magnitude() - q * (unit + flow_noise(flow) * Decimal{2});
    return rest.sign() > 0 ? rest * Decimal{reduced.sign()} : BigDecimal();
  }

  // Even a number that looks short may have been cut to the digits that results have.
  [[nodiscard]] BigDecimal noise_of(const Decimal& value) const {
    if (is_exact_ || value.digits == 0) return {};
    return Decimal{
        1, order_of(value) - (is_long(value) ? kTrustedDigits + 1 : BigDecimal::kRoundedDigits)};
  }
  // A cost too long for 64 bits has lost its last digits.
  [[nodiscard]] BigDecimal cut_from(const Decimal& cost) const {
    return problem_.cost.is_approximate() && significant_digits(cost) > kShortDigits
               ? Decimal{1, cost.exponent}
               : Decimal{};
  }
  [[nodiscard]] BigDecimal flow_noise(const Decimal& flow) const {
    return has_exact_flows_ ? BigDecimal() : noise_of(flow);
  }

  // How far a claim may miss a supply or bound that the optimum misses by `missed`.
  [[nodiscard]] BigDecimal slack_beside(const Decimal& target, const BigDecimal& missed) const {
    if (!has_amount_tiers_) return flow_error_;
    constexpr Decimal kShare{1, -5};  // more than the default balance_tolerance ever takes
    return std::min(flow_error_, missed + BigDecimal(magnitude(target)) * kShare);
  }

  [[nodiscard]] bool is_near(Arc arc, const Decimal& bound) const {
    const Decimal& flow = claim_.flow[arc];
    if (are_equal(flow, bound)) return true;
    const BigDecimal best = optimal_flow_[arc];
    const Decimal upper = problem_.upper[arc];
    const Decimal lower = problem_.lower[arc];
    const BigDecimal missed =
        std::max({BigDecimal(), is_unlimited(lower) ? BigDecimal() : lower - best,
                  is_unlimited(upper) ? BigDecimal() : best - upper});
    return !((BigDecimal(flow) - bound).magnitude() >
             slack_beside(bound, missed) + flow_noise(flow));
  }

  [[nodiscard]] std::vector<Shipment> sum_shipments() const {
    std::vector<Shipment> shipments(problem_.supply.size());
    for (Arc arc = 0; arc < arcs(); ++arc) {
      monitor_.tick(kWorkPerArc);
      const BigDecimal claimed = claim_.flow[arc];
      const BigDecimal optimal = optimal_flow_[arc];
      const BigDecimal noise = flow_noise(claim_.flow[arc]) + flow_noise(optimal_flow_[arc]);
      Shipment& from = shipments[problem_.tail[arc] - 1];
      Shipment& to = shipments[problem_.head[arc] - 1];
      from.claimed += claimed;
      from.optimal += optimal;
      from.noise += noise;
      to.claimed -= claimed;
      to.optimal -= optimal;
      to.noise += noise;
    }
    return shipments;
  }

  [[nodiscard]] std::string name_of(Arc arc) const {
    return "arc " + to_text(arc + 1) + " (" + to_text(problem_.tail[arc]) + " -> " +
           to_text(problem_.head[arc]) + ")";
  }
  [[noreturn]] void reject_flow(Arc arc, const std::string& fault) const {
    reject("the flow " + to_text(claim_.flow[arc]) + " on " + name_of(arc) + fault);
  }

  const Claim& claim_;
  const ProblemFile& problem_;
  const Values& optimal_flow_;
  Monitor& monitor_;
  bool has_amount_tiers_;
  bool is_linear_;
  bool has_whole_flows_;  // by the terms of the problem; linear costs leave that open
  bool is_exact_;
  bool has_exact_flows_;
  BigDecimal objective_error_;  // how far an optimum for quadratic costs may be from the true one
  BigDecimal flow_error_;
  BigDecimal cost_slack_;
};

}  // namespace

void check_solution(const Claim& claim, const ProblemFile& problem, SupplyMode mode,
                    const FileOutcome& truth, const RoundingAllowance& allowance,
                    Monitor& monitor) {
  if (claim.status != truth.status) {
    reject(std::string("the solution is given as ") + name_of(claim.status) + ", but the problem " +
           (truth.status == Status::kOptimal ? "has an optimum"
                                             : std::string("is ") + name_of(truth.status)));
  }
  if (truth.status != Status::kOptimal) return;
  if (!claim.objective) reject("the solution has no line 's COST'");
  const Checker checker(claim, problem, truth, allowance, monitor);
  checker.check_bounds();
  const Shipment delivered = checker.check_conservation(mode);
  if (problem.type == FileType::kMax) {
    checker.check_stated(*claim.objective, delivered.claimed, delivered.claimed, delivered.noise);
  }
  if (mode == SupplyMode::kDeliverMost) checker.check_delivered(delivered);
  if (problem.type != FileType::kMax) checker.check_cost(*claim.objective);
  if (!claim.potential.empty()) checker.check_potentials();
}

}  // namespace pdn

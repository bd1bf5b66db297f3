#include "scaling/optimality.hpp"

#include <algorithm>
#include <numeric>

#include "numbers/scale.hpp"
#include "numbers/sweep.hpp"
#include "support/quantile.hpp"

namespace pdn {
namespace {

// Disjoint sets in which each node has a height above the root of its set.
class HeightForest {
 public:
  explicit HeightForest(Node nodes) : parent_(nodes, -1), height_(nodes, 0.0) {}

  // Puts the tail so far above the head. False if the two were joined already.
  bool join(Node tail, Node head, double rise) {
    auto [first, first_height] = find(tail);
    auto [second, second_height] = find(head);
    if (first == second) return false;
    rise += second_height - first_height;
    if (parent_[first] < parent_[second]) {
      std::swap(first, second);
      rise = -rise;
    }
    parent_[second] += parent_[first];
    parent_[first] = second;
    height_[first] = rise;
    return true;
  }

  // Joining by size keeps the paths short.
  [[nodiscard]] std::pair<Node, double> find(Node node) const {
    double height = 0;
    for (; parent_[node] >= 0; node = parent_[node]) height += height_[node];
    return {node, height};
  }

 private:
  Array<Node> parent_;  // a root holds minus the size of its set
  Array<double> height_;
};

template <class T>
void append(Array<T>& to, const Array<T>& from) {
  to.insert(to.end(), from.begin(), from.end());
}

struct LinearFindings {
  Array<Doubts::Violation> violations;
  TightArcs tight;
  bool is_refuted = false;  // by a violation that no move of the potentials may excuse
  bool has_unresolved_violation = false;
  double least_unresolved = HUGE_VAL;  // of the costs of such tight arcs, if not zero
  double largest_tight = 0;

  LinearFindings& operator+=(const LinearFindings& other) {
    append(violations, other.violations);
    tight += other.tight;
    is_refuted = is_refuted || other.is_refuted;
    has_unresolved_violation = has_unresolved_violation || other.has_unresolved_violation;
    least_unresolved = std::min(least_unresolved, other.least_unresolved);
    largest_tight = std::max(largest_tight, other.largest_tight);
    return *this;
  }
};

// The side towards which the flow could move at a gain, or 0.
int gaining_side(const ExactFlow& flow, Arc arc, const ReducedCost& reduced) {
  const int side = reduced.floor < 0 ? 1 : -1;
  return reduced.is_negative(side) && flow.can_move(arc, side) ? side : 0;
}

void assess_linear_arcs(const ReducedCosts& reduced, const CostRules& rules, Range arcs,
                        LinearFindings& found) {
  const Circulation& circulation = reduced.circulation();
  const PowerOfTen to_units(-reduced.place());
  const double resolved = resolved_units(rules);
  for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
    if (reduced.flow().is_fixed(arc)) continue;
    const ReducedCost cost = reduced(arc, circulation.nodes());
    // Nearly every arc is far from tight, and at the bound that suits that.
    if (std::abs(cost.floor) == ReducedCost::kFar &&
        !reduced.flow().can_move(arc, cost.floor < 0 ? 1 : -1))
      continue;
    const int side = gaining_side(reduced.flow(), arc, cost);
    if (side != 0) found.violations.push_back({arc, side, std::abs(cost.units())});
    if (cost.towards(1) < 0 || cost.towards(-1) < 0) {
      found.tight.add_slack(std::abs(cost.units()));
      found.is_refuted = found.is_refuted || side != 0;
      continue;
    }
    const double size = reduced.size(arc);
    found.largest_tight = std::max(found.largest_tight, size);
    if (cost.fraction == 0 || (!rules.must_be_exact && to_units.times(size) >= resolved)) {
      found.tight.add_resolved(circulation.tail(arc), circulation.head(arc));
      continue;
    }
    found.tight.add_unresolved(circulation.tail(arc), circulation.head(arc), cost.units());
    if (size > 0) found.least_unresolved = std::min(found.least_unresolved, size);
    if (side == 0) continue;
    found.has_unresolved_violation = true;
    found.is_refuted = found.is_refuted || rules.must_be_exact || !rules.has_all_arcs ||
                       to_units.times(size) < kFewUnits;
  }
}

Doubts assess_linear(const ReducedCosts& reduced, const CostRules& rules, Sweep& sweep) {
  const Circulation& circulation = reduced.circulation();
  auto found = sweep.sum<LinearFindings>(circulation.arcs(), [&](Range arcs, LinearFindings& own) {
    assess_linear_arcs(reduced, rules, arcs, own);
  });
  Doubts doubts{std::move(found.violations)};
  doubts.is_accepted = !found.is_refuted && (!found.has_unresolved_violation ||
                                             found.tight.can_be_made_exact(circulation.nodes()));
  doubts.largest_size = found.largest_tight;
  if (found.has_unresolved_violation) doubts.needed_place = INT_MIN;
  if (!rules.must_be_exact && std::isfinite(found.least_unresolved)) {
    doubts.needed_place = std::min(order_of(decimal_of(found.least_unresolved)) - rules.digits - 1,
                                   found.has_unresolved_violation ? reduced.place() - 1 : INT_MAX);
  }
  return doubts;
}

// The sizes against which the error of a quadratic solve is measured.
struct Typical {
  double flow = 0;  // the mean, weighted by the flows
  double cost = 0;
  double largest_cost = 0;
};

// The cost is the geometric mean, weighted by the flows. So that a huge cost which is paid does not
// hide the others, it is at most a thousand times their lower quartile.
Typical typical_sizes(const ReducedCosts& reduced, double negligible_share) {
  const Circulation& circulation = reduced.circulation();
  Array<std::pair<double, double>> used;  // flows, and their marginal costs
  double largest_flow = 0;
  for (Arc arc = circulation.first_own_arc(); arc < circulation.arcs(); ++arc) {
    const double flow = std::abs(reduced.flow().estimate(arc));
    if (flow == 0 || reduced.flow().is_fixed(arc)) continue;
    used.emplace_back(flow, std::min(reduced.size(arc), DBL_MAX));
    largest_flow = std::max(largest_flow, flow);
  }
  Typical typical;
  double volume = 0;
  for (const auto& [flow, cost] : used) {
    volume += flow / largest_flow;
    typical.flow += flow / largest_flow * (flow / largest_flow);
    typical.largest_cost = std::max(typical.largest_cost, cost);
  }
  if (used.empty()) return typical;
  typical.flow = typical.flow / volume * largest_flow;
  Array<double> costs;
  double paying_volume = 0;
  double octaves = 0;
  for (const auto& [flow, cost] : used) {
    if (cost == 0 || flow <= negligible_share * typical.flow) continue;
    costs.push_back(cost);
    paying_volume += flow / largest_flow;
    octaves += flow / largest_flow * std::ilogb(cost);
  }
  if (costs.empty()) return typical;
  typical.cost = std::min(std::exp2(octaves / paying_volume),
                          kFewUnits * value_of_rank<double>(costs, costs.size() / 4));
  return typical;
}

struct QuadraticFindings {
  Array<Doubts::Violation> violations;
  bool is_refuted = false;

  QuadraticFindings& operator+=(const QuadraticFindings& other) {
    append(violations, other.violations);
    is_refuted = is_refuted || other.is_refuted;
    return *this;
  }
};

// A real optimum is seldom a decimal, so each marginal cost need only be met to the promised digits
// of itself or of a typical one. An arc also passes if its flow and its best one are both
// negligible.
Doubts assess_quadratic(const ReducedCosts& reduced, const Job& job, Sweep& sweep) {
  const double promised = estimate_of({1, kGuardDigits - quadratic_digits(job.settings)});
  const double negligible = promised / kFewUnits;
  const Typical typical = typical_sizes(reduced, negligible);
  const PowerOfTen to_units(-reduced.place());
  const PowerOfTen from_units(reduced.place());
  const auto assess = [&](Range arcs, QuadraticFindings& found) {
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      if (reduced.flow().is_fixed(arc)) continue;
      const ReducedCost cost = reduced(arc, ReducedCost::kFar / 2.);
      const int side = gaining_side(reduced.flow(), arc, cost);
      if (side == 0) continue;
      const double q = reduced.q(arc);
      double units = std::abs(cost.units());
      if (units < 1 || units > ReducedCost::kFar / 2.) {
        const Decimal exact = magnitude(reduced.exact(arc).truncated());
        units = std::min(estimate_of({exact.digits, exact.exponent - reduced.place()}), DBL_MAX);
      }
      // A whole unit of flow costs q more than the derivative says.
      if (!job.has_real_flows && q > 0 && (units -= to_units.times(q)) <= 0) continue;
      found.violations.push_back({arc, side, units});
      const double move = q > 0 ? from_units.times(units / (2 * q)) : HUGE_VAL;
      const bool is_idle = job.has_real_flows && std::abs(reduced.flow().estimate(arc)) + move <=
                                                     negligible * typical.flow;
      const double most = to_units.times(promised * std::max(reduced.size(arc), typical.cost));
      // The arc of a limit decides the sign of its node's potential, which must be right.
      const bool is_tolerated =
          reduced.circulation().own(arc) >= 0 && (is_idle || units < std::min(most, DBL_MAX));
      found.is_refuted = found.is_refuted || !is_tolerated;
    }
  };
  auto found = sweep.sum<QuadraticFindings>(reduced.circulation().arcs(), assess);
  return {std::move(found.violations), !found.is_refuted, INT_MIN, typical.largest_cost};
}

}  // namespace

TightArcs& TightArcs::operator+=(const TightArcs& other) {
  append(resolved_, other.resolved_);
  append(unresolved_, other.unresolved_);
  add_slack(other.least_slack_);
  return *this;
}

bool TightArcs::can_be_made_exact(Node nodes) const {
  if (count_of(unresolved_) >= nodes) return false;
  HeightForest forest(nodes);
  for (const auto& [tail, head] : resolved_) forest.join(tail, head, 0);
  for (const Unresolved& arc : unresolved_) {
    if (!forest.join(arc.tail, arc.head, arc.units)) return false;
  }
  if (least_slack_ > count_of(unresolved_)) return true;
  double lowest = 0;
  double highest = 0;
  for (Node node = 0; node < nodes; ++node) {
    const double height = forest.find(node).second;
    lowest = std::min(lowest, height);
    highest = std::max(highest, height);
  }
  return least_slack_ > highest - lowest + 1;
}

Doubts assess_optimality(const ReducedCosts& reduced, const CostRules& rules, const Job& job) {
  Sweep sweep(reduced.circulation().arcs(), job.settings, job.monitor);
  return reduced.is_linear() ? assess_linear(reduced, rules, sweep)
                             : assess_quadratic(reduced, job, sweep);
}

}  // namespace pdn

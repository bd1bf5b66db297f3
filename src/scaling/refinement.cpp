#include "scaling/refinement.hpp"

#include <algorithm>
#include <utility>

#include "postsolve/even_ties.hpp"
#include "scaling/certificates.hpp"
#include "scaling/correction.hpp"
#include "scaling/report.hpp"

namespace pdn {
namespace {

using Goal = Objective::Goal;

// The digits of the reduced costs, and of the flow that moves, in a round. They leave room for
// sums.
constexpr int kRoundDigits = 16;
// The interior point method, which takes quadratic costs, has fewer.
constexpr int kQuadraticRoundDigits = 13;
constexpr int kMostQuadraticRounds = 100;
// Later restorations leave flows near their bounds alone, since a round may have put them there.
constexpr int kRestorationsThatDropNoise = 3;

Decimal size_of_violation(const ReducedCosts& reduced, const Doubts::Violation& violation) {
  // Doubles are quicker, and have all the digits that matter here.
  const bool is_estimated = violation.units >= (reduced.is_linear() ? 1. : 1e-3) &&
                            violation.units < ReducedCost::kFar / 2.;
  if (!is_estimated) return magnitude(reduced.exact(violation.arc).truncated());
  return {static_cast<Int128>(std::ceil(violation.units * 1e3)), reduced.place() - 3};
}

}  // namespace

Refinement::Refinement(const RealNetwork& network, const Amounts& amounts, Scale scale,
                       CostRules rules, const Job& job, UnlistedArcs* unlisted)
    : circulation_(network),
      amounts_(amounts),
      rules_(rules),
      job_(job),
      unlisted_(unlisted),
      conservation_(circulation_, amounts, job),
      first_scale_(scale),
      cost_place_(-scale.cost_decimals),
      bulk_place_(-scale.flow_decimals),
      last_flow_place_(std::min(amounts.last_place(), bulk_place_)) {
  rules_.has_all_arcs = unlisted == nullptr;
  if (!network.delivers_most()) return;
  objective_.goal = Goal::kDelivery;
  cost_place_ = 0;
}

void Refinement::take_flow(const Problem& rounded, Array<Flow> flow, bool is_exact) {
  flow_.emplace(circulation_, rounded, std::move(flow), bulk_place_, is_exact);
  is_at_rest_ = false;
  has_flow_moved_ = !is_exact;
  is_delivery_known_ = is_exact;
}

void Refinement::take_potentials(Potentials potentials, bool are_accepted) {
  (objective_.goal == Goal::kDelivery ? first_potentials_ : potentials_) = std::move(potentials);
  are_potentials_accepted_ = are_accepted;
}

// The source hub is as high as the dearest supply that is used.
void Refinement::take_potentials(Array<Cost> potential) {
  std::optional<Cost> highest;
  for (Node node = 0; objective_.goal == Goal::kDelivery && node < count_of(potential); ++node) {
    if (flow_->estimate(node) > 0)
      highest = std::max(potential[node], highest.value_or(potential[node]));
  }
  potential.push_back(highest.value_or(0));
  potential.push_back(0);
  Potentials potentials;
  potentials.add(std::move(potential), -first_scale_.cost_decimals);
  take_potentials(std::move(potentials));
}

bool Refinement::has_costs() const {
  const RealNetwork& network = circulation_.network();
  return dearest_cost_of(network, job_).digits != 0 || !network.is_linear();
}

void Refinement::restore_conservation() {
  // Flow that is moved on a steep arc would change its marginal cost by too much.
  const double steepest = estimate_of({1, kGuardDigits + cost_place_ - bulk_place_});
  const bool is_linear = reduced_costs(cost_place_).is_linear();
  const auto may_change = [&](Arc arc) {
    return !is_at_rest_ && (is_linear || circulation_.estimate_q(arc) <= steepest);
  };
  conservation_.restore(*flow_, may_change, ++restorations_ <= kRestorationsThatDropNoise);
  has_flow_moved_ = false;
}

// An excess may stay if it is past the digits of its amounts, and if at the dearest cost it would
// be past the promised digits of what is paid.
bool Refinement::must_ship() {
  if (has_flow_moved_) restore_conservation();
  const BigDecimal& excess = conservation_.total_excess();
  if (excess.sign() == 0) return false;
  if (!conservation_.is_excess_negligible() || objective_.goal == Goal::kDelivery) return true;
  if (objective_.goal == Goal::kFeasibility || conservation_.is_excess_of_tail()) return false;
  BigDecimal dearest = dearest_cost_of(circulation_.network(), job_);
  if (unlisted_ != nullptr) dearest += unlisted_->dearest_cost();
  const Decimal share{1, kGuardDigits - 1 - static_cast<int>(job_.settings.digits)};
  return excess * dearest > payment_of(circulation_, *flow_, job_).paid * share;
}

// After an optimum for the present goal and arcs. Returns whether there is more to do.
bool Refinement::move_on() {
  if (objective_.goal == Goal::kDelivery && has_costs()) {
    flow_->freeze(circulation_.return_arc());
    objective_.goal = Goal::kCost;
    potentials_ = std::move(first_potentials_);
    cost_place_ = -first_scale_.cost_decimals;
    return true;
  }
  if (unlisted_ == nullptr || are_potentials_accepted_ ||
      !unlisted_->list_violated(potentials_, cost_place_)) {
    return false;
  }
  flow_->add_new_arcs();
  return true;
}

std::optional<Scale> Refinement::assess() {
  if (verdict_ && verdict_->status == Status::kInfeasible) return std::nullopt;
  if (!flow_) flow_.emplace(circulation_);
  if (std::exchange(is_delivery_known_, false) && objective_.goal == Goal::kDelivery) move_on();
  do {
    ships_ = must_ship();
    CostRules rules = rules_;
    rules.must_be_exact = rules.must_be_exact || objective_.goal != Goal::kCost;
    doubts_ = are_potentials_accepted_ && !ships_
                  ? Doubts()
                  : assess_optimality(reduced_costs(cost_place_), rules, job_);
    if (ships_ || !doubts_.is_accepted) {
      ignores_violations_ = doubts_.is_accepted;
      const int cost_place = next_cost_place();
      return Scale{-next_flow_place(cost_place), -cost_place};
    }
  } while (move_on());
  return std::nullopt;
}

int Refinement::next_cost_place() {
  const ReducedCosts reduced = reduced_costs(cost_place_);
  ProductSum sum;
  Decimal largest;
  for (const Doubts::Violation& each : doubts_.violations) {
    job_.monitor.tick(kDecimalWork);
    const Decimal violation = size_of_violation(reduced, each);
    sum.add(violation, {2});
    if (is_less(largest, violation)) largest = violation;
  }
  cost_reach_ =
      std::min(sum.total(), BigDecimal(largest) * Decimal{2 * circulation_.nodes()}).truncated();
  if (largest.digits == 0) return cost_place_;
  const int finest = reduced.is_linear() ? order_of(cost_reach_) - kRoundDigits
                                         : order_of(largest) - kQuadraticRoundDigits;
  if (!reduced.is_linear()) return doubts_.is_accepted ? std::max(finest, cost_place_) : finest;
  if (ships_) return std::max(finest, cost_place_);
  // Every reduced cost is a multiple of ten to this power.
  const RealNetwork& network = circulation_.network();
  int last_place =
      -std::max(network.cost.decimals(), network.price.decimals()) - objective_.padded_digit;
  if (objective_.goal != Goal::kCost) last_place = 0;
  if (!potentials_.layers().empty())
    last_place = std::min(last_place, potentials_.layers().back().place);
  return std::max(
      {finest, std::min(doubts_.needed_place, cost_place_), std::min(last_place, cost_place_)});
}

// The excess has to fit. The room on a violating arc often means "plenty", and is seldom used. So
// it makes the unit no coarser than bulk_place_, until a cycle or an overflow shows otherwise.
int Refinement::next_flow_place(int cost_place) {
  const ReducedCosts now = reduced_costs(cost_place_);
  const ReducedCosts next = reduced_costs(cost_place);
  const BigDecimal excess = ships_ ? conservation_.total_excess() : BigDecimal();
  ProductSum moves;
  bool is_endless = false;
  for (const Doubts::Violation& violation : doubts_.violations) {
    job_.monitor.tick(kDecimalWork);
    const auto [arc, side, units] = violation;
    if (ignores_violations_ || next(arc, 2).for_correction(side, circulation_.nodes()) >= 0)
      continue;
    std::optional<BigDecimal> move;
    if (!circulation_.is_unlimited(arc, side)) move = flow_->room(arc, side);
    if (now.q(arc) > 0) {
      const Decimal q = circulation_.network().quadratic[circulation_.own(arc)];
      const BigDecimal pulled =
          Decimal{1, order_of(size_of_violation(now, violation)) - order_of(q) + 1};
      move = std::min(pulled, move.value_or(pulled));
    }
    is_endless = is_endless || !move;
    if (move) moves.add(move->truncated(), {1});
  }
  flow_reach_ = is_endless ? std::nullopt : std::optional((excess + moves.total()).truncated());
  const int digits = now.is_linear() ? kRoundDigits : kQuadraticRoundDigits + 1;
  int place = bulk_place_;
  if (flow_reach_ && flow_reach_->digits != 0)
    place = std::min(place, order_of(*flow_reach_) - digits);
  if (excess.sign() != 0) place = std::max(place, order_of(excess.truncated()) - digits);
  return now.is_linear() || !job_.has_real_flows ? std::max(place, last_flow_place_) : place;
}

void Refinement::solve_round(Scale scale) {
  const ReducedCosts reduced = reduced_costs(-scale.cost_decimals);
  if (!reduced.is_linear() && rounds_ >= kMostQuadraticRounds) {
    throw Failure(Status::kOutOfRange,
                  "with quadratic costs, the numbers lie too far apart; use infinity rather than "
                  "huge costs, bounds and limits");
  }
  const Cost most_cost =
      ships_ || !reduced.is_linear()
          ? kWordSize / 10
          : 1 + to_clamped_units(cost_reach_, scale.cost_decimals, kWordSize / 10, Rounding::kUp);
  // Each excess may have been rounded up.
  const Flow most_flow =
      !flow_reach_
          ? kWordSize
          : std::min(kWordSize, circulation_.nodes() +
                                    to_clamped_units(*flow_reach_, scale.flow_decimals, kWordSize));
  const Statistics before = job_.statistics;
  Correction correction(
      reduced, {-scale.flow_decimals, most_cost, most_flow, ships_, ignores_violations_}, job_);
  if (ships_) {
    const auto [excess, shipped, cut] = correction.choose_supplies(conservation_, gives_way_);
    // Rounding cannot explain a shortfall of this size.
    if (2 * shipped >= excess) {
      gives_way_ = false;
    } else if (!handle_cut(cut, shipped == 0)) {
      return;
    }
  }
  if (!correction.solve()) return handle_cycle(correction.cycle());
  has_flow_moved_ = correction.apply(*flow_, potentials_, conservation_) || has_flow_moved_;
  cost_place_ = -scale.cost_decimals;
  last_flow_place_ = std::min(last_flow_place_, -scale.flow_decimals);
  bulk_place_ = std::max(bulk_place_, -scale.flow_decimals);
  are_potentials_accepted_ = false;
  ++rounds_;
  // These go on describing the solve that did the bulk of the work.
  if (std::exchange(is_at_rest_, false)) return;
  job_.statistics.method = before.method;
  job_.statistics.stop_rule = before.stop_rule;
  job_.statistics.threads = before.threads;
}

// Returns whether the round goes on.
bool Refinement::handle_cut(std::span<const Node> cut, bool is_stuck) {
  if (unlisted_ != nullptr && unlisted_->list_across(cut)) {
    flow_->add_new_arcs();
    return false;
  }
  const bool is_final = gives_way_ && is_stuck;
  gives_way_ = true;
  if (std::optional<DecimalResult> proof =
          infeasible_result(circulation_, amounts_, cut, !is_final)) {
    verdict_ = std::move(proof);
    return false;
  }
  if (is_final)
    throw Failure(Status::kInternalError, "the proof of infeasibility failed its check");
  return true;
}

void Refinement::handle_cycle(const std::vector<std::pair<Arc, int>>& cycle) {
  std::optional<BigDecimal> least_room;
  Array<Arc> arcs;
  for (const auto& [arc, side] : cycle) {
    arcs.push_back(arc);
    if (circulation_.is_unlimited(arc, side)) continue;
    least_room = std::min(flow_->room(arc, side), least_room.value_or(flow_->room(arc, side)));
  }
  const auto digits = static_cast<int>(job_.settings.digits);
  if (least_room) {
    bulk_place_ = order_of(least_room->truncated()) - kRoundDigits;
  } else if ((verdict_ = unbounded_result(circulation_, std::move(arcs), digits))) {
    objective_.goal = Goal::kFeasibility;
    potentials_ = {};
    cost_place_ = 0;
  } else if (std::exchange(objective_.padded_digit, digits) != 0) {
    throw Failure(Status::kInternalError, "the proof of unboundedness failed its check");
  }
}

// In steps that follow the size of the tied flows.
void Refinement::share_ties() {
  const ReducedCosts reduced = reduced_costs(cost_place_);
  const double least_resolved = PowerOfTen(cost_place_).times(resolved_units(rules_));
  Array<Arc> arcs;
  BigDecimal volume;
  for (Arc arc = 0; arc < circulation_.arcs(); ++arc) {
    job_.monitor.tick(kDecimalWork);
    if (flow_->is_fixed(arc) || reduced.q(arc) > 0) continue;
    const ReducedCost cost = reduced(arc, 1);
    const bool is_tight = cost.towards(1) >= 0 && cost.towards(-1) >= 0;
    const bool is_resolved = cost.fraction == 0 || reduced.size(arc) > least_resolved;
    if (!is_tight || !is_resolved || arc == circulation_.return_arc()) continue;
    arcs.push_back(arc);
    volume += (*flow_)[arc].magnitude();
  }
  if (volume.sign() == 0) return;
  const int finest = order_of(volume.truncated()) - kShortDigits;
  const int place = job_.has_real_flows ? finest : std::max(finest, 0);
  const auto units_of = [&](Arc arc) {
    return to_clamped_units((*flow_)[arc].truncated(), -place, kWordSize);
  };
  TiedArcs tied(circulation_.nodes());
  for (const Arc arc : arcs) {
    const Flow units = units_of(arc);
    tied.add(arc, circulation_.tail(arc), circulation_.head(arc),
             units - flow_->room_in_units(arc, -1, place, kWordSize), units,
             units + flow_->room_in_units(arc, 1, place, kWordSize), circulation_.own(arc) >= 0);
  }
  tied.even_out(job_, [&](Arc arc, Flow units) {
    if (units != units_of(arc))
      flow_->set(arc, (*flow_)[arc] + Decimal{units - units_of(arc), place});
  });
}

DecimalResult Refinement::report() {
  if (verdict_) return std::move(*verdict_);
  if (job_.settings.ties == Ties::kEven && rounds_ > 0) {
    share_ties();
    doubts_ = assess_optimality(reduced_costs(cost_place_), rules_, job_);
  }
  const double padding =
      objective_.padded_digit > 0 ? estimate_of({2, -objective_.padded_digit}) : 0;
  const ReducedCosts reduced = reduced_costs(cost_place_);
  DecimalResult result =
      report_optimum(reduced, doubts_, *flow_, amounts_, conservation_, padding, job_);
  const Values& potential = result.solution.potential =
      potentials_.values(circulation_.own_nodes(), circulation_.sink_hub());
  result.scale.cost_decimals = potential.decimals;
  result.was_refined = rounds_ > 0;
  if (reduced.is_linear()) return result;
  // The flows and the potentials are handed out as doubles.
  double largest = doubts_.largest_size;
  for (Node node = 0; node < potential.size(); ++node) {
    largest = std::max(largest, std::abs(estimate_of(potential[node])));
  }
  result.errors.cost_error = error_bound(BigDecimal(bound_of(result.errors.cost_error)) +
                                         bound_of(4 * DBL_EPSILON * largest));
  return result;
}

}  // namespace pdn

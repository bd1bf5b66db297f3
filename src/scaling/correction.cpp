#include "scaling/correction.hpp"

#include <algorithm>

#include "postsolve/even_ties.hpp"
#include "scaling/rounded_network.hpp"
#include "solver/correction_choice.hpp"
#include "solver/max_flow_choice.hpp"

namespace pdn {

Correction::Correction(const ReducedCosts& reduced, const Limits& limits, const Job& job)
    : reduced_(reduced), limits_(limits), job_(job) {
  const Circulation& circulation = reduced.circulation();
  if (circulation.arcs() + std::int64_t{circulation.nodes()} > kMaxArcs / 2) {
    throw Failure(Status::kOutOfRange,
                  "the numbers lie too far apart for one solve, and the network is too large to "
                  "refine the answer; use infinity rather than huge costs, bounds and limits");
  }
  problem_.supply.assign(circulation.nodes(), 0);
  const bool keeps_all = limits.ships || !reduced.is_linear();
  for (Arc arc = 0; arc < circulation.arcs(); ++arc) {
    job.monitor.tick(2);
    if (reduced.flow().is_fixed(arc)) continue;
    const ReducedCost cost = reduced(arc, static_cast<double>(limits.most_cost));
    for (const int side : {1, -1}) {
      if (!reduced.flow().can_move(arc, side)) continue;
      const Cost units = cost.for_correction(side, circulation.nodes());
      if (units > limits.most_cost && !keeps_all) continue;
      problem_.tail.push_back(side > 0 ? circulation.tail(arc) : circulation.head(arc));
      problem_.head.push_back(side > 0 ? circulation.head(arc) : circulation.tail(arc));
      problem_.cost.push_back(
          std::clamp(units, limits.ignores_violations ? 0 : -limits.most_cost, limits.most_cost));
      origin_.push_back(side > 0 ? arc : ~arc);
    }
  }
}

void Correction::add_capacities() {
  for (Arc arc = count_of(problem_.upper); arc < count_of(origin_); ++arc) {
    job_.monitor.tick(kDecimalWork);
    const auto [origin, side] = origin_of(arc);
    const Flow room =
        reduced_.flow().room_in_units(origin, side, limits_.flow_place, limits_.most_flow);
    problem_.upper.push_back(room == kWordSize ? kUnlimited : room);
  }
}

Correction::Shipping Correction::choose_supplies(const Conservation& conservation, bool gives_way) {
  add_capacities();
  const Circulation& circulation = reduced_.circulation();
  const Node hub = circulation.sink_hub();
  OwnedProblem most{problem_.tail, problem_.head, problem_.supply, {}, {}, problem_.upper};
  Shipping shipping{0, 0, {}};
  for (Node node = 0; node < circulation.nodes(); ++node) {
    if (node == hub) continue;
    most.supply[node] =
        to_clamped_units(conservation.excess(node).truncated(), -limits_.flow_place, kWordSize);
    most.supply[hub] -= most.supply[node];
  }
  for (const Flow supply : most.supply) shipping.excess += std::max<Flow>(supply, 0);
  const PowerOfTen to_units(-limits_.flow_place);
  for (Node node = 0; gives_way && node < circulation.own_nodes(); ++node) {
    for (const int side : {1, -1}) {
      const double give = to_units.times(conservation.give(node, side, reduced_.flow()));
      most.tail.push_back(side > 0 ? hub : node);
      most.head.push_back(side > 0 ? node : hub);
      most.upper.push_back(static_cast<Flow>(std::min(give, static_cast<double>(shipping.excess))));
    }
  }
  // What rounding leaves over must not go over an arc whose cost was clamped. That would make the
  // next round coarse in its costs, and could repeat for ever.
  Array<Flow> cheap = most.upper;
  for (Arc arc = 0; arc < count_of(origin_); ++arc) {
    if (problem_.cost[arc] > limits_.most_cost / circulation.nodes()) cheap[arc] = 0;
  }
  Problem view = most.view();
  view.upper = cheap;
  MaximumFlow found = find_maximum_flow(view, job_.settings, job_.monitor, job_.statistics);
  const Flow left_by_rounding =
      std::min<Flow>(view.arcs() + Flow{view.nodes()}, shipping.excess / 2);
  if (found.value < shipping.excess - left_by_rounding && cheap != most.upper) {
    found = find_maximum_flow(most.view(), job_.settings, job_.monitor, job_.statistics);
  }
  shipping.shipped = found.value;
  for (Node node = 0; node < circulation.nodes(); ++node) {
    if (found.solution.potential[node] > 0) shipping.cut.push_back(node);
  }
  for (Arc arc = 0; arc < count_of(most.tail); ++arc) {
    const Flow amount = found.solution.flow[arc];
    if (arc < count_of(origin_)) {
      problem_.supply[most.tail[arc]] += amount;
      problem_.supply[most.head[arc]] -= amount;
    } else if (amount > 0) {
      given_.push_back(most.tail[arc] == hub ? std::pair(most.head[arc], amount)
                                             : std::pair(most.tail[arc], -amount));
    }
  }
  return shipping;
}

void Correction::add_quadratic_costs(Problem& problem) {
  const PowerOfTen to_units(limits_.flow_place - reduced_.place());
  Cost largest_gain = 0;
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const double q = reduced_.q(origin_of(arc).first);
    const ArcCost cost = q > 0 ? quadratic_cost_of(to_units.times(q)) : ArcCost{};
    q_.push_back(cost.quadratic);
    places_.push_back(static_cast<std::uint8_t>(cost.places));
    if (problem.upper[arc] > 0) largest_gain = std::max(largest_gain, -problem.cost[arc]);
  }
  const double precision = precision_of(job_.settings);
  const double tolerance = job_.has_real_flows ? precision * static_cast<double>(largest_gain) : 0;
  problem.quadratic = {q_, places_, 1 + static_cast<Cost>(tolerance), precision};
}

bool Correction::solve() {
  if (!limits_.ships && reduced_.is_linear()) {
    std::optional<Array<Cost>> steps = correct_potentials_alone(problem_.view(), job_.monitor);
    if (steps) answer_.solution.potential = std::move(*steps);
    if (steps) return true;
  }
  add_capacities();
  Problem problem = problem_.view();
  if (!reduced_.is_linear()) add_quadratic_costs(problem);
  answer_ = solve_correction(problem, job_.settings, job_.monitor, job_.statistics);
  if (answer_.status == Status::kOptimal || answer_.status == Status::kUnbounded) {
    return answer_.status == Status::kOptimal;
  }
  throw Failure(Status::kInternalError, "a correction has lost its flow");
}

std::vector<std::pair<Arc, int>> Correction::cycle() const {
  std::vector<std::pair<Arc, int>> steps;
  for (const Arc arc : answer_.cycle) steps.push_back(origin_of(arc));
  return steps;
}

bool Correction::apply(ExactFlow& flow, Potentials& potentials, Conservation& conservation) {
  const auto& [amounts, steps] = answer_.solution;
  bool has_moved = !given_.empty();
  for (Arc arc = 0; arc < count_of(amounts); ++arc) {
    job_.monitor.tick(2);
    const auto [origin, side] = origin_of(arc);
    const bool has_twin = side > 0 && arc + 1 < count_of(amounts) && origin_[arc + 1] == ~origin;
    const Flow moved = side * amounts[arc] - (has_twin ? amounts[arc + 1] : 0);
    if (moved != 0) flow.set(origin, flow[origin] + Decimal{moved, limits_.flow_place});
    has_moved = has_moved || moved != 0;
    arc += int{has_twin};
  }
  // An arc that is full in units, and would gain from more, takes the rest of its room too.
  for (Arc arc = 0; arc < count_of(amounts); ++arc) {
    if (amounts[arc] != problem_.upper[arc] || amounts[arc] == limits_.most_flow) continue;
    const ArcCost cost{problem_.cost[arc], q_.empty() ? 0 : q_[arc], q_.empty() ? 0 : places_[arc]};
    if (cost.marginal(amounts[arc]) >= steps[problem_.tail[arc]] - steps[problem_.head[arc]])
      continue;
    flow.move_to_bound(origin_of(arc).first, origin_of(arc).second);
    has_moved = true;
  }
  for (const auto& [node, amount] : given_)
    conservation.give_way(node, {amount, limits_.flow_place});
  potentials.add(std::move(answer_.solution.potential), reduced_.place());
  return has_moved;
}

}  // namespace pdn

#include "model/wide_flow.hpp"
#include "support/own_iterations.hpp"

#include <algorithm>
#include <utility>

#include "model/supply_modes.hpp"

namespace pdn {
namespace {

// The digits of the excess that one round sees. Rounding costs each node and arc less than a unit,
// so even the largest network gains several digits a round.
constexpr int kRoundDigits = 15;

Result solve_round(const OwnedProblem& problem, SupplyMode mode, const Job& job) {
  const OwnIterations own(job.statistics);
  return solve_in_mode(problem.view(), mode, {}, job);
}

}  // namespace

std::int64_t nearest_units(const BigDecimal& value, int place, std::int64_t limit) {
  return to_clamped_units(value.truncated(), -place, limit);
}

WideFlow::WideFlow(const WideNetwork& network, const std::vector<BigDecimal>& flow, const Job& job)
    : network_(network), job_(job), flow_(network.arcs()), excess_(network.supply) {
  const auto note_place = [&](const BigDecimal& value) {
    if (value.sign() != 0) last_place_ = std::min(last_place_, value.last_place());
  };
  for (const BigDecimal& supply : network.supply) note_place(supply);
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    job.monitor.tick(kWideWork);
    push(arc, within_bounds(arc, flow[arc]));
    note_place(network.lower[arc]);
    note_place(network.upper[arc]);
    note_place(flow_[arc]);
  }
}

bool WideFlow::is_at(Arc arc, const Decimal& bound) const {
  if (flow_[arc].sign() == 0) return bound.digits == 0;
  return (flow_[arc] - bound).sign() == 0;
}

BigDecimal WideFlow::within_bounds(Arc arc, const BigDecimal& amount) const {
  return std::clamp<BigDecimal>(amount, network_.lower[arc], network_.upper[arc]);
}

void WideFlow::push(Arc arc, const BigDecimal& amount) {
  flow_[arc] += amount;
  excess_[network_.tail[arc]] -= amount;
  excess_[network_.head[arc]] += amount;
}

void WideFlow::saturate(std::span<const Cost> cost, std::span<const Cost> potential) {
  for (Arc arc = 0; arc < network_.arcs(); ++arc) {
    job_.monitor.tick(kWideWork);
    const Int128 reduced =
        Int128{cost[arc]} - potential[network_.tail[arc]] + potential[network_.head[arc]];
    if (reduced == 0) continue;
    push(arc, (reduced > 0 ? network_.lower[arc] : network_.upper[arc]) - flow_[arc]);
  }
}

WideFlow::Residual WideFlow::residual(std::span<const Cost> cost, const BigDecimal& excess) const {
  Residual residual;
  residual.place = std::max(order_of(excess.truncated()) - kRoundDigits, last_place_);
  for (const BigDecimal& own : excess_) {
    residual.problem.supply.push_back(nearest_units(own, residual.place, kMaxFlow));
    residual.excess += std::max<Flow>(residual.problem.supply.back(), 0);
  }
  const auto add = [&](Node from, Node to, const BigDecimal& capacity, Cost unit_cost, Arc origin) {
    const Flow units = nearest_units(capacity, residual.place, residual.excess + 1);
    if (units == 0) return;
    residual.problem.add_arc(from, to, 0, units, unit_cost);
    residual.origin.push_back(origin);
  };
  for (Arc arc = 0; arc < network_.arcs(); ++arc) {
    job_.monitor.tick(kWideWork);
    const Node tail = network_.tail[arc];
    const Node head = network_.head[arc];
    add(tail, head, network_.upper[arc] - flow_[arc], cost[arc], arc);
    add(head, tail, flow_[arc] - network_.lower[arc], -cost[arc], ~arc);
  }
  return residual;
}

void WideFlow::apply(const Residual& residual, std::span<const Flow> units) {
  Array<Arc> moved;
  for (Arc i = 0; i < count_of(units); ++i) {
    if (units[i] == 0) continue;
    const Arc origin = residual.origin[i];
    moved.push_back(origin < 0 ? ~origin : origin);
    push(moved.back(), Decimal{origin < 0 ? -units[i] : units[i], residual.place});
  }
  // A capacity may have been rounded up.
  for (const Arc arc : moved) push(arc, within_bounds(arc, flow_[arc]) - flow_[arc]);
}

// Without costs, the potentials of a maximum flow mark a minimum cut.
void WideFlow::find_cut(Residual& residual) {
  std::fill(residual.problem.cost.begin(), residual.problem.cost.end(), 0);
  const Result most = solve_round(residual.problem, SupplyMode::kDeliverMost, job_);
  for (Node node = 0; node < network_.nodes(); ++node) {
    if (most.solution.potential[node] > 0) cut_.push_back(node);
  }
}

std::optional<Array<Cost>> WideFlow::optimise(std::span<const Cost> cost) {
  Array<Cost> potential(network_.nodes(), 0);
  for (;;) {
    saturate(cost, potential);
    BigDecimal excess;
    for (const BigDecimal& own : excess_) {
      if (own.sign() > 0) excess += own;
    }
    if (excess.sign() == 0) return potential;

    // Numbers that were rounded need not balance or fit. Then the round ships as much as it can.
    Residual round = residual(cost, excess);
    const SupplyMode mode =
        round.place == last_place_ ? SupplyMode::kExact : SupplyMode::kDeliverMost;
    Result result = solve_round(round.problem, mode, job_);
    if (result.status == Status::kInfeasible) {
      cut_ = std::move(result.cut.nodes);
      return std::nullopt;
    }
    if (result.status != Status::kOptimal) {
      throw Failure(Status::kInternalError, "a round of refinement has no optimum");
    }
    // Rounding cannot explain a shortfall of this size.
    if (2 * result.delivered < round.excess) {
      find_cut(round);
      return std::nullopt;
    }
    apply(round, result.solution.flow);
    potential = std::move(result.solution.potential);
  }
}

}  // namespace pdn

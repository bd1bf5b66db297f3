#include "model/solve_wide.hpp"

#include <algorithm>
#include <utility>

#include "model/even_ties.hpp"
#include "model/refinement.hpp"
#include "model/scale.hpp"
#include "model/supply_modes.hpp"
#include "model/wide_certificates.hpp"
#include "model/wide_problem.hpp"
#include "network/validate.hpp"

namespace pdn {
namespace {

// As 64-bit units if they all fit one scale.
Values values_of(std::span<const BigDecimal> exact) {
  Values values;
  int order = 0;
  for (const BigDecimal& value : exact) {
    values.wide.push_back(value.rounded());
    if (value.sign() == 0) continue;
    values.decimals = std::max(values.decimals, -value.last_place());
    order = std::max(order, order_of(values.wide.back()));
  }
  for (const Decimal& value : values.wide) {
    const std::optional<std::int64_t> units =
        to_integer({value.digits, value.exponent + values.decimals});
    if (!units) {
      values.units = {};
      // Callers take 0 decimals to mean that the values are 64-bit integers.
      if (values.decimals == 0) values.decimals = std::min(kWordDigits - order, -1);
      return values;
    }
    values.units.push_back(*units);
  }
  values.wide = {};
  return values;
}

// A bound on what the numbers of a file lost when they were cut to 64 bits, all together.
BigDecimal loss_in_reading(const DecimalProblem& problem, const Column& column) {
  BigDecimal loss;
  if (problem.is_from_doubles || !column.is_approximate()) return loss;
  for (int i = 0; i < column.size(); ++i) {
    const Decimal value = column[i];
    if (!is_unlimited(value) && order_of({value.digits}) >= kWordDigits) {
      loss += Decimal{1, value.exponent};
    }
  }
  return loss;
}

class WideSolve {
 public:
  WideSolve(const DecimalProblem& problem, SupplyMode mode, Leniency leniency, const Job& job)
      : problem_(problem),
        mode_(mode),
        asked_(job),
        any_optimum_(job.settings),
        job_{any_optimum_, job.monitor, job.statistics},
        nodes_(problem.supply.size()),
        arcs_(problem.cost.size()),
        wide_(problem, mode, leniency, job),
        network_(wide_.network()) {
    any_optimum_.ties = Ties::kAny;
  }

  DecimalResult run(const DecimalSolution& start) {
    result_.was_refined = true;
    if (wide_.imbalance().sign() != 0) {
      result_.status = Status::kUnbalanced;
      result_.imbalance = wide_.imbalance().rounded();
      return std::move(result_);
    }
    take_flow(start.flow);
    if (!wide_.has_open_amount() || deliver_most()) {
      // A maximum flow without costs keeps the potentials that mark its minimum cut.
      if (has_costs()) take_potentials(start.potential);
      if (!has_costs() || optimise()) report_optimum();
    }
    return std::move(result_);
  }

  [[nodiscard]] bool looks_rounded() const { return wide_.looks_rounded(); }

 private:
  [[nodiscard]] bool has_costs() const {
    const auto costs = network_.cost.digits();
    return mode_ != SupplyMode::kDeliverMost ||
           std::any_of(costs.begin(), costs.end(), [](Cost cost) { return cost != 0; });
  }

  // What each node ships over the problem's own arcs.
  [[nodiscard]] std::vector<BigDecimal> shipments() const {
    std::vector<BigDecimal> shipped(nodes_);
    for (Arc arc = 0; arc < arcs_; ++arc) {
      shipped[network_.tail[arc]] += solution_.flow[arc];
      shipped[network_.head[arc]] -= solution_.flow[arc];
    }
    return shipped;
  }

  void take_flow(const Values& flow) {
    solution_.flow.resize(network_.arcs());
    for (Arc arc = 0; arc < flow.size(); ++arc) solution_.flow[arc] = flow[arc];
    const std::vector<BigDecimal> shipped = shipments();
    for (Arc arc = arcs_; arc < wide_.return_arc(); ++arc) {
      const Node node = std::min(network_.tail[arc], network_.head[arc]);
      solution_.flow[arc] =
          network_.tail[arc] == node ? BigDecimal() - shipped[node] : shipped[node];
    }
  }

  void take_potentials(const Values& potential) {
    solution_.potential.assign(network_.nodes(), {});
    for (Node node = 0; node < potential.size(); ++node)
      solution_.potential[node] = potential[node];
  }

  // Fixes the amount to deliver at the most that can be. False if that reported another outcome.
  bool deliver_most() {
    Column rewards;
    rewards.fill(network_.arcs(), 0);
    rewards.set(wide_.return_arc(), {-1});
    std::swap(network_.cost, rewards);
    take_potentials({});
    if (!optimise()) {
      result_.is_path = result_.status == Status::kUnbounded;
      return false;
    }
    std::swap(network_.cost, rewards);
    wide_.deliver(std::exchange(solution_.flow[wide_.return_arc()], {}));
    return true;
  }

  // False if it reported that there is no optimum.
  bool optimise() {
    if (const std::optional<Array<Node>> cut = refine(network_, solution_, job_)) {
      report_cut(*cut);
      return false;
    }
    const Array<Arc> cycle = find_unbounded_cycle(wide_, solution_);
    if (!cycle.empty()) report_cycle(cycle);
    return cycle.empty();
  }

  // The cut is summed up anew, from the problem as given.
  void report_cut(const Array<Node>& nodes) {
    Array<char> inside(network_.nodes(), 0);
    for (const Node node : nodes) inside[node] = 1;
    BigDecimal must_ship;
    BigDecimal others_need;
    for (Node node = 0; node < nodes_; ++node) {
      const Decimal supply = wide_.supply_of(node);
      const bool is_inside = inside[node] != 0;
      if (is_inside) result_.certificate.push_back(node);
      if (is_limit(mode_, supply.digits) && is_inside == (supply.digits > 0)) continue;
      if (is_inside) must_ship += supply;
      if (!is_inside) others_need -= supply;
    }
    BigDecimal capacity;
    for (Arc arc = 0; arc < arcs_; ++arc) {
      const int leaves = inside[network_.tail[arc]] - inside[network_.head[arc]];
      if (leaves == 0 || is_unlimited(problem_.cost[arc])) continue;
      if (leaves > 0)
        capacity += wide_.is_unlimited_arc(arc) ? network_.upper[arc] : problem_.upper[arc];
      if (leaves < 0) capacity -= problem_.lower[arc];
    }
    const BigDecimal supply = binding_amount(mode_, must_ship, others_need);
    if (!(supply > capacity)) {
      throw Failure(Status::kInternalError, "the proof of infeasibility failed its check");
    }
    result_.status = Status::kInfeasible;
    result_.cut_supply = supply.rounded();
    result_.cut_capacity = capacity.rounded();
  }

  // A cycle through the hubs starts with their arcs, and leaves a path.
  void report_cycle(const Array<Arc>& cycle) {
    BigDecimal cost;
    for (const Arc arc : cycle) {
      result_.is_path = result_.is_path || arc >= arcs_;
      if (arc >= arcs_) continue;
      result_.certificate.push_back(arc);
      cost += problem_.cost[arc];
    }
    result_.status = Status::kUnbounded;
    result_.cycle_cost = cost.rounded();
  }

  void report_optimum() {
    require_optimal(network_, solution_, job_.monitor);
    if (asked_.settings.ties == Ties::kEven) {
      WideNetwork narrowed = network_;
      cancel_free_cycles(narrowed, solution_, job_);
      share_ties(network_, arcs_, solution_, asked_);
    } else {
      cancel_free_cycles(network_, solution_, job_);
    }
    require_optimal(network_, solution_, job_.monitor);
    if (mode_ != SupplyMode::kExact) {
      const BigDecimal anchor =
          solution_.potential[is_limit(mode_, -1) ? wide_.sink_hub() : wide_.source_hub()];
      for (BigDecimal& potential : solution_.potential) potential -= anchor;
    }
    BigDecimal cost;
    for (Arc arc = 0; arc < arcs_; ++arc) {
      if (solution_.flow[arc].sign() != 0) cost += solution_.flow[arc] * problem_.cost[arc];
    }
    result_.status = Status::kOptimal;
    result_.objective = cost.rounded();
    result_.solution = {values_of(std::span(solution_.flow).first(arcs_)),
                        values_of(std::span(solution_.potential).first(nodes_))};
    result_.scale = {result_.solution.flow.decimals, result_.solution.potential.decimals};
    report_errors((cost - result_.objective).magnitude());
  }

  // Also sums up what is delivered.
  void report_errors(const BigDecimal& objective_rounding) {
    BigDecimal delivered;
    BigDecimal astray = loss_in_reading(problem_, problem_.supply) +
                        loss_in_reading(problem_, problem_.lower) +
                        loss_in_reading(problem_, problem_.upper);
    const std::vector<BigDecimal> shipped = shipments();
    for (Node node = 0; node < nodes_; ++node) {
      const Decimal supply = wide_.supply_of(node);
      if (shipped[node].sign() > 0) delivered += shipped[node];
      astray += distance_from(supply, mode_, shipped[node]);
    }
    ProductSum dearest_path;
    BigDecimal volume;
    for (Arc arc = 0; arc < arcs_; ++arc) {
      job_.monitor.tick(kWideWork);
      dearest_path.add(magnitude(network_.cost[arc]), {1});
      const BigDecimal& flow = solution_.flow[arc];
      volume += flow.magnitude();
      if (flow < problem_.lower[arc]) astray += problem_.lower[arc] - flow;
      if (!is_unlimited(problem_.upper[arc]) && flow > problem_.upper[arc]) {
        astray += flow - problem_.upper[arc];
      }
    }
    result_.delivered = delivered.rounded();
    const BigDecimal cost_error = loss_in_reading(problem_, problem_.cost);
    result_.errors = {
        error_bound(cost_error), error_bound(astray),
        error_bound(astray * dearest_path.total() + cost_error * volume + objective_rounding)};
  }

  const DecimalProblem& problem_;
  SupplyMode mode_;
  const Job& asked_;
  Settings any_optimum_;  // for the rounds
  Job job_;
  Node nodes_;
  Arc arcs_;
  WideProblem wide_;
  WideNetwork& network_;
  WideSolution solution_;
  DecimalResult result_;
};

// The solver may have refused a number before it came to look at the ends of the arcs.
void require_refinable(const DecimalProblem& problem) {
  const Array<Flow> no_supplies(problem.supply.size(), 0);
  const Array<Cost> no_costs(problem.cost.size(), 0);
  Team alone(1);
  validate({problem.tail, problem.head, no_supplies, no_costs, {}, {}, problem.index_base}, alone);
  // A residual network has both directions of each arc, and up to two arcs a node to hubs.
  if (problem.cost.size() + 2 * std::int64_t{problem.supply.size() + 2} > kMaxArcs / 2) {
    throw Failure(Status::kOutOfRange,
                  "the numbers lie too far apart for one solve, and the network is too large to "
                  "refine the answer; use infinity rather than huge costs, bounds and limits");
  }
}

}  // namespace

DecimalResult solve_wide(const DecimalProblem& problem, SupplyMode mode,
                         const DecimalSolution& start, const Job& job) {
  require_refinable(problem);
  DecimalResult result;
  for (const Leniency leniency :
       {Leniency::kStrict, Leniency::kLastDigits, Leniency::kTolerance, Leniency::kDropNoise}) {
    WideSolve solve(problem, mode, leniency, job);
    result = solve.run(start);
    if (result.status != Status::kInfeasible || !solve.looks_rounded()) break;
  }
  return result;
}

}  // namespace pdn

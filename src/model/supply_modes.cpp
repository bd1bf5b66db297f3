#include "model/supply_modes.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "model/solve_max_flow.hpp"
#include "network/validate.hpp"
#include "numbers/column.hpp"
#include "postsolve/even_ties.hpp"
#include "solver/max_flow_choice.hpp"

namespace pdn {
namespace {

// More than all finite supplies together, and safe to add up for every node.
constexpr Int128 kEndless = Int128{1} << 94;

struct Totals {
  Int128 supply = 0;
  Int128 demand = 0;
};

Int128 amount_of(Flow supply) {
  if (supply == kUnlimited) return kEndless;
  return supply == -kUnlimited ? -kEndless : supply;
}

Totals totals_of(const Problem& problem) {
  Totals totals;
  for (const Flow supply : problem.supply) {
    totals.supply += std::max<Int128>(amount_of(supply), 0);
    totals.demand -= std::min<Int128>(amount_of(supply), 0);
  }
  return totals;
}

// `own_arcs` is the number of the problem's arcs that are not a hub's.
Result solve_and_share(const Problem& problem, Arc own_arcs, const Start& start, const Job& job) {
  Result result;
  static_cast<Answer&>(result) = solve(problem, start, job.settings, job.monitor, job.statistics);
  if (result.status == Status::kOptimal && job.settings.ties == Ties::kEven) {
    share_ties(problem, own_arcs, result.solution, job);
  }
  return result;
}

Array<Int128> shipments_of(const Problem& problem, std::span<const Flow> flow) {
  Array<Int128> shipped(problem.nodes(), 0);
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    shipped[problem.tail_of(arc)] += flow[arc];
    shipped[problem.head_of(arc)] -= flow[arc];
  }
  return shipped;
}

// The problem with its limits turned into arcs: from a source hub to each node that may ship, and
// to a sink hub from each that may receive. With inequalities one side is limits, and an unlimited
// arc the other way joins its hub to every node. Hubs and their arcs follow the problem's own.
class HubProblem {
 public:
  HubProblem(const Problem& problem, SupplyMode mode) : problem_(problem), mode_(mode) {
    extended_.index_base = problem.index_base;
    extended_.supply.reserve(problem.supply.size() + 2);
    for (Node node = 0; node < problem.nodes(); ++node) {
      const Flow supply = problem.supply[node];
      // One that is out of range stays, to be refused.
      const bool is_valid = supply == kUnlimited || supply == -kUnlimited ||
                            (supply <= kMaxFlow && supply >= -kMaxFlow);
      const bool is_open = is_valid && is_limit(mode, supply);
      extended_.supply.push_back(is_open ? 0 : supply);
      if (is_open) open_nodes_.push_back(node);
    }
    Problem closed = problem;
    closed.supply = extended_.supply;
    Team alone(1);
    validate(closed, alone);
  }

  // With one hub, whose arcs cost -1 to the supplies. All other costs are zero.
  Result deliver_most(const Start& start, const Job& job) {
    copy_arcs();
    extended_.cost.assign(problem_.arcs(), 0);
    connect_hubs(problem_.nodes(), -1);
    extended_.supply.push_back(0);
    Settings any_optimum = job.settings;
    any_optimum.ties = Ties::kAny;
    return solve_extended(extended_.view(), {start.flow, {}}, problem_.nodes(),
                          {any_optimum, job.monitor, job.statistics});
  }

  // The hubs make up what the fixed supplies and demands leave of the amount.
  Result deliver(Int128 amount, const Start& start, const Job& job) {
    if (amount > kMaxFlow) {
      throw Overflow(NumberKind::kAmounts, "the amount to deliver is beyond the limit of 2^62");
    }
    const Node source_hub = problem_.nodes();
    const Node sink_hub = source_hub + 1;
    copy_arcs();
    extended_.cost.assign(problem_.cost.begin(), problem_.cost.end());
    connect_hubs(sink_hub, 0);
    extended_.supply.push_back(is_limit(mode_, 1) ? static_cast<Flow>(amount) : 0);
    extended_.supply.push_back(is_limit(mode_, -1) ? static_cast<Flow>(-amount) : 0);
    Problem view = extended_.view();
    view.quadratic = problem_.quadratic;
    const Array<Cost> q = with_hub_arcs(view.quadratic.q);
    const Array<std::uint8_t> places = with_hub_arcs(view.quadratic.places);
    view.quadratic.q = q;
    view.quadratic.places = places;
    return solve_extended(view, start, is_limit(mode_, -1) ? sink_hub : source_hub, job);
  }

 private:
  [[nodiscard]] Node open_sided_nodes() const {
    return open_side_of(mode_) != 0 ? problem_.nodes() : 0;
  }

  template <class T>
  [[nodiscard]] Array<T> with_hub_arcs(std::span<const T> own) const {
    Array<T> all(own.begin(), own.end());
    if (!own.empty()) all.resize(extended_.tail.size(), 0);
    return all;
  }

  void copy_arcs() {
    if (!extended_.tail.empty()) return;
    const std::size_t arcs = problem_.tail.size() + open_nodes_.size() + open_sided_nodes();
    if (arcs > kMaxArcs) {
      throw Failure(Status::kOutOfRange,
                    "the arcs and the supplies that are limits together exceed the limit of " +
                        to_text(kMaxArcs));
    }
    for (auto* ends : {&extended_.tail, &extended_.head}) ends->reserve(arcs);
    for (auto* data : {&extended_.cost, &extended_.lower, &extended_.upper}) data->reserve(arcs);
    for (Arc arc = 0; arc < problem_.arcs(); ++arc) {
      extended_.add_arc(problem_.tail[arc], problem_.head[arc], problem_.lower_of(arc),
                        problem_.upper_of(arc), 0);
    }
  }

  // Replaces any hubs from before. The source hub is always the first node past the problem's.
  void connect_hubs(Node sink_hub, Cost source_cost) {
    extended_.supply.resize(problem_.nodes());
    for (auto* ends : {&extended_.tail, &extended_.head}) ends->resize(problem_.arcs());
    for (auto* bounds : {&extended_.lower, &extended_.upper}) bounds->resize(problem_.arcs());
    const Node base = problem_.index_base;
    for (const Node node : open_nodes_) {
      const Flow supply = problem_.supply[node];
      if (supply > 0) {
        extended_.add_arc(problem_.nodes() + base, node + base, 0, supply, source_cost);
      } else {
        extended_.add_arc(node + base, sink_hub + base, 0, -supply, 0);
      }
    }
    for (Node node = 0; node < open_sided_nodes(); ++node) {
      if (mode_ == SupplyMode::kAtLeast) {
        extended_.add_arc(sink_hub + base, node + base, 0, kUnlimited, 0);
      } else {
        extended_.add_arc(node + base, problem_.nodes() + base, 0, kUnlimited, 0);
      }
    }
  }

  // Each hub arc carries what its node ships or receives.
  [[nodiscard]] Array<Flow> extend_flow(std::span<const Flow> flow) const {
    const Array<Int128> shipped = shipments_of(problem_, flow);
    Array<Flow> extended(flow.begin(), flow.end());
    for (const Node node : open_nodes_) {
      const Int128 used = problem_.supply[node] > 0 ? shipped[node] : -shipped[node];
      extended.push_back(static_cast<Flow>(std::clamp<Int128>(used, 0, kMaxFlow)));
    }
    for (Node node = 0; node < open_sided_nodes(); ++node) {
      const Int128 more = open_side_of(mode_) * (shipped[node] - extended_.supply[node]);
      extended.push_back(static_cast<Flow>(std::clamp<Int128>(more, 0, kMaxFlow)));
    }
    return extended;
  }

  // Each hub gets the potential of the dearest node that it uses.
  [[nodiscard]] Array<Cost> extend_potential(std::span<const Cost> potential,
                                             std::span<const Flow> extended_flow) const {
    std::optional<Cost> source;
    std::optional<Cost> sink;
    for (int i = 0; i < count_of(open_nodes_) && !extended_flow.empty(); ++i) {
      if (extended_flow[problem_.arcs() + i] == 0) continue;
      const Cost own = potential[open_nodes_[i]];
      if (problem_.supply[open_nodes_[i]] > 0) {
        source = std::max(own, source.value_or(own));
      } else {
        sink = std::min(own, sink.value_or(own));
      }
    }
    Array<Cost> extended(potential.begin(), potential.end());
    extended.push_back(source.value_or(0));
    extended.push_back(sink.value_or(0));
    return extended;
  }

  // Potentials are measured from that of the anchor.
  [[nodiscard]] Result solve_extended(const Problem& extended, const Start& start, Node anchor,
                                      const Job& job) const {
    Solution guess;
    if (!start.flow.empty()) guess.flow = extend_flow(start.flow);
    if (!start.potential.empty()) guess.potential = extend_potential(start.potential, guess.flow);
    job.monitor.poll();
    Result result = solve_and_share(extended, problem_.arcs(), {guess.flow, guess.potential}, job);
    if (result.status == Status::kOptimal) restore_optimum(result, anchor);
    if (result.status == Status::kInfeasible) restore_cut(result.cut);
    if (result.status == Status::kUnbounded) result.is_path = restore_cycle(result.cycle);
    return result;
  }

  void restore_optimum(Result& result, Node anchor) const {
    auto& [flow, potential] = result.solution;
    for (Node node = 0; node < problem_.nodes(); ++node) potential[node] -= potential[anchor];
    for (const Int128 shipped : shipments_of(problem_, flow))
      result.delivered += std::max<Int128>(shipped, 0);
    flow.resize(problem_.arcs());
    potential.resize(problem_.nodes());
  }

  // Sums the cut up anew, from the problem as given.
  void restore_cut(Cut& cut) const {
    std::erase_if(cut.nodes, [&](Node node) { return node >= problem_.nodes(); });
    Array<char> inside(problem_.nodes(), 0);
    for (const Node node : cut.nodes) inside[node] = 1;
    Int128 must_ship = 0;
    Int128 others_need = 0;
    for (Node node = 0; node < problem_.nodes(); ++node) {
      const Int128 supply = amount_of(problem_.supply[node]);
      const Int128 least = extended_.supply[node];
      if (inside[node] != 0) must_ship += std::min(supply, least);
      if (inside[node] == 0) others_need -= std::max(supply, least);
    }
    // An inequality leaves only one of the two reasons.
    cut.supply = std::max(must_ship, others_need);
    if (open_side_of(mode_) != 0) cut.supply = open_side_of(mode_) > 0 ? must_ship : others_need;
    cut.capacity = 0;
    for (Arc arc = 0; arc < problem_.arcs(); ++arc) {
      const int leaves = inside[problem_.tail_of(arc)] - inside[problem_.head_of(arc)];
      if (leaves > 0) cut.capacity += problem_.upper_of(arc);
      if (leaves < 0) cut.capacity -= problem_.lower_of(arc);
    }
    if (cut.supply <= cut.capacity) {
      throw Failure(Status::kInternalError, "the proof of infeasibility failed its check");
    }
  }

  // A cycle through the hub leaves a path. Returns whether it did.
  bool restore_cycle(Array<Arc>& cycle) const {
    const auto is_hub_arc = [&](Arc arc) { return arc >= problem_.arcs(); };
    std::rotate(cycle.begin(), std::find_if(cycle.begin(), cycle.end(), is_hub_arc), cycle.end());
    return std::erase_if(cycle, is_hub_arc) > 0;
  }

  const Problem& problem_;
  SupplyMode mode_;
  OwnedProblem extended_;
  Array<Node> open_nodes_;  // those whose supply is a limit
};

Result solve_exactly(const Problem& problem, const Start& start, const Job& job) {
  Result result = solve_and_share(problem, problem.arcs(), start, job);
  result.delivered = totals_of(problem).supply;
  return result;
}

Result solve_with_limits(const Problem& problem, SupplyMode mode, const Start& start,
                         const Job& job) {
  HubProblem hubs(problem, mode);
  const Totals totals = totals_of(problem);
  if (is_balanced(mode, totals.supply - totals.demand)) {
    return hubs.deliver(std::min(totals.supply, totals.demand), start, job);
  }
  Result unbalanced;
  unbalanced.status = Status::kUnbalanced;
  unbalanced.imbalance = totals.supply - totals.demand;
  return unbalanced;
}

// First how much can be delivered, then the cheapest way: no large cost has to outweigh the rest.
Result solve_for_most(const Problem& problem, const Start& start, const Job& job) {
  HubProblem hubs(problem, SupplyMode::kDeliverMost);
  const auto is_zero = [](std::int64_t value) { return value == 0; };
  std::optional<Result> direct;
  if (delivers_by_maximum_flow(job.settings,
                               !std::all_of(problem.lower.begin(), problem.lower.end(), is_zero))) {
    direct = deliver_by_maximum_flow(problem, job);
  }
  Result most = direct ? std::move(*direct) : hubs.deliver_most(start, job);
  most.is_path = most.status == Status::kUnbounded;
  if (most.status != Status::kOptimal) return most;
  most.cost = 0;
  const bool is_free =
      problem.is_linear() && std::all_of(problem.cost.begin(), problem.cost.end(), is_zero);
  if (is_free && job.settings.ties == Ties::kAny) return most;
  most.solution.flow = {};
  Result cheapest = hubs.deliver(most.delivered, start, job);
  // Without costs, the potentials go on marking the minimum cut.
  if (is_free) cheapest.solution.potential = std::move(most.solution.potential);
  cheapest.delivered = most.delivered;
  return cheapest;
}

}  // namespace

BigDecimal distance_from(const Decimal& supply, SupplyMode mode, const BigDecimal& shipped) {
  const BigDecimal beyond = shipped - supply;
  if (open_side_of(mode) != 0) {
    if (is_unlimited(supply) || beyond.sign() == open_side_of(mode)) return {};
  } else if (is_limit(mode, supply.digits)) {
    if (shipped.sign() * supply.digits <= 0) return shipped.magnitude();
    if (is_unlimited(supply) || shipped.magnitude() < magnitude(supply)) return {};
  }
  return beyond.magnitude();
}

Result solve_in_mode(const Problem& problem, SupplyMode mode, const Start& start, const Job& job) {
  Result result = mode == SupplyMode::kExact         ? solve_exactly(problem, start, job)
                  : mode == SupplyMode::kDeliverMost ? solve_for_most(problem, start, job)
                                                     : solve_with_limits(problem, mode, start, job);
  for (const Arc arc : result.cycle) result.cycle_cost += problem.cost[arc];
  return result;
}

}  // namespace pdn

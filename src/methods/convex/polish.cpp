#include "methods/convex/polish.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "methods/crossover/projection.hpp"
#include "methods/laplacian/adaptive_solver.hpp"
#include "methods/maxflow/feasibility.hpp"
#include "network/select_arcs.hpp"
#include "support/buckets.hpp"

namespace pdn {
namespace {

// A step is idle unless it cuts the least error so far by this factor. An arc that changes sides
// raises the error for a step or two.
constexpr double kLeastGain = 4;
constexpr int kMostIdleSteps = 3;
// A system is solved until the marginal costs are right to this share of the tolerance, or to about
// as many digits as one solve in doubles can give.
constexpr double kToleranceShare = 0.02;
constexpr double kNoiseShare = 5 * kToleranceShare;
constexpr double kLeastEnergyShare = 1e-14;
// Any free linear arc comes before every quadratic one in the forest.
constexpr float kLinearRank = 0x1p64F;

class Polisher {
 public:
  Polisher(const ConvexNetwork& network, Solution start, const Context& context)
      : network_(network),
        context_(context),
        state_(network, std::move(start)),
        rank_(network.arcs()) {}

  [[nodiscard]] const Solution& solution() const { return state_.solution; }

  // False if the numbers have left their range.
  bool step() {
    const Array<Arc> arcs = free_arcs();
    const Array<Branch> forest =
        heaviest_rooted_forest(network_.ends(), rank_, arcs, Precision::kOctave);
    if (!shrink_trees(forest) || !solve_core(core_of(arcs))) return false;
    bool is_blocked = false;
    for (const Branch& branch : forest) {
      push_to_parent(state_, branch);
      is_blocked = is_blocked || (is_linear(branch.arc) && state_.excess[branch.child] != 0);
    }
    if (is_blocked) route_over_ties(arcs);
    pivot_within_trees(arcs, forest);
    return true;
  }

  // As the last call of `error` found.
  [[nodiscard]] bool has_faults() const { return to_move_ > 0; }

  double error() {
    to_move_ = context_.team.sum([&](int part) {
      const Range arcs = context_.team.share(network_.arcs(), part);
      double sum = 0;
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
        if (!network_.is_at_fault(arc, solution())) continue;
        // The flow that a linear arc will take is not known, but is not negligible.
        sum += is_linear(arc) ? 2 * network_.negligible_flow
                              : 1 + std::abs(best_flow(arc) - flow_on(arc));
      }
      return sum;
    });
    return to_move_ + total_excess(state_.excess);
  }

 private:
  // The free quadratic arcs between different trees, sorted as the Laplacian solver wants them.
  struct Core {
    Node nodes = 0;
    Array<Node> number;  // of each root; kNone without such an arc
    Array<Arc> arcs;
    Array<Node> tail;
    Array<Node> head;
  };

  [[nodiscard]] bool is_linear(Arc arc) const { return network_.quadratic[arc] == 0; }
  [[nodiscard]] double flow_on(Arc arc) const { return static_cast<double>(solution().flow[arc]); }
  [[nodiscard]] double conductance(Arc arc) const { return 0.5 / network_.cost_of(arc).q(); }
  // The change of a quadratic arc's flow at which its marginal cost would be its worth.
  [[nodiscard]] double wanted_move(Arc arc) const {
    const ArcCost cost = network_.cost_of(arc);
    const Int128 gain = Int128{network_.worth(arc, solution().potential)} - cost.linear;
    const Int128 scaled =
        gain * (Int128{1} << cost.places) - Int128{2 * cost.quadratic} * solution().flow[arc];
    return static_cast<double>(scaled) / static_cast<double>(2 * cost.quadratic);
  }
  [[nodiscard]] double best_flow(Arc arc) const {
    return std::clamp(flow_on(arc) + wanted_move(arc), 0.0,
                      static_cast<double>(network_.capacity[arc]));
  }
  // A flow that ends nearer to a bound than the error of a solve goes to that bound.
  void move(Arc arc, double amount) {
    const Flow flow = solution().flow[arc];
    const Flow room = network_.capacity[arc] - flow;
    const Flow change =
        std::clamp<Flow>(std::llround(std::clamp(amount, -0x1p62, 0x1p62)), -flow, room);
    const auto slack = static_cast<double>(std::min(flow + change, room - change));
    const bool is_noise =
        slack < kNoiseShare * static_cast<double>(network_.tolerance) * conductance(arc);
    state_.push(arc, !is_noise ? change : (flow + change < room - change ? -flow : room));
  }

  // Those between their bounds, and those that would leave one, or nearly so. They are ranked by
  // the flow that they can take without a fault.
  Array<Arc> free_arcs() {
    const auto tolerance = static_cast<double>(network_.tolerance);
    const double noise = kNoiseShare * tolerance;
    return select_arcs(network_.arcs(), context_.team, [&](Arc arc) {
      const Flow flow = solution().flow[arc];
      const Flow capacity = network_.capacity[arc];
      const auto slack = static_cast<double>(std::min(flow, capacity - flow));
      if (is_linear(arc)) {
        const auto reduced_cost = static_cast<double>(state_.reduced_cost(arc));
        const double gain = flow == 0 ? -reduced_cost : reduced_cost;
        rank_[arc] = kLinearRank * static_cast<float>(slack + (gain > 0 ? 2 : 1));
        return int{slack > 0 || gain >= -noise};
      }
      rank_[arc] = static_cast<float>(std::min(slack, tolerance * conductance(arc)));
      return int{slack > 0 || (flow == 0 ? wanted_move(arc) >= 0 : wanted_move(arc) <= 0)};
    });
  }

  bool shrink_trees(std::span<const Branch> forest) {
    root_.resize(network_.nodes());
    std::iota(root_.begin(), root_.end(), 0);
    top_ = root_;
    Array<Cost>& potential = state_.solution.potential;
    for (auto branch = forest.rbegin(); branch != forest.rend(); ++branch) {
      const auto [child, parent, arc] = *branch;
      top_[child] = top_[parent];
      if (!is_linear(arc)) continue;
      root_[child] = root_[parent];
      potential[child] =
          potential[parent] + (network_.tail[arc] == child ? 1 : -1) * network_.cost[arc];
      if (std::abs(potential[child]) > kMaxPotential) return false;
    }
    return true;
  }

  // Where routes tie, the other arcs of no reduced cost may carry what a branch cannot.
  void route_over_ties(Array<Arc> arcs) {
    std::erase_if(arcs, [&](Arc arc) { return !is_linear(arc) || state_.reduced_cost(arc) != 0; });
    Budget endless(context_.monitor);
    route_maximum_flow(state_, arcs, context_.team, endless);
  }

  // A linear arc within a tree keeps its reduced cost whatever the system says. If that is wrong,
  // flow goes round its cycle until an arc blocks it, and the next forest leaves that one out.
  void pivot_within_trees(std::span<const Arc> arcs, std::span<const Branch> forest) {
    Array<int> above;  // the place of each node's branch, which comes before its parent's
    std::vector<std::pair<Arc, int>> cycle;
    std::int64_t steps = 0;
    for (const Arc arc : arcs) {
      if (!is_linear(arc) || root_[network_.tail[arc]] != root_[network_.head[arc]] ||
          !network_.is_at_fault(arc, solution()) || steps > network_.arcs())
        continue;
      if (above.empty()) {
        above.assign(network_.nodes(), INT32_MAX);
        for (int i = 0; i < count_of(forest); ++i) above[forest[i].child] = i;
      }
      const int way = state_.reduced_cost(arc) < 0 ? 1 : -1;
      cycle.assign(1, {arc, way});
      for (Node tail = network_.tail[arc], head = network_.head[arc]; tail != head; ++steps) {
        const bool is_tail_lower = above[tail] < above[head];
        Node& lower = is_tail_lower ? tail : head;
        const Branch& branch = forest[above[lower]];
        const bool points_up = network_.tail[branch.arc] == lower;
        cycle.emplace_back(branch.arc, points_up == is_tail_lower ? -way : way);
        lower = branch.parent;
      }
      Flow amount = kMaxFlow;
      for (const auto& [each, sign] : cycle) {
        const Flow flow = solution().flow[each];
        amount = std::min(amount, sign > 0 ? network_.capacity[each] - flow : flow);
      }
      for (const auto& [each, sign] : cycle) state_.solution.flow[each] += sign * amount;
    }
  }

  Core core_of(Array<Arc> arcs) {
    Core core;
    core.number.assign(network_.nodes(), kNone);
    std::erase_if(arcs, [&](Arc arc) {
      if (is_linear(arc)) return true;
      const Node tail = root_[network_.tail[arc]];
      const Node head = root_[network_.head[arc]];
      tail == head ? move(arc, wanted_move(arc)) : void(core.number[tail] = core.number[head] = 0);
      return tail == head;
    });
    for (Node& number : core.number) number = number == kNone ? kNone : core.nodes++;
    const auto tail_of = [&](int i) { return core.number[root_[network_.tail[arcs[i]]]]; };
    const auto head_of = [&](int i) { return core.number[root_[network_.head[arcs[i]]]]; };
    for (Array<Node>* list : {&core.arcs, &core.tail, &core.head}) list->resize(arcs.size());
    sort_into_buckets(
        context_.team, count_of(arcs), core.nodes,
        [&](int i, BucketCursor take) { take(std::min(tail_of(i), head_of(i))); },
        [&](int i, BucketCursor take) {
          const int place = take(std::min(tail_of(i), head_of(i)));
          core.arcs[place] = arcs[i];
          core.tail[place] = tail_of(i);
          core.head[place] = head_of(i);
        });
    return core;
  }

  // What each node has to send once the arcs have made their moves. A component that does not
  // balance needs an arc that is not free. Its excess is kept at the top, where the forest takes
  // it.
  [[nodiscard]] Array<double> right_side(const Core& core, std::span<const double> moves) const {
    Array<Int128> excess(core.nodes, 0);
    for (Node node = 0; node < network_.nodes(); ++node) {
      const Node number = core.number[root_[node]];
      if (number == kNone) continue;
      excess[number] += state_.excess[node];
      excess[core.number[top_[node]]] -= state_.excess[node];
    }
    Array<double> f(excess.begin(), excess.end());
    for (int i = 0; i < count_of(core.arcs); ++i) {
      f[core.tail[i]] -= moves[i];
      f[core.head[i]] += moves[i];
    }
    return f;
  }

  bool solve_core(const Core& core) {
    context_.monitor.log(3, "     polish: %d nodes, %d free quadratic arcs", core.nodes,
                         count_of(core.arcs));
    if (core.arcs.empty()) return true;
    Array<float> weight(core.arcs.size());
    Array<double> moves(core.arcs.size());
    Array<double> diagonal(core.nodes, 0.0);
    double octaves = 0;
    for (int i = 0; i < count_of(core.arcs); ++i) {
      weight[i] = static_cast<float>(conductance(core.arcs[i]));
      moves[i] = wanted_move(core.arcs[i]);
      diagonal[core.tail[i]] += weight[i];
      diagonal[core.head[i]] += weight[i];
      octaves += std::ilogb(weight[i]);
    }
    const Array<double> f = right_side(core, moves);
    double first_energy = 0;
    for (Node node = 0; node < core.nodes; ++node)
      first_energy += f[node] * f[node] / diagonal[node];
    const double error = kToleranceShare * static_cast<double>(network_.tolerance);
    const double enough = error * error * std::exp2(octaves / count_of(core.arcs));

    const auto solver = make_adaptive_solver({core.nodes, core.tail, core.head}, context_);
    solver->set_weights(weight);
    Array<double> rise(core.nodes, 0.0);
    solver->solve(f, rise, {.energy = std::max(enough, kLeastEnergyShare * first_energy)});
    if (!std::ranges::all_of(rise, [](double value) { return std::abs(value) < kMaxCost; }))
      return false;
    for (int i = 0; i < count_of(core.arcs); ++i) {
      move(core.arcs[i], moves[i] + weight[i] * (rise[core.tail[i]] - rise[core.head[i]]));
    }
    for (Node node = 0; node < network_.nodes(); ++node) {
      const Node number = core.number[root_[node]];
      if (number != kNone) state_.solution.potential[node] += std::llround(rise[number]);
    }
    return std::ranges::all_of(solution().potential,
                               [](Cost value) { return std::abs(value) <= kMaxPotential; });
  }

  const ConvexNetwork& network_;
  const Context& context_;
  Pseudoflow state_;
  double to_move_ = 0;
  Array<float> rank_;
  Array<Node> root_;  // of each node's tree of linear arcs
  Array<Node> top_;   // the root of its tree of all free arcs
};

}  // namespace

Polished polish(const ConvexNetwork& network, Solution start, const Context& context) {
  Polisher polisher(network, start, context);
  Polished best{std::move(start), polisher.error()};
  double least = HUGE_VAL;
  for (int idle = 0; best.error > 0 && idle < kMostIdleSteps && polisher.step();) {
    const double error = polisher.error();
    context.monitor.log(2, "polish: an error of %.1e, against %.1e", error, best.error);
    context.monitor.poll();
    if (error < best.error) best = {polisher.solution(), error, true};
    idle = kLeastGain * error < least ? 0 : idle + 1;
    // What is left then is the rounding of the flows, which Newton's method cannot mend.
    if (error <= network.negligible_flow && (idle > 0 || !polisher.has_faults())) break;
    if (idle == 0) least = error;
  }
  return best;
}

}  // namespace pdn

#include "exact/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

#include "exact/simplex_pricing.hpp"
#include "exact/simplex_start.hpp"
#include "network/problem.hpp"

namespace pdn {
namespace {

// The measured time of each step, in arcs priced.
constexpr int kWorkPerPivot = 100;
constexpr int kWorkPerCycleNode = 6;
constexpr int kWorkPerShiftedNode = 2;

// More than the cost, of either sign, of any simple path or cycle plus the difference of any two
// guessed potentials.
Int128 prohibitive_cost(const Network& network, const Array<Cost>& guess) {
  Array<Cost> dearest(network.nodes(), 0);
  Cost most = 0;
  for (const Cost cost : network.cost) most = std::max(most, std::abs(cost));
  const auto [lowest, highest] = std::minmax_element(guess.begin(), guess.end());
  const Int128 spread = Int128{*highest} - *lowest + 1;
  Int128 total = Int128{most} * network.nodes() + spread;
  if (total <= INT32_MAX / 2) return total;
  // Each arc of a path is charged to the node that it leads to.
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    for (const Node end : {network.tail[arc], network.head[arc]}) {
      dearest[end] = std::max(dearest[end], std::abs(network.cost[arc]));
    }
  }
  total = spread;
  for (const Cost cost : dearest) total += cost;
  return total;
}

// Price is an integer type that holds twice the prohibitive cost, and so every reduced cost.
template <class Price>
class Simplex {
 public:
  Simplex(const Network& network, Solution& solution, FirstBasis basis, Int128 prohibitive, Isa isa)
      : network_(network),
        solution_(solution),
        basis_(std::move(basis)),
        arcs_(network, isa),
        potential_(network.nodes() + 1),
        least_block_(static_cast<int>(std::sqrt(network.arcs()) * 0.5)) {
    for (Arc arc = 0; arc < network.arcs(); ++arc) {
      if (solution.flow[arc] > 0) arcs_.point_to(arcs_.slot_of(arc), network.tail[arc]);
    }
    set_first_potentials(static_cast<Sum>(prohibitive));
  }

  SimplexOutcome run(const SimplexOptions& options, Monitor& monitor, std::int64_t& pivots) {
    bool finished = false;
    int loose = count_of(basis_.loose_arcs);
    while (!finished && work_ < options.work_limit) {
      const std::int64_t work_before = work_;
      if (loose > 0) {
        pivot_on_loose(basis_.loose_arcs[--loose]);
      } else {
        finished = !pivot_on_best();
      }
      pivots += finished ? 0 : 1;
      monitor.tick(work_ - work_before);
    }
    basis_.loose_arcs.resize(loose);
    write_flows();
    const bool in_range = write_potentials();
    if (!finished) return {SimplexEnd::kGaveUp, work_};
    if (!is_balanced()) return {SimplexEnd::kUnbalanced, work_};
    return {in_range ? SimplexEnd::kOptimal : SimplexEnd::kOutOfRange, work_};
  }

 private:
  using Sum = Wrapping<Price>;

  // The cost of an artificial arc is chosen to keep the guessed potential of its node, but for the
  // prohibitive cost on those that bring flow from the root.
  void set_first_potentials(Sum prohibitive) {
    const BasisTree& tree = basis_.tree;
    potential_[tree.root()] = static_cast<Sum>(solution_.potential[0]);
    for (Node node = tree.next(tree.root()); node != tree.root(); node = tree.next(node)) {
      const Arc arc = tree[node].arc;
      if (arc == kNone) {
        potential_[node] = static_cast<Sum>(solution_.potential[node]) -
                           (basis_.lacks_flow[node] != 0 ? prohibitive : 0);
      } else {
        const Cost rise = network_.tail[arc] == node ? network_.cost[arc] : -network_.cost[arc];
        potential_[node] = potential_[tree[node].parent] + static_cast<Sum>(rise);
      }
    }
  }

  bool pivot_on_best() {
    const PricingResult found =
        arcs_.find_entering(potential_, least_block_ + static_cast<int>(usual_tree_work_ * 0.5));
    work_ += found.scanned;
    if (found.slot == kNone) return false;
    pivot(found.slot, arcs_.arc_in(found.slot), 0);
    return true;
  }

  void pivot_on_loose(Arc arc) {
    const int slot = arcs_.slot_of(arc);
    const Flow flow = solution_.flow[arc];
    arcs_.point_to(slot, network_.head[arc]);
    const bool rises = static_cast<Price>(arcs_.reduced_cost(slot, potential_)) < 0;
    if (!rises) arcs_.point_to(slot, network_.tail[arc]);
    pivot(slot, arc, rises ? flow : network_.capacity[arc] - flow);
  }

  void pivot(int slot, Arc arc, Flow room_back) {
    const Node from = arcs_.from(slot);
    const Sum reduced_cost = arcs_.reduced_cost(slot, potential_);
    const BasisTree::Exchange exchange = basis_.tree.pivot(
        {arc, from, arcs_.to(slot), network_.capacity[arc] - room_back, room_back});
    if (exchange.leaving != kNone) {
      arcs_.point_to(arcs_.slot_of(exchange.leaving), exchange.full_from);
    }
    std::int64_t tree_work = std::int64_t{kWorkPerCycleNode} * exchange.cycle_length;
    if (exchange.moved != kNone) {
      const Sum rise = exchange.moved == from ? reduced_cost : Sum{0} - reduced_cost;
      int sh = basis_.tree.shift(exchange.moved, rise, potential_.data());
      tree_work += std::int64_t{kWorkPerShiftedNode} * sh;
    }
    work_ += kWorkPerPivot + tree_work;
    usual_tree_work_ += (static_cast<double>(tree_work) - usual_tree_work_) / 64;
  }

  void write_flows() {
    Array<Flow> loose_flow;
    for (const Arc arc : basis_.loose_arcs) loose_flow.push_back(solution_.flow[arc]);
    for (Arc arc = 0; arc < network_.arcs(); ++arc) {
      const bool is_full = arcs_.from(arcs_.slot_of(arc)) != network_.tail[arc];
      solution_.flow[arc] = is_full ? network_.capacity[arc] : 0;
    }
    for (int i = 0; i < count_of(loose_flow); ++i) {
      solution_.flow[basis_.loose_arcs[i]] = loose_flow[i];
    }
    for (Node node = 0; node < network_.nodes(); ++node) {
      const TreeNode& above = basis_.tree[node];
      if (above.arc == kNone) continue;
      solution_.flow[above.arc] =
          network_.tail[above.arc] == node ? above.room_down : above.room_up;
    }
  }

  // A balanced tree has no arc from the root left, since its room_up would be zero. So the
  // prohibitive cost is gone from the potentials. Returns false if some had to be clamped.
  bool write_potentials() {
    const auto height = [&](Node node) -> Int128 {
      return static_cast<Price>(potential_[node] - potential_[basis_.tree.root()]);
    };
    Int128 lowest = height(0);
    Int128 highest = lowest;
    for (Node node = 1; node < network_.nodes(); ++node) {
      lowest = std::min(lowest, height(node));
      highest = std::max(highest, height(node));
    }
    const Int128 zero = std::max(lowest, highest - kMaxPotential);
    for (Node node = 0; node < network_.nodes(); ++node) {
      solution_.potential[node] =
          static_cast<Cost>(std::max<Int128>(height(node) - zero, -kMaxPotential));
    }
    return lowest - zero >= -kMaxPotential;
  }

  // The artificial arcs bring as much flow as they take.
  [[nodiscard]] bool is_balanced() const {
    for (Node node = 0; node < network_.nodes(); ++node) {
      if (basis_.tree[node].arc == kNone && basis_.tree[node].room_down != 0) return false;
    }
    return true;
  }

  const Network& network_;
  Solution& solution_;
  FirstBasis basis_;
  PricedArcs<Price> arcs_;
  Array<Sum> potential_;
  int least_block_;
  double usual_tree_work_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

SimplexOutcome run_simplex(const Network& network, Solution& solution,
                           const SimplexOptions& options, Monitor& monitor, std::int64_t& pivots) {
  const bool is_cold = solution.flow.empty() && solution.potential.empty();
  solution.flow.resize(network.arcs(), 0);
  solution.potential.resize(network.nodes(), 0);
  if (network.nodes() == 0) return {SimplexEnd::kOptimal, 0};
  std::optional<FirstBasis> basis = is_cold ? crash_basis(network, solution.flow, monitor)
                                            : basis_from_guess(network, solution, monitor);
  if (!basis) return {SimplexEnd::kOutOfRange, 0};
  const Int128 prohibitive = prohibitive_cost(network, solution.potential);
  const auto run_with = [&]<class Price>(Price /*type*/) {
    return Simplex<Price>(network, solution, std::move(*basis), prohibitive, options.isa)
        .run(options, monitor, pivots);
  };
  if (prohibitive <= INT32_MAX / 2) return run_with(std::int32_t{});
  if (prohibitive <= INT64_MAX / 2) return run_with(std::int64_t{});
  return run_with(Int128{});
}

}  // namespace pdn

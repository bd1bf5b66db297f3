#include "simplex/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "network/problem.hpp"
#include "simplex/big_m.hpp"
#include "simplex/budget.hpp"
#include "simplex/pricing.hpp"
#include "simplex/shortlist.hpp"
#include "simplex/start.hpp"
#include "simplex/tiny_simplex.hpp"

namespace pdn {
namespace {

// The measured time of each step, in arcs priced.
constexpr int kWorkPerPivot = 100;
constexpr int kWorkPerBid = 3;
constexpr int kWorkPerCycleNode = 6;
constexpr int kWorkPerShiftedNode = 2;
// The dearer the pivots, the more it pays to choose them well: a search prices this share of the
// usual work on the tree, and of the square root of the arcs. The optimum is flat.
constexpr double kPricingShare = 0.5;
// Shortlists pay from this density on, for so many renewals, and if the first ships all but this
// share of the supplies.
constexpr int kShortlistArcsPerNode = 200;
constexpr int kMostShortlists = 12;
constexpr double kMostUnshippedShare = 0.1;

// Price is an integer type that holds twice the prohibitive cost, and so every reduced cost.
template <class Price>
class Simplex {
 public:
  Simplex(const Network& network, Solution& solution, FirstBasis basis, Penalty penalty,
          const SimplexOptions& options, Team& team)
      : network_(network),
        solution_(solution),
        basis_(std::move(basis)),
        arcs_(network, solution.flow, options.isa),
        potential_(network.nodes() + 1),
        penalty_(penalty),
        budget_(network, options),
        team_(team) {
    set_first_potentials();
    if (network.arcs() / kShortlistArcsPerNode >= network.nodes() && total_supply(network_) > 0) {
      shortlist_.emplace(network, solution.flow, team);
    }
    choose_arcs();
  }

  SimplexOutcome run(Monitor& monitor, std::int64_t& pivots) {
    bool finished = false;
    int loose = count_of(basis_.loose_arcs);
    while (!finished && budget_.suffices() &&
           budget_.keeps_pace([&] { return unshipped_share(); })) {
      const std::int64_t work_before = budget_.work();
      if (loose > 0) {
        pivot_on_loose(basis_.loose_arcs[--loose]);
      } else {
        finished = !pivot_on_best();
      }
      pivots += finished ? 0 : 1;
      monitor.tick(budget_.work() - work_before);
    }
    write_tree_flows();
    const bool in_range = write_potentials();
    if (!finished) return {SimplexEnd::kGaveUp, budget_.work()};
    if (unshipped() != 0) return {SimplexEnd::kUnbalanced, budget_.work()};
    return {in_range ? SimplexEnd::kOptimal : SimplexEnd::kOutOfRange, budget_.work()};
  }

 private:
  using Sum = Wrapping<Price>;
  // No vector holds 128-bit prices.
  static constexpr int kWorkPerPricedArc = sizeof(Price) > sizeof(Cost) ? 3 : 1;

  // The cost of an artificial arc is chosen to keep the guessed potential of its node, but for the
  // penalty on those that bring flow from the root.
  void set_first_potentials() {
    const BasisTree& tree = basis_.tree;
    potential_[tree.root()] = static_cast<Sum>(solution_.potential[0]);
    for (Node node = tree.next(tree.root()); node != tree.root(); node = tree.next(node)) {
      const Arc arc = tree[node].arc;
      if (arc == kNone) {
        potential_[node] = static_cast<Sum>(solution_.potential[node]) -
                           (basis_.lacks_flow[node] != 0 ? static_cast<Sum>(penalty_.current) : 0);
      } else {
        const Cost rise = network_.tail[arc] == node ? network_.cost[arc] : -network_.cost[arc];
        potential_[node] = potential_[tree[node].parent] + static_cast<Sum>(rise);
      }
    }
  }

  // Returns whether the arcs that are now priced may hold one that should enter.
  bool choose_arcs() {
    bool may_gain = true;
    if (shortlist_) {
      may_gain = shortlist_->renew(basis_.tree, potential_);
      arcs_.take(shortlist_->arcs(), team_);
      budget_.add(std::int64_t{kWorkPerBid} * network_.arcs());
    } else {
      arcs_.take_all(team_);
    }
    root_of_arcs_ = std::sqrt(arcs_.slots());
    return may_gain;
  }

  // Where flow has to go far, each list opens only the next stretch of the way.
  bool replace_shortlist() {
    if (++shortlists_ == kMostShortlists || unshipped_share() > kMostUnshippedShare) {
      shortlist_.reset();
    }
    return choose_arcs();
  }

  // Returns false at the optimum.
  bool pivot_on_best() {
    PricingResult found{kNone, 0};
    while (found.slot == kNone) {
      const double wanted = kPricingShare * (root_of_arcs_ + budget_.usual_tree_work());
      const int block = static_cast<int>(std::min<double>(wanted, arcs_.slots()));
      found = arcs_.find_entering(potential_, block);
      budget_.add(std::int64_t{found.scanned} * kWorkPerPricedArc);
      if (found.slot == kNone && shortlist_ && replace_shortlist()) continue;
      if (penalty_.is_prohibitive() && found.slot == kNone) return false;
      const bool is_scarce = found.slot == kNone || found.scanned / 2 > block + kPricingLanes;
      if (penalty_.is_prohibitive() || !is_scarce) break;
      raise_penalty();
      found.slot = kNone;
    }
    pivot(found.slot, arcs_.arc_in(found.slot), 0);
    return true;
  }

  void raise_penalty() {
    const BasisTree& tree = basis_.tree;
    const auto fall = Sum{0} - static_cast<Sum>(penalty_.raise());
    for (Node top = tree.next(tree.root()); top != tree.root(); top = tree.next(tree[top].last)) {
      if (basis_.lacks_flow[top] != 0) tree.shift(top, fall, potential_.data());
    }
    budget_.add(std::int64_t{kWorkPerShiftedNode} * network_.nodes());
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
      const bool is_full = exchange.full_from == network_.tail[exchange.leaving];
      solution_.flow[exchange.leaving] = is_full ? network_.capacity[exchange.leaving] : 0;
    }
    std::int64_t tree_work = std::int64_t{kWorkPerCycleNode} * exchange.cycle_length;
    if (exchange.moved != kNone) {
      const Sum rise = exchange.moved == from ? reduced_cost : Sum{0} - reduced_cost;
      tree_work += std::int64_t{kWorkPerShiftedNode} *
                   basis_.tree.shift(exchange.moved, rise, potential_.data());
    }
    budget_.add(kWorkPerPivot);
    budget_.add_tree_work(tree_work);
  }

  void write_tree_flows() {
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

  // What the artificial arcs take to the root; they bring as much from it.
  [[nodiscard]] Int128 unshipped() const {
    Int128 total = 0;
    for (Node node = 0; node < network_.nodes(); ++node) {
      const TreeNode& above = basis_.tree[node];
      if (above.arc == kNone && basis_.lacks_flow[node] == 0) total += above.room_down;
    }
    return total;
  }

  [[nodiscard]] double unshipped_share() const {
    return static_cast<double>(unshipped()) / static_cast<double>(total_supply(network_));
  }

  const Network& network_;
  Solution& solution_;
  FirstBasis basis_;
  PricedArcs<Price> arcs_;
  Array<Sum> potential_;
  Penalty penalty_;
  SimplexBudget budget_;
  Team& team_;
  std::optional<Shortlist<Price>> shortlist_;
  int shortlists_ = 0;
  double root_of_arcs_ = 0;
};

}  // namespace

SimplexOutcome run_simplex(const Network& network, Solution& solution,
                           const SimplexOptions& options, Team& team, Monitor& monitor,
                           std::int64_t& pivots) {
  const bool is_cold = solution.flow.empty() && solution.potential.empty();
  if (is_cold && options.work_limit == INT64_MAX) {
    if (const auto outcome = run_tiny_simplex(network, solution, options.isa, pivots))
      return *outcome;
  }
  if (solution.flow.empty()) solution.flow = filled(network.arcs(), Flow{0}, team);
  solution.potential.resize(network.nodes(), 0);
  if (network.nodes() == 0) return {SimplexEnd::kOptimal, 0};
  std::optional<FirstBasis> basis = is_cold ? crash_basis(network, solution.flow, monitor)
                                            : basis_from_guess(network, solution, team, monitor);
  if (!basis) return {SimplexEnd::kOutOfRange, 0};
  const Penalty penalty =
      is_cold ? cold_penalty(network, team) : warm_penalty(network, solution.potential, team);
  const auto run_with = [&]<class Price>(Price /*type*/) {
    return Simplex<Price>(network, solution, std::move(*basis), penalty, options, team)
        .run(monitor, pivots);
  };
  if (penalty.prohibitive <= INT32_MAX / 2) return run_with(std::int32_t{});
  if (penalty.prohibitive <= INT64_MAX / 2) return run_with(std::int64_t{});
  return run_with(Int128{});
}

}  // namespace pdn

#include "methods/simplex/simplex.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>
#include <utility>

#include "methods/maxflow/feasibility.hpp"
#include "methods/simplex/big_m.hpp"
#include "methods/simplex/pivots.hpp"
#include "methods/simplex/shortlist.hpp"
#include "methods/simplex/start.hpp"
#include "methods/simplex/tiny_simplex.hpp"
#include "network/problem.hpp"

namespace pdn {
namespace {

// The measured time of each step, in arcs priced.
constexpr int kWorkToStartAnArc = 30;
constexpr int kWorkPerBid = 3;
constexpr int kWorkPerRaisedNode = 2;
// Shortlists pay from this density on, for so many renewals, and if the first ships all but this
// share of the supplies.
constexpr int kShortlistArcsPerNode = 80;
constexpr int kMostShortlists = 12;
constexpr double kMostUnshippedShare = 0.1;

// In place of the flow of an arc, which the tree holds and writes back when the arc leaves.
constexpr Flow kInTree = -1;

// What the simplex could not ship shows that there is a cut. A maximum flow finds it.
Array<Node> cut_after(const Network& network, const Solution& solution, const Context& context) {
  return Feasibility(network, solution, context).solve().cut;
}

// A solve that ended during its set-up.
class Ended final : public FlowMethod {
 public:
  Ended(const Network& network, const Context& context, Verdict verdict, Solution solution)
      : FlowMethod(network, context), end_(verdict), solution_(std::move(solution)) {}

  [[nodiscard]] double share_left() const override { return end_ == Verdict::kOptimal ? 0 : 1; }

 private:
  Verdict advance() override { return end_; }
  void write(Outcome& outcome) override {
    if (end_ == Verdict::kInfeasible) outcome.cut = cut_after(network_, solution_, context_);
    outcome.solution = std::move(solution_);
  }

  Verdict end_;
  Solution solution_;
};

// Price is an integer type that holds twice the prohibitive cost, and so every reduced cost.
template <class Price>
class Simplex final : public FlowMethod {
 public:
  Simplex(const Network& network, Solution start, FirstBasis basis, BigM big_m,
          const Context& context)
      : FlowMethod(network, context),
        solution_(std::move(start)),
        basis_(std::move(basis)),
        pivots_(context.isa),
        big_m_(big_m),
        supply_(static_cast<double>(total_supply(network))) {
    set_first_potentials();
    basis_.superbasic.empty() ? take_first_arcs() : take(basis_.superbasic);
    budget_.spend(Work{kWorkToStartAnArc} * network.arcs());
  }

  [[nodiscard]] double share_left() const override {
    return static_cast<double>(unshipped()) / std::max(supply_, 1.0);
  }
  // A solve takes a pivot or more for each node, and pivots grow dearer as the trees merge.
  [[nodiscard]] Work work_after_shipping() const override {
    return static_cast<Work>(pivots_.usual_tree_work() * network_.nodes());
  }

 private:
  using Sum = Wrapping<Price>;

  Verdict advance() override {
    for (; !budget_.is_spent(); ++context_.statistics.pivots) {
      if (!basis_.superbasic.empty()) {
        pivot_on_superbasic();
      } else if (const int slot = choose_entering_slot(); slot != kNone) {
        pivot(slot, 0);
      } else if (unshipped() != 0) {
        return Verdict::kInfeasible;
      } else {
        return write_potentials() ? Verdict::kOptimal : Verdict::kGaveUp;
      }
    }
    return Verdict::kUndecided;
  }

  void write(Outcome& outcome) override {
    write_tree_flows();
    if (outcome.verdict != Verdict::kOptimal) write_potentials();
    if (outcome.verdict == Verdict::kInfeasible)
      outcome.cut = cut_after(network_, solution_, context_);
    outcome.solution = std::move(solution_);
  }

  // The cost of an artificial arc is chosen to keep the guessed potential of its node, but for the
  // penalty on those that bring flow from the root.
  void set_first_potentials() {
    const BasisTree& tree = basis_.tree;
    Array<Sum>& potential = pivots_.potential;
    potential.resize(network_.nodes() + 1);
    potential[tree.root()] = static_cast<Sum>(solution_.potential[0]);
    for (Node node = tree.next(tree.root()); node != tree.root(); node = tree.next(node)) {
      const ArcEnd up = tree[node].up;
      if (up < 0) {
        potential[node] = static_cast<Sum>(solution_.potential[node]) -
                          (basis_.lacks_flow[node] != 0 ? static_cast<Sum>(big_m_.current) : 0);
      } else {
        const Cost cost = network_.cost[up >> 1];
        potential[node] =
            potential[tree[node].parent] + static_cast<Sum>(up % 2 == 0 ? cost : -cost);
      }
    }
  }

  // An arc points back if it has any flow, and gets an empty slot if it is marked as in the tree.
  [[nodiscard]] auto slot_maker() const {
    return [tail = network_.tail.data(), head = network_.head.data(), cost = network_.cost.data(),
            flow = solution_.flow.data()](Arc arc) -> typename Pivots<Price>::Slot {
      if (flow[arc] == 0) return {tail[arc], head[arc], static_cast<Sum>(cost[arc]), 2 * arc};
      if (flow[arc] == kInTree) return {};
      return {head[arc], tail[arc], static_cast<Sum>(-cost[arc]), 2 * arc + 1};
    };
  }
  // None of them is in the tree.
  void take(std::span<const Arc> list) {
    pivots_.lay_out(count_of(list), context_.team,
                    [list, slot_for = slot_maker()](int place) { return slot_for(list[place]); });
  }
  void take_first_arcs() {
    if (network_.arcs() / kShortlistArcsPerNode >= network_.nodes() && supply_ > 0)
      shortlist_.emplace(network_, solution_.flow, context_.team);
    choose_arcs();
  }

  // Returns whether the arcs that are now priced may hold one that should enter.
  bool choose_arcs() {
    if (shortlist_) {
      const bool may_gain = shortlist_->renew(basis_.tree, pivots_.potential);
      take(shortlist_->arcs());
      budget_.spend(Work{kWorkPerBid} * network_.arcs());
      return may_gain;
    }
    context_.team.for_each(network_.nodes(), [&](Node node) {
      if (const ArcEnd up = basis_.tree[node].up; up >= 0) solution_.flow[up >> 1] = kInTree;
    });
    pivots_.lay_out(network_.arcs(), context_.team, slot_maker());
    return true;
  }

  // Where flow has to go far, each list opens only the next stretch of the way.
  bool replace_shortlist() {
    if (++shortlists_ == kMostShortlists || share_left() > kMostUnshippedShare) {
      shortlist_.reset();
    }
    return choose_arcs();
  }

  // kNone at the optimum. If no listed arc has a negative reduced cost, it renews the shortlist,
  // and failing that raises M.
  int choose_entering_slot() {
    for (;;) {
      const auto entering = pivots_.price(budget_);
      if (entering.slot == kNone && shortlist_ && replace_shortlist()) continue;
      if (big_m_.is_prohibitive() || !entering.is_scarce) return entering.slot;
      raise_big_m();
    }
  }

  void raise_big_m() {
    const BasisTree& tree = basis_.tree;
    const auto fall = Sum{0} - static_cast<Sum>(big_m_.raise());
    for (Node top = tree.next(tree.root()); top != tree.root(); top = tree.next(tree[top].last)) {
      if (basis_.lacks_flow[top] != 0) tree.shift(top, fall, pivots_.potential.data());
    }
    budget_.spend(Work{kWorkPerRaisedNode} * network_.nodes());
  }

  // The last one, in the direction that costs no more.
  void pivot_on_superbasic() {
    const Arc arc = basis_.superbasic.back();
    basis_.superbasic.pop_back();
    const int slot = pivots_.slot_of(count_of(basis_.superbasic));
    const bool rises = pivots_.reduced_cost(slot) > 0;
    if (rises) pivots_.turn(slot);
    pivot(slot, rises ? solution_.flow[arc] : network_.capacity[arc] - solution_.flow[arc]);
    if (basis_.superbasic.empty()) take_first_arcs();
  }

  void pivot(int slot, Flow residual_back) {
    pivots_.fetch(basis_.tree, slot);
    const Flow capacity = network_.capacity[pivots_.way_in(slot) >> 1];
    const BasisTree::Exchange exchange =
        pivots_.pivot(basis_.tree, slot, capacity - residual_back, residual_back, budget_);
    if (exchange.full >= 0)
      solution_.flow[exchange.full >> 1] = exchange.full % 2 == 0 ? exchange.capacity : 0;
  }

  void write_tree_flows() {
    for (Node node = 0; node < network_.nodes(); ++node) {
      const TreeNode& above = basis_.tree[node];
      if (above.up < 0) continue;
      solution_.flow[above.up >> 1] = above.up % 2 == 0 ? above.residual_down : above.residual_up;
    }
  }

  // A balanced tree has no arc from the root left, since its residual_up would be zero. So the
  // prohibitive cost is gone from the potentials. Returns false if some had to be clamped.
  bool write_potentials() {
    const auto height = [&](Node node) -> Int128 {
      return static_cast<Price>(pivots_.potential[node] - pivots_.potential[basis_.tree.root()]);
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
      if (above.up < 0 && basis_.lacks_flow[node] == 0) total += above.residual_down;
    }
    return total;
  }

  Solution solution_;
  FirstBasis basis_;
  Pivots<Price> pivots_;
  BigM big_m_;
  double supply_;
  std::optional<Shortlist<Price>> shortlist_;
  int shortlists_ = 0;
};

}  // namespace

std::unique_ptr<FlowMethod> make_simplex(const Network& network, Solution start,
                                         const Context& context) {
  const auto ended = [&](Verdict verdict) {
    return std::make_unique<Ended>(network, context, verdict, std::move(start));
  };
  const bool is_cold = start.flow.empty() && start.potential.empty();
  if (is_cold) {
    const auto verdict = run_tiny_simplex(network, start, context.isa, context.statistics.pivots);
    if (verdict) return ended(*verdict);
  }
  start = completed(network, std::move(start), context.team);
  if (network.nodes() == 0) return ended(Verdict::kOptimal);
  std::optional<FirstBasis> basis =
      is_cold ? crash_basis(network, start.flow, context.team, context.monitor)
              : basis_from_guess(network, start, context.team, context.monitor);
  if (!basis) return ended(Verdict::kGaveUp);
  const BigM big_m = is_cold ? cold_big_m(network, context.team)
                             : warm_big_m(network, start.potential, context.team);
  const auto make = [&]<class Price>(Price /*type*/) -> std::unique_ptr<FlowMethod> {
    return std::make_unique<Simplex<Price>>(network, std::move(start), std::move(*basis), big_m,
                                            context);
  };
  if (big_m.prohibitive <= INT32_MAX / 2) return make(std::int32_t{});
  if (big_m.prohibitive <= INT64_MAX / 2) return make(std::int64_t{});
  return make(Int128{});
}

}  // namespace pdn

#include "methods/simplex/simplex.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <optional>
#include <utility>

#include "methods/maxflow/feasibility.hpp"
#include "methods/simplex/big_m.hpp"
#include "methods/simplex/pricing.hpp"
#include "methods/simplex/shortlist.hpp"
#include "methods/simplex/start.hpp"
#include "methods/simplex/tiny_simplex.hpp"
#include "network/problem.hpp"

namespace pdn {
namespace {

// The measured time of each step, in arcs priced.
constexpr int kWorkToStartAnArc = 30;
constexpr int kWorkPerPivot = 100;
constexpr int kWorkPerBid = 3;
constexpr int kWorkPerCycleNode = 6;
constexpr int kWorkPerShiftedNode = 2;
// The dearer the pivots, the more it pays to choose them well: a search prices this share of the
// usual work on the tree, on top of the least block. The optimum is flat.
constexpr double kPricingShare = 0.5;
// Shortlists pay from this density on, for so many renewals, and if the first ships all but this
// share of the supplies.
constexpr int kShortlistArcsPerNode = 80;
constexpr int kMostShortlists = 12;
constexpr double kMostUnshippedShare = 0.1;

// The usual work on the tree is an average over about this many pivots.
constexpr double kPivotsRemembered = 128;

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
        arcs_(network, solution_.flow, context.isa),
        potential_(network.nodes() + 1),
        big_m_(big_m),
        supply_(static_cast<double>(total_supply(network))) {
    set_first_potentials();
    if (network.arcs() / kShortlistArcsPerNode >= network.nodes() && supply_ > 0) {
      shortlist_.emplace(network, solution_.flow, context.team);
    }
    choose_arcs();
    budget_.spend(Work{kWorkToStartAnArc} * network.arcs());
  }

  [[nodiscard]] double share_left() const override {
    return static_cast<double>(unshipped()) / std::max(supply_, 1.0);
  }
  // A solve takes a pivot or more for each node, and pivots grow dearer as the trees merge.
  [[nodiscard]] Work work_after_shipping() const override {
    return static_cast<Work>(usual_tree_work_ * network_.nodes());
  }

 private:
  using Sum = Wrapping<Price>;
  // No vector holds 128-bit prices.
  static constexpr int kWorkPerPricedArc = sizeof(Price) > sizeof(Cost) ? 3 : 1;

  Verdict advance() override {
    for (; !budget_.is_spent(); ++context_.statistics.pivots) {
      if (!basis_.superbasic.empty()) {
        pivot_on_superbasic(basis_.superbasic.back());
        basis_.superbasic.pop_back();
      } else if (const int slot = choose_entering_slot(); slot != kNone) {
        pivot(slot, arcs_.arc_in(slot), 0);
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
    potential_[tree.root()] = static_cast<Sum>(solution_.potential[0]);
    for (Node node = tree.next(tree.root()); node != tree.root(); node = tree.next(node)) {
      const Arc arc = tree[node].arc;
      if (arc == kNone) {
        potential_[node] = static_cast<Sum>(solution_.potential[node]) -
                           (basis_.lacks_flow[node] != 0 ? static_cast<Sum>(big_m_.current) : 0);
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
      arcs_.take(shortlist_->arcs(), context_.team);
      budget_.spend(Work{kWorkPerBid} * network_.arcs());
    } else {
      arcs_.take_all(context_.team);
    }
    least_block_ = least_block(arcs_.slots(), network_.nodes());
    return may_gain;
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
      const Entering entering = price();
      if (entering.slot == kNone && shortlist_ && replace_shortlist()) continue;
      if (big_m_.is_prohibitive() || !entering.is_scarce) return entering.slot;
      raise_big_m();
    }
  }

  struct Entering {
    int slot;
    bool is_scarce;  // it took several blocks to find, if there is one at all
  };
  Entering price() {
    const double wanted = least_block_ + kPricingShare * usual_tree_work_;
    const int block = static_cast<int>(std::min<double>(wanted, arcs_.slots()));
    const PricingResult found = arcs_.find_entering(potential_, block);
    budget_.spend(Work{found.scanned} * kWorkPerPricedArc);
    return {found.slot, found.slot == kNone || found.scanned / 2 > block + kPricingLanes};
  }

  void raise_big_m() {
    const BasisTree& tree = basis_.tree;
    const auto fall = Sum{0} - static_cast<Sum>(big_m_.raise());
    for (Node top = tree.next(tree.root()); top != tree.root(); top = tree.next(tree[top].last)) {
      if (basis_.lacks_flow[top] != 0) tree.shift(top, fall, potential_.data());
    }
    budget_.spend(Work{kWorkPerShiftedNode} * network_.nodes());
  }

  void pivot_on_superbasic(Arc arc) {
    const int slot = arcs_.slot_of(arc);
    const Flow flow = solution_.flow[arc];
    arcs_.point_to(slot, network_.head[arc]);
    const bool rises = static_cast<Price>(arcs_.reduced_cost(slot, potential_)) < 0;
    if (!rises) arcs_.point_to(slot, network_.tail[arc]);
    pivot(slot, arc, rises ? flow : network_.capacity[arc] - flow);
  }

  void pivot(int slot, Arc arc, Flow residual_back) {
    const Node from = arcs_.from(slot);
    const Sum reduced_cost = arcs_.reduced_cost(slot, potential_);
    const BasisTree::Exchange exchange = basis_.tree.pivot(
        {arc, from, arcs_.to(slot), network_.capacity[arc] - residual_back, residual_back});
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
    assert(exchange.moved == kNone || arcs_.reduced_cost(slot, potential_) == 0);
    budget_.spend(kWorkPerPivot + tree_work);
    usual_tree_work_ += (static_cast<double>(tree_work) - usual_tree_work_) / kPivotsRemembered;
  }

  void write_tree_flows() {
    for (Node node = 0; node < network_.nodes(); ++node) {
      const TreeNode& above = basis_.tree[node];
      if (above.arc == kNone) continue;
      solution_.flow[above.arc] =
          network_.tail[above.arc] == node ? above.residual_down : above.residual_up;
    }
  }

  // A balanced tree has no arc from the root left, since its residual_up would be zero. So the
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
      if (above.arc == kNone && basis_.lacks_flow[node] == 0) total += above.residual_down;
    }
    return total;
  }

  Solution solution_;
  FirstBasis basis_;
  PricedArcs<Price> arcs_;
  Array<Sum> potential_;
  BigM big_m_;
  double supply_;
  double usual_tree_work_ = 0;
  std::optional<Shortlist<Price>> shortlist_;
  int shortlists_ = 0;
  double least_block_ = 0;
};

}  // namespace

// The root of the arcs is the usual choice. On a large sparse network pivots far apart do not
// compete, so the best of the arcs of a few dozen nodes is as good.
double least_block(double arcs, double nodes) {
  constexpr double kFewArcs = 150;
  constexpr double kFewNodes = 20;
  return std::min(std::sqrt(arcs) / 2, kFewArcs + kFewNodes * arcs / nodes);
}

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
      is_cold ? crash_basis(network, start.flow, context.monitor)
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

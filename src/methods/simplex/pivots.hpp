#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>

#include "methods/simplex/pricing_kernels.hpp"
#include "methods/simplex/tree.hpp"
#include "support/budget.hpp"
#include "support/team.hpp"

namespace pdn {

// The arcs that a pivot prices when the work on the tree is slight. The root of the arcs is the
// usual choice. On a large sparse network pivots far apart do not compete, so the best of the arcs
// of a few dozen nodes is as good.
inline double least_block(double arcs, double nodes) {
  constexpr double kFewArcs = 150;
  constexpr double kFewNodes = 20;
  return std::min(std::sqrt(arcs) / 2, kFewArcs + kFewNodes * arcs / nodes);
}

// Pricing and pivoting, for networks and for the windows of column generation. Price is an integer
// type that holds every reduced cost.
//
// Each arc outside the tree has a slot, in which it points the way that its flow can change. So a
// negative reduced cost is all there is to look for. An arc that leaves the tree takes the slot of
// the one that enters, which is in the cache. An empty slot holds a loop of no cost.
template <class Price>
class Pivots {
 public:
  using Sum = Wrapping<Price>;
  struct Slot {
    Node from = 0;
    Node to = 0;
    Sum cost = 0;
    ArcEnd way = kNone;
  };
  struct Entering {
    int slot;        // kNone if no reduced cost is negative
    bool is_scarce;  // it took several blocks to find, if there is one at all
  };

  explicit Pivots(Isa isa)
      : search_(dispatch(isa, []<Isa kIsa>() { return &find_entering_slot<kIsa, Price>; })) {}

  // Takes arc_at(place) for each place up to `count`. Neighbouring arcs tend to compete for the
  // same pivot, so they are dealt out to slots far apart: the places fill a table column by column,
  // and the slots number it row by row.
  template <class ArcAt>
  void lay_out(int count, Team& team, const ArcAt& arc_at) {
    // Odd, so as not to fall in step with a regular degree.
    rows_ = static_cast<int>(std::sqrt(count) / 4) | 1;
    columns_ = (count / (rows_ * kPricingLanes) + 1) * kPricingLanes;
    const std::size_t size = static_cast<std::size_t>(rows_) * columns_;
    from_.resize(size);
    to_.resize(size);
    cost_.resize(size);
    way_.resize(size);
    candidates_ = {};
    cursor_ = 0;
    least_block_ = least_block(slots(), count_of(potential));
    // A few columns at a time, so that what is written stays in the cache, and each from top to
    // bottom, so that the processor foresees what is read.
    team.for_each(columns_ / kPricingLanes, [count, arc_at, rows = rows_, columns = columns_,
                                             from = from_.data(), to = to_.data(),
                                             cost = cost_.data(), way = way_.data()](int band) {
      for (int column = band * kPricingLanes; column < (band + 1) * kPricingLanes; ++column) {
        for (int place = column * rows, slot = column; place < (column + 1) * rows;
             ++place, slot += columns) {
          const Slot arc = place < count ? arc_at(place) : Slot{};
          from[slot] = arc.from;
          to[slot] = arc.to;
          cost[slot] = arc.cost;
          way[slot] = arc.way;
        }
      }
    });
  }

  // It holds that arc until its first pivot.
  [[nodiscard]] int slot_of(int place) const { return place % rows_ * columns_ + place / rows_; }
  [[nodiscard]] ArcEnd way_in(int slot) const { return way_[slot]; }
  [[nodiscard]] Price reduced_cost(int slot) const {
    return static_cast<Price>(cost_[slot] - potential[from_[slot]] + potential[to_[slot]]);
  }
  // For a pivot, on average of late.
  [[nodiscard]] double usual_tree_work() const { return usual_tree_work_; }

  void empty(int slot) { set(slot, {}); }
  void turn(int slot) { set(slot, {to_[slot], from_[slot], Sum{0} - cost_[slot], way_[slot] ^ 1}); }

  Entering price(Budget& budget) {
    const double wanted = least_block_ + kPricingShare * usual_tree_work_;
    const int lanes = static_cast<int>(std::min<double>(wanted, slots() - 1)) / kPricingLanes + 1;
    const int block = lanes * kPricingLanes;
    const PricingView<Price> view{from_.data(),     to_.data(), cost_.data(),
                                  potential.data(), slots(),    candidates_.data()};
    const auto [slot, scanned] = search_(view, cursor_, block);
    budget.spend(Work{scanned} * kWorkPerPricedArc);
    return {slot, slot == kNone || scanned > 2 * block};
  }

  // Starts to load what the pivot will read, so that its cache misses overlap.
  [[gnu::always_inline]] void fetch(const BasisTree& tree, int slot) const {
    __builtin_prefetch(&way_[slot]);
    tree.fetch(from_[slot]);
    tree.fetch(to_[slot]);
    tree.fetch(tree[from_[slot]].parent);
    tree.fetch(tree[to_[slot]].parent);
  }

  // The arc can take `residual` more, and give back `residual_back`. The slot then holds the arc
  // that has left, unless that is artificial.
  BasisTree::Exchange pivot(BasisTree& tree, int slot, Flow residual, Flow residual_back,
                            Budget& budget) {
    const Node from = from_[slot];
    const auto reduced = static_cast<Sum>(reduced_cost(slot));
    const BasisTree::Exchange exchange =
        tree.pivot({way_[slot], from, to_[slot], residual, residual_back});
    Work tree_work = Work{kWorkPerCycleNode} * exchange.cycle_length;
    if (exchange.moved == kNone) {
      turn(slot);
    } else {
      const Sum cost = potential[exchange.full_to] - potential[exchange.full_from];
      set(slot, exchange.full < 0
                    ? Slot{}
                    : Slot{exchange.full_to, exchange.full_from, cost, exchange.full ^ 1});
      const Sum rise = exchange.moved == from ? reduced : Sum{0} - reduced;
      tree_work += Work{kWorkPerShiftedNode} * tree.shift(exchange.moved, rise, potential.data());
    }
    assert(reduced_cost(slot) >= 0);
    budget.spend(kWorkPerPivot + tree_work);
    usual_tree_work_ += (static_cast<double>(tree_work) - usual_tree_work_) / kPivotsRemembered;
    return exchange;
  }

  Array<Sum> potential;

 private:
  // The measured time of each step. No vector holds 128-bit prices.
  static constexpr int kWorkPerPricedArc = sizeof(Price) > sizeof(Cost) ? 3 : 1;
  static constexpr int kWorkPerPivot = 100;
  static constexpr int kWorkPerCycleNode = 6;
  static constexpr int kWorkPerShiftedNode = 2;
  // The dearer the pivots, the more it pays to choose them well: a search prices this share of the
  // usual work on the tree, on top of the least block. The optimum is flat.
  static constexpr double kPricingShare = 0.5;
  static constexpr double kPivotsRemembered = 128;

  [[nodiscard]] int slots() const { return count_of(from_); }
  void set(int slot, const Slot& arc) {
    from_[slot] = arc.from;
    to_[slot] = arc.to;
    cost_[slot] = arc.cost;
    way_[slot] = arc.way;
  }

  int rows_ = 1;
  int columns_ = 0;
  Array<Node> from_;
  Array<Node> to_;
  Array<Sum> cost_;
  Array<ArcEnd> way_;
  PricingResult (*search_)(const PricingView<Price>&, int&, int);
  std::array<std::int32_t, kPricingLanes> candidates_{};
  int cursor_ = 0;
  double least_block_ = 0;
  double usual_tree_work_ = 0;
};

}  // namespace pdn

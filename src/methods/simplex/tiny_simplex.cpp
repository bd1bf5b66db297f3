#include "methods/simplex/tiny_simplex.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "methods/simplex/start.hpp"
#include "methods/simplex/tiny_kernels.hpp"

namespace pdn {
namespace {

using NodeSet = std::uint64_t;
constexpr Node kRoot = kMostTinyNodes;

NodeSet set_of(Node node) { return NodeSet{1} << node; }

// The tree is strongly feasible, and its artificial arcs are those of the general simplex.
class TinySimplex {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): only what the network needs is written
  TinySimplex(const Network& network, Solution& solution, std::int32_t prohibitive)
      : network_(network), solution_(solution) {
    solution.flow.assign(network.arcs(), 0);
    solution.potential.resize(network.nodes());
    for (Node node = 0; node < network.nodes(); ++node) {
      const Flow supply = network.supply[node];
      const Flow residual_up = supply < 0 ? -supply : kArtificialCapacity - supply;
      tree_[node] = {residual_up, kArtificialCapacity - residual_up, set_of(node), kRoot, kNone};
      moved_ |= supply < 0 ? set_of(node) : 0;
    }
    tree_[kRoot].below = ~NodeSet{0};
    rise_ = -prohibitive;
    const Arc arcs = network.arcs();
    for (auto* spare : {arcs_.from[0], arcs_.from[1], arcs_.to[0], arcs_.to[1]}) {
      std::fill_n(spare + (arcs - 1) / kTinyLanes * kTinyLanes, kTinyLanes, 0);
    }
    std::fill_n(arcs_.reduced_cost + (arcs - 1) / kTinyLanes * kTinyLanes, kTinyLanes, 0);
    for (Arc arc = 0; arc < arcs; ++arc) {
      point(arc, network.tail[arc], network.head[arc]);
      arcs_.reduced_cost[arc] = static_cast<std::int32_t>(network.cost[arc]);
    }
  }

  Verdict run(Isa isa, std::int64_t& pivots) {
    const auto price = dispatch(isa, []<Isa kIsa>() { return &raise_and_price<kIsa>; });
    for (Arc arc = 0; (arc = price(arcs_, network_.arcs(), moved_, rise_)) != kNone; ++pivots) {
      pivot(arc);
    }
    return write_solution() ? Verdict::kOptimal : Verdict::kInfeasible;
  }

 private:
  struct Branch {
    Flow residual_up;
    Flow residual_down;
    NodeSet below;  // with the node itself
    Node parent;
    Arc arc;
  };

  void point(Arc arc, Node from, Node to) {
    for (const int half : {0, 1}) {
      arcs_.from[half][arc] = static_cast<std::uint32_t>(set_of(from) >> (32 * half));
      arcs_.to[half][arc] = static_cast<std::uint32_t>(set_of(to) >> (32 * half));
    }
  }

  // Puts an arc outside the tree at the bound where no more can leave `end`.
  void fill_from(Arc arc, Node end) {
    const bool is_full = end == network_.tail[arc];
    solution_.flow[arc] = is_full ? network_.capacity[arc] : 0;
    point(arc, is_full ? network_.head[arc] : network_.tail[arc], end);
  }

  // Flow runs from the apex down to `from`, over the arc, and up from `to`. Of the arcs that block
  // it, the last in that order leaves.
  void pivot(Arc arc) {
    const bool is_full = solution_.flow[arc] > 0;
    const Node from = is_full ? network_.head[arc] : network_.tail[arc];
    const Node to = is_full ? network_.tail[arc] : network_.head[arc];
    const Flow capacity = network_.capacity[arc];
    Flow amount = capacity;
    Node cut = kNone;
    Node apex = from;
    for (; (tree_[apex].below & set_of(to)) == 0; apex = tree_[apex].parent) {
      cut = tree_[apex].residual_down < amount ? apex : cut;
      amount = std::min(amount, tree_[apex].residual_down);
    }
    for (Node node = to; node != apex; node = tree_[node].parent) {
      cut = tree_[node].residual_up <= amount ? node : cut;
      amount = std::min(amount, tree_[node].residual_up);
    }
    moved_ = cut == kNone ? 0 : tree_[cut].below;
    push_up(from, apex, -amount);
    push_up(to, apex, amount);
    if (cut == kNone) {
      arcs_.reduced_cost[arc] *= -1;
      return fill_from(arc, from);
    }
    const bool moves_from = (moved_ & set_of(from)) != 0;
    rise_ = moves_from ? arcs_.reduced_cost[arc] : -arcs_.reduced_cost[arc];
    if (tree_[cut].arc != kNone) fill_from(tree_[cut].arc, moves_from ? tree_[cut].parent : cut);
    if (moves_from) {
      turn_stem(from, cut, {capacity - amount, amount, moved_, to, arc});
    } else {
      turn_stem(to, cut, {amount, capacity - amount, moved_, from, arc});
    }
  }

  // Also takes the moved nodes out of each set that has them, and adds them to the others. On the
  // stem that leaves just the set which the next node needs once the stem is upside down.
  void push_up(Node node, Node apex, Flow amount) {
    for (; node != apex; node = tree_[node].parent) {
      tree_[node].residual_up -= amount;
      tree_[node].residual_down += amount;
      tree_[node].below ^= moved_;
    }
  }

  void turn_stem(Node node, Node cut, Branch top) {
    for (;;) {
      const Branch old = std::exchange(tree_[node], top);
      if (node == cut) return;
      top = {old.residual_down, old.residual_up, old.below, node, old.arc};
      node = old.parent;
    }
  }

  // False if flow is left on an artificial arc.
  bool write_solution() {
    bool is_balanced = true;
    std::fill(solution_.potential.begin(), solution_.potential.end(), 0);
    for (Node node = 0; node < network_.nodes(); ++node) {
      const Branch& branch = tree_[node];
      if (branch.arc == kNone) {
        is_balanced &= branch.residual_down == 0;
        continue;
      }
      const bool points_up = network_.tail[branch.arc] == node;
      solution_.flow[branch.arc] = points_up ? branch.residual_down : branch.residual_up;
      const Cost rise = points_up ? network_.cost[branch.arc] : -network_.cost[branch.arc];
      for (NodeSet left = branch.below; left != 0; left &= left - 1) {
        solution_.potential[std::countr_zero(left)] += rise;
      }
    }
    return is_balanced;
  }

  TinyArcs arcs_;
  std::array<Branch, kMostTinyNodes + 1> tree_;
  const Network& network_;
  Solution& solution_;
  // The change of potentials that the reduced costs have yet to follow.
  NodeSet moved_ = 0;
  std::int32_t rise_ = 0;
};

}  // namespace

std::optional<Verdict> run_tiny_simplex(const Network& network, Solution& solution, Isa isa,
                                        std::int64_t& pivots) {
  if (network.nodes() > kMostTinyNodes || network.arcs() > kMostTinyArcs || network.arcs() == 0) {
    return std::nullopt;
  }
  // An upper bound on the magnitudes, by a loop that needs no 64-bit comparison.
  Cost dearest = 0;
  for (const Cost cost : network.cost) dearest |= cost ^ (cost >> 63);
  const Int128 prohibitive = Int128{dearest + 1} * network.nodes() + 1;
  if (prohibitive > INT32_MAX / 2 || !fits_artificial_arcs(network.supply)) return std::nullopt;
  TinySimplex simplex(network, solution, static_cast<std::int32_t>(prohibitive));
  return simplex.run(isa, pivots);
}

}  // namespace pdn

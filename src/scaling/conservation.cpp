#include "scaling/conservation.hpp"

#include <algorithm>
#include <cfloat>
#include <utility>

#include "scaling/report.hpp"
#include "support/disjoint_sets.hpp"
#include "support/radix_sort.hpp"

namespace pdn {

Conservation::Conservation(const Circulation& circulation, const Amounts& amounts, const Job& job)
    : circulation_(circulation),
      amounts_(amounts),
      monitor_(job.monitor),
      digits_share_(share_of_digits(job.settings.digits)),
      last_place_(amounts.last_place()) {
  if (amounts.balancing_share() == 0) return;
  const Column& supply = circulation.network().supply;
  const int sign = amounts.imbalance().sign();
  for (Node node = 0; node < supply.size(); ++node) {
    const double taken = sign * supply.estimate(node) * amounts.balancing_share();
    if (!(taken > 0)) continue;
    // Later digits would not show in a double of the supply.
    const int decimals = std::min(kWordDigits - 1 - order_of(supply[node]), -last_place_);
    give_way(node, {-sign * to_units(decimal_of(taken), decimals).value_or(0), -decimals});
  }
}

void Conservation::add_excess(Node node, const BigDecimal& amount) {
  if (node != circulation_.sink_hub()) nodes_[node].excess += amount;
}

void Conservation::sum_up(const ExactFlow& flow) {
  nodes_.assign(circulation_.nodes(), NodeState{});
  total_computed_ = 0;
  for (Arc arc = 0; arc < circulation_.arcs(); ++arc) {
    const double size = std::abs(flow.estimate(arc));
    if (size == 0) continue;
    monitor_.tick(kDecimalWork);
    const BigDecimal amount = flow[arc];
    const Node tail = circulation_.tail(arc);
    const Node head = circulation_.head(arc);
    if (tail != circulation_.sink_hub()) nodes_[tail].excess -= amount;
    add_excess(head, amount);
    if (!flow.is_at_bound(arc) || tail == head) continue;
    // The imbalance of all supplies shows how much noise each of them has.
    if (arc < circulation_.own_nodes()) nodes_[head].noise += amounts_.balancing_share() * size;
    if (!amounts_.is_computed(amount.truncated())) continue;
    total_computed_ += size;
    for (const Node end : {tail, head}) {
      if (end >= circulation_.own_nodes()) continue;
      nodes_[end].computed += size;
      nodes_[end].noise += amounts_.noise_share() * size;
    }
  }
  for (Node node = 0; node < count_of(change_); ++node) add_excess(node, change_[node]);
}

void Conservation::restore(ExactFlow& flow, const std::function<bool(Arc)>& may_change,
                           bool drops_noise) {
  sum_up(flow);
  Array<Arc> arcs;
  for (Arc arc = 0; arc < circulation_.arcs(); ++arc) {
    if (flow.is_between_bounds(arc) && may_change(arc)) arcs.push_back(arc);
  }
  // The flattest arcs come first, as their marginal costs change least.
  if (!circulation_.network().is_linear()) {
    Array<Arc> scratch;
    sort_heaviest_first(arcs, scratch, Precision::kOctave, [&](Arc arc) {
      const double q = circulation_.estimate_q(arc);
      return q > 0 ? static_cast<float>(std::clamp(1 / q, 0x1p-120, 0x1p120)) : FLT_MAX;
    });
  }
  // An arc that reaches a bound splits its tree, and each part then needs a root of its own.
  constexpr int kMostPasses = 4;
  for (int pass = 0; pass < kMostPasses && !route(flow, arcs, drops_noise && pass == 0); ++pass) {
  }
  for (NodeState& node : nodes_) {
    if (node.noise < 0) node.excess = {};
  }
}

// Returns whether the forest has stayed whole.
bool Conservation::route(ExactFlow& flow, Array<Arc>& arcs, bool drops_noise) {
  struct Subtree {
    Arc arcs = 0;  // the XOR of those that are left at the node, which at a leaf is the only one
    int degree = 0;
    double noise = 0;
    double computed = 0;
  };
  const Node nodes = circulation_.nodes();
  Array<Subtree> subtrees(nodes);
  DisjointSets trees(nodes);
  std::erase_if(arcs, [&](Arc arc) { return !flow.is_between_bounds(arc); });
  for (const Arc arc : arcs) {
    if (!trees.join(circulation_.tail(arc), circulation_.head(arc))) continue;
    for (const Node end : {circulation_.tail(arc), circulation_.head(arc)}) {
      subtrees[end].arcs ^= arc;
      ++subtrees[end].degree;
    }
  }
  // The root is the sink hub, or else the node that can best take the noise.
  Array<Node> root(nodes, kNone);
  for (Node node = 0; node < nodes; ++node) {
    NodeState& own = nodes_[node];
    subtrees[node].noise = own.noise = std::abs(own.noise);
    subtrees[node].computed = own.computed;
    Node& best = root[trees.find(node)];
    if (best == kNone || own.noise > nodes_[best].noise) best = node;
  }
  root[trees.find(circulation_.sink_hub())] = circulation_.sink_hub();
  for (const Node node : root) {
    if (node != kNone) subtrees[node].degree += nodes;
  }

  total_excess_ = total_noise_ = {};
  is_excess_negligible_ = true;
  bool is_whole = true;
  for (Node first = 0; first < nodes; ++first) {
    for (Node leaf = first; subtrees[leaf].degree == 1;) {
      monitor_.tick(kDecimalWork);
      Subtree& below = subtrees[leaf];
      const Arc arc = below.arcs;
      const bool is_tail = circulation_.tail(arc) == leaf;
      const Node parent = is_tail ? circulation_.head(arc) : circulation_.tail(arc);
      BigDecimal& excess = nodes_[leaf].excess;
      const BigDecimal before = flow[arc];
      if (flow.set(arc, is_tail ? before + excess : before - excess,
                   drops_noise ? below.noise : 0)) {
        add_excess(parent, std::exchange(excess, {}));
        subtrees[parent].noise += below.noise;
        subtrees[parent].computed += below.computed;
      } else {
        const BigDecimal shipped = is_tail ? flow[arc] - before : before - flow[arc];
        add_excess(parent, shipped);
        excess -= shipped;
        is_whole = is_whole && excess.sign() == 0;
        judge_root(leaf, below.noise, below.computed);
      }
      below.degree = 0;
      subtrees[parent].arcs ^= arc;
      --subtrees[parent].degree;
      leaf = parent;
    }
  }
  for (const Node node : root) {
    if (node != kNone) judge_root(node, subtrees[node].noise, subtrees[node].computed);
  }
  return is_whole;
}

// An imbalance that is only noise is marked by the sign of the node's own noise.
void Conservation::judge_root(Node root, double noise, double computed) {
  NodeState& node = nodes_[root];
  if (node.excess.sign() == 0) return;
  const BigDecimal size = node.excess.magnitude();
  if (size.estimate() <= noise) {
    total_noise_ += size;
    node.noise = -std::max(node.noise, DBL_MIN);
    return;
  }
  total_excess_ += size;
  const double most = computed > 0 ? std::max(digits_share_ * computed, amounts_.tail_size()) : 0;
  is_excess_negligible_ = is_excess_negligible_ && size.estimate() <= most;
}

BigDecimal Conservation::flow_error() const {
  BigDecimal error = total_excess_ + total_noise_;
  for (const BigDecimal& change : change_) error += change.magnitude();
  if (total_computed_ > 0) error += bound_of(DBL_EPSILON * total_computed_ + DBL_TRUE_MIN);
  return error;
}

double Conservation::give(Node node, int side, const ExactFlow& flow) const {
  double most = amounts_.give_share() * nodes_[node].computed;
  if (flow.is_at_bound(node)) most += amounts_.give_of_supply(flow[node].truncated());
  return std::clamp(most - (change_.empty() ? 0 : side * change_[node].estimate()), 0., DBL_MAX);
}

void Conservation::give_way(Node node, const Decimal& amount) {
  change_.resize(circulation_.own_nodes());
  change_[node] += amount;
}

}  // namespace pdn

#include "presolve/reduction.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <functional>
#include <utility>

#include "network/problem.hpp"
#include "network/select_arcs.hpp"

namespace pdn {
namespace {

// A reduction must promise to remove this share of the nodes and arcs together, to repay its time.
constexpr double kLeastGain = 0.02;
// A forced node is expected to force others, up to this many times its own arcs.
constexpr int kCascade = 8;
// Of a node in series: enough for two-way roads whose costs have a few pieces.
constexpr int kMostSeriesDegree = 16;

// A node's arcs in one direction.
struct Bundle {
  Flow capacity;
  int arcs;
  // One bit for each neighbour, by a hash. Bits stay when arcs go.
  std::uint32_t neighbours;
};
constexpr int kOut = 0;
constexpr int kIn = 1;
using Bundles = std::array<Array<Bundle>, 2>;

std::uint32_t bit_of(Node node) {
  return 1U << (static_cast<std::uint32_t>(node) * 0x9e3779b1 >> 27);
}

// Whether no sum of costs along a path, or of capacities and supplies, can leave its range.
bool has_modest_numbers(const Network& network, Team& team) {
  const auto largest = [&](const Array<std::int64_t>& values) {
    const auto bound = [data = values.data()](Range range) {
      std::int64_t bits = 0;
      for (int i = range.begin; i < range.end; ++i) bits |= data[i] ^ (data[i] >> 63);
      return bits;
    };
    return Int128{team.reduce(count_of(values), bound, std::bit_or())} + 1;
  };
  return largest(network.cost) * network.nodes() < kMaxCost / 2 &&
         largest(network.capacity) * network.arcs() < kMaxFlow / 4 &&
         largest(network.supply) * network.nodes() < kMaxFlow / 4;
}

// Unless the numbers are modest, a sum of capacities may wrap around.
Flow wrapped_sum(Flow left, Flow right) {
  return static_cast<Flow>(static_cast<std::uint64_t>(left) + static_cast<std::uint64_t>(right));
}

Bundles bundles_of(const Network& network, Team& team) {
  Bundles bundles;
  const auto add_up = [&](int way) {
    bundles[way].assign(network.nodes(), Bundle{});
    Bundle* at = bundles[way].data();
    const Node* own = (way == kOut ? network.tail : network.head).data();
    const Node* other = (way == kOut ? network.head : network.tail).data();
    const Flow* capacity = network.capacity.data();
    for (Arc arc = 0, arcs = network.arcs(); arc < arcs; ++arc) {
      Bundle& bundle = at[own[arc]];
      bundle = {wrapped_sum(bundle.capacity, capacity[arc]), bundle.arcs + 1,
                bundle.neighbours | bit_of(other[arc])};
    }
  };
  team.run([&](int part) {
    if (part == 0) add_up(kOut);
    if (part == team.parts() - 1) add_up(kIn);
  });
  return bundles;
}

}  // namespace

// The network while it shrinks. Each node has a linked list of its arcs' ends, in which arcs that
// have gone stay until the node itself goes.
class Eliminator {
 public:
  using Rule = Reduction::Rule;
  using Incident = Reduction::Incident;

  Eliminator(Network& network, Reduction& reduction, std::span<const Cost> last_cost, Team& team)
      : network_(network),
        reduction_(reduction),
        team_(team),
        last_cost_(last_cost),
        takes_all_rules_(last_cost.empty()),
        bundles_(bundles_of(network, team)),
        supply_(network.supply),
        path_cost_(takes_all_rules_ ? 0 : network.nodes(), 0) {}

  // Returns whether it has changed the network.
  bool run() {
    // A source or sink gives its neighbours supplies, which can change the form of all their arcs.
    const int reach = std::max(kCascade, network_.arcs() / std::max(network_.nodes(), 1));
    std::int64_t prospect = 0;
    const auto has_true_sums = [&] {
      return !takes_all_rules_ || has_modest_numbers(network_, team_);
    };
    for (Node node = 0; node < network_.nodes(); ++node) {
      if (is_overloaded(node)) return has_true_sums() && give_up_at(node);
      if (!may_go(node)) continue;
      queue_.push_back(node);
      const bool is_forced = slack(node, kOut) == 0 || slack(node, kIn) == 0;
      prospect +=
          2 + (is_forced ? std::int64_t{supply_[node] != 0 ? reach : kCascade} * degree(node)
               : may_be_leaf(node) ? degree(node)
                                   : 0);
    }
    const double least_gain = kLeastGain * (network_.nodes() + network_.arcs());
    if (static_cast<double>(prospect) < least_gain || !has_true_sums()) return false;
    link_arcs();
    for (int next = 0; next < count_of(queue_); ++next) {
      const Node node = queue_[next];
      if (state_[node] == kGone) continue;
      state_[node] = kIdle;
      if (is_overloaded(node)) return give_up_at(node);
      eliminate(node);
    }
    close_gaps();
    return true;
  }

 private:
  enum State : std::uint8_t { kIdle, kQueued, kGone };
  struct LiveArc {
    Node& tail;
    Node& head;
    Cost& cost;
    Flow& capacity;  // 0 once it has gone

    [[nodiscard]] Node& node(int end) const { return end == kOut ? tail : head; }
  };

  // The pieces are numbered after the network's own arcs.
  LiveArc arc_at(Arc arc) {
    Network& home = arc < reduction_.arcs_ ? network_ : pieces_;
    const Arc place = arc < reduction_.arcs_ ? arc : arc - reduction_.arcs_;
    return {home.tail[place], home.head[place], home.cost[place], home.capacity[place]};
  }
  [[nodiscard]] Arc all_arcs() const { return reduction_.arcs_ + pieces_.arcs(); }
  [[nodiscard]] int degree(Node node) const {
    return bundles_[kOut][node].arcs + bundles_[kIn][node].arcs;
  }
  // By how much the arcs out exceed the supply, or the arcs in the demand. A sum that may have
  // wrapped around says only whether that may be zero.
  [[nodiscard]] Flow slack(Node node, int way) const {
    const Flow own = way == kOut ? supply_[node] : -supply_[node];
    const Flow capacity = bundles_[way][node].capacity;
    return takes_all_rules_ ? wrapped_sum(capacity, -own) : Flow{capacity != own};
  }
  [[nodiscard]] bool is_overloaded(Node node) const {
    return slack(node, kOut) < 0 || slack(node, kIn) < 0;
  }
  // A single arc carries from its own capacity less its slack, up to the slack of the other way.
  [[nodiscard]] bool has_implied_arc(Node node, int way) const {
    const Bundle& bundle = bundles_[way][node];
    return bundle.arcs == 1 && slack(node, way) <= bundle.capacity &&
           slack(node, 1 - way) <= bundle.capacity;
  }
  // A guess, up to three.
  [[nodiscard]] int neighbours(Node node) const {
    std::uint32_t bits = bundles_[kOut][node].neighbours | bundles_[kIn][node].neighbours;
    int count = 0;
    for (; bits != 0 && count < 3; ++count) bits &= bits - 1;
    return count;
  }
  [[nodiscard]] bool may_be_leaf(Node node) const { return neighbours(node) <= 1; }
  [[nodiscard]] bool may_be_in_series(Node node) const {
    return degree(node) <= 2 || (degree(node) <= kMostSeriesDegree && neighbours(node) <= 2);
  }
  [[nodiscard]] bool may_go(Node node) const {
    if (slack(node, kOut) <= 0 || slack(node, kIn) <= 0) return true;
    return takes_all_rules_ && (has_implied_arc(node, kOut) || has_implied_arc(node, kIn) ||
                                may_be_leaf(node) || may_be_in_series(node));
  }

  // The reduced network becomes a supply and a demand with no arc: as infeasible as the original.
  bool give_up_at(Node node) {
    const bool has_surplus = slack(node, kOut) < 0;
    network_ = {{}, {}, {}, {}, {1, -1}};
    reduction_.overloaded_ = node;
    reduction_.has_surplus_ = has_surplus;
    return true;
  }

  void link_arcs() {
    state_.assign(network_.nodes(), kIdle);
    for (const Node node : queue_) state_[node] = kQueued;
    // Space that is never written costs nothing, and growing would copy.
    next_.reserve(4 * network_.tail.size());
    next_.resize(2 * network_.tail.size());
    reduction_.steps_.reserve(network_.nodes());
    reduction_.incidents_.reserve(2 * network_.tail.size());
    reduction_.piece_leads_to_first_.reserve(network_.arcs());
    queue_.reserve(2 * network_.supply.size());
    first_.assign(network_.nodes(), kNone);
    for (Arc arc = 0; arc < network_.arcs(); ++arc) {
      link(arc, kOut, network_.tail[arc]);
      link(arc, kIn, network_.head[arc]);
    }
  }
  void link(Arc arc, int end, Node node) {
    next_[2 * arc + end] = std::exchange(first_[node], 2 * arc + end);
  }

  // Adds the arc to the bundles at its ends, or takes it out.
  void count(const LiveArc& arc, int change) {
    for (const int end : {kOut, kIn}) {
      Bundle& bundle = bundles_[end][arc.node(end)];
      bundle.capacity = wrapped_sum(bundle.capacity, change * arc.capacity);
      bundle.arcs += change;
      bundle.neighbours |= bit_of(arc.node(1 - end));
    }
  }
  void remove(Arc arc) {
    const LiveArc live = arc_at(arc);
    count(live, -1);
    live.capacity = 0;
  }
  // The neighbour takes over what the arc would have brought it.
  void fix(const Incident& arc, Flow flow) {
    supply_[arc.neighbour] += arc.leaves ? flow : -flow;
    reduction_.cost_offset_ += static_cast<double>(flow) * static_cast<double>(arc.cost);
    remove(arc.arc);
  }
  // Small nodes get a look in any case, since their bits of neighbours may be out of date.
  void look_again(Node node) {
    if (state_[node] != kIdle || (degree(node) > 4 && !may_go(node))) return;
    state_[node] = kQueued;
    queue_.push_back(node);
  }

  // Appends the node's arcs to the record, and drops those that have gone from its list.
  std::span<Incident> record_arcs(Node node) {
    Array<Incident>& incidents = reduction_.incidents_;
    const std::size_t begin = incidents.size();
    for (int* end = &first_[node]; *end != kNone;) {
      const int way = *end & 1;
      const LiveArc arc = arc_at(*end >> 1);
      if (arc.capacity == 0) {
        *end = next_[*end];
        continue;
      }
      incidents.push_back({*end >> 1, arc.node(1 - way), arc.cost, arc.capacity, way == kOut});
      end = &next_[*end];
    }
    return std::span(incidents).subspan(begin);
  }
  void forget(std::span<const Incident> arcs) {
    reduction_.incidents_.resize(reduction_.incidents_.size() - arcs.size());
  }
  void finish_step(Rule rule, Node node, std::span<const Incident> arcs, Range pieces, Flow base) {
    const int end = count_of(reduction_.incidents_);
    reduction_.steps_.push_back(
        {rule, node, supply_[node], {end - count_of(arcs), end}, pieces, base});
    state_[node] = kGone;
    for (const Incident& arc : arcs) look_again(arc.neighbour);
  }

  void eliminate(Node node) {
    // The record and the new arcs must stay within 32-bit numbers.
    if (count_of(reduction_.incidents_) > kMaxArcs - degree(node) ||
        all_arcs() > kMaxArcs - kMostSeriesDegree) {
      return;
    }
    if (!takes_all_rules_ && path_cost_[node] > kMaxCost) return;
    if (slack(node, kOut) == 0 || slack(node, kIn) == 0) return force(node);
    if (!takes_all_rules_) return;
    if ((degree(node) <= kMostSeriesDegree || may_be_leaf(node)) && join_in_series(node)) return;
    if (has_implied_arc(node, kOut) || has_implied_arc(node, kIn)) contract(node);
  }

  // Whether the capacities truly add up to the supply, which no neighbour is too full to take over.
  [[nodiscard]] bool can_fill(Node node, std::span<const Incident> arcs, bool arcs_out) const {
    const Flow own = std::abs(supply_[node]);
    Int128 capacity = 0;
    for (const Incident& arc : arcs) {
      if (arc.leaves != arcs_out) continue;
      capacity += arc.capacity;
      if (std::abs(supply_[arc.neighbour]) > kMaxFlow - own) return false;
    }
    return capacity == (arcs_out ? supply_[node] : -supply_[node]);
  }

  void force(Node node) {
    const bool fills_arcs_out = slack(node, kOut) == 0;
    const std::span<Incident> arcs = record_arcs(node);
    if (!takes_all_rules_ && !can_fill(node, arcs, fills_arcs_out)) return forget(arcs);
    for (Incident& arc : arcs) {
      const bool fills = arc.leaves == fills_arcs_out;
      if (fills && !takes_all_rules_) arc.cost = last_cost_[arc.arc];
      fix(arc, fills ? arc.capacity : 0);
    }
    for (const Incident& arc : arcs.first(takes_all_rules_ ? 0 : arcs.size())) {
      Cost& behind = path_cost_[arc.neighbour];
      behind = std::max(behind, path_cost_[node] + std::abs(arc.cost));
    }
    finish_step(Rule::kForced, node, arcs, {}, fills_arcs_out ? 1 : -1);
  }

  // The end with fewer arcs goes, so that no arc moves more than a logarithmic number of times.
  void contract(Node node) {
    const bool leaves = has_implied_arc(node, kOut);
    std::span<Incident> arcs = record_arcs(node);
    const Incident implied = *std::find_if(
        arcs.begin(), arcs.end(), [&](const Incident& arc) { return arc.leaves == leaves; });
    if (degree(implied.neighbour) < degree(node)) {
      forget(arcs);
      arcs = record_arcs(node = implied.neighbour);
    }
    std::iter_swap(arcs.begin(), std::find_if(arcs.begin(), arcs.end(), [&](const Incident& arc) {
                     return arc.arc == implied.arc;
                   }));
    const Node heir = arcs[0].neighbour;
    const Cost rise = arcs[0].leaves ? arcs[0].cost : -arcs[0].cost;  // of the node over its heir
    remove(implied.arc);
    supply_[heir] += supply_[node];
    reduction_.cost_offset_ += static_cast<double>(supply_[node]) * static_cast<double>(rise);
    for (const Incident& old : arcs.subspan(1)) {
      const LiveArc arc = arc_at(old.arc);
      const int end = old.leaves ? kOut : kIn;
      arc.cost += old.leaves ? -rise : rise;
      if (old.neighbour == heir) {
        if (arc.cost < 0) reduction_.full_loops_.emplace_back(old.arc, arc.capacity);
        reduction_.cost_offset_ +=
            std::min(0.0, static_cast<double>(arc.cost) * static_cast<double>(arc.capacity));
        remove(old.arc);
        continue;
      }
      count(arc, -1);
      arc.node(end) = heir;
      count(arc, 1);
      link(old.arc, end, heir);
    }
    finish_step(Rule::kContract, node, arcs, {}, 0);
  }

  static Cost cost_of_sending(const Incident& arc) { return arc.leaves ? arc.cost : -arc.cost; }

  // Joining its arcs would spoil the two sides of an assignment, which has a faster method.
  [[nodiscard]] bool is_row_or_column(Node node, std::span<const Incident> arcs) const {
    const Flow side = supply_[node];
    return std::abs(side) == 1 && std::all_of(arcs.begin(), arcs.end(), [&](const Incident& arc) {
             return arc.leaves == (side > 0) && supply_[arc.neighbour] == -side;
           });
  }

  // Returns false if the node does not qualify after all.
  bool join_in_series(Node node) {
    const std::span<Incident> arcs = record_arcs(node);
    const auto is_first = [first = arcs[0].neighbour](const Incident& arc) {
      return arc.neighbour == first;
    };
    const auto middle = std::partition(arcs.begin(), arcs.end(), is_first);
    const auto is_second = [middle](const Incident& arc) {
      return arc.neighbour == middle->neighbour;
    };
    const bool is_leaf = middle == arcs.end();
    if (!is_leaf && (count_of(arcs) > kMostSeriesDegree ||
                     !std::all_of(middle, arcs.end(), is_second) || is_row_or_column(node, arcs))) {
      forget(arcs);
      return false;
    }
    const auto is_cheaper = [](const Incident& a, const Incident& b) {
      return cost_of_sending(a) < cost_of_sending(b);
    };
    std::sort(arcs.begin(), middle, is_cheaper);
    std::sort(middle, arcs.end(), is_cheaper);
    const Arc first_piece = all_arcs();
    const Flow base = add_pieces(supply_[node], {arcs.begin(), middle}, {middle, arcs.end()});
    finish_step(Rule::kSeries, node, arcs, {first_piece, all_arcs()}, base);
    return true;
  }

  // Replaces two bundles, each sorted by the cost of sending. Let t go to the first neighbour and
  // the rest of the supply to the second. As t rises from its least, the first bundle is used from
  // its cheap end and the second given up from its dear end, and each stretch of constant cost
  // becomes an arc. Stretches that would raise the cost lead to the first neighbour, and those that
  // lower it are taken and lead back. Returns the t at which the new arcs are empty.
  Flow add_pieces(Flow supply, std::span<const Incident> first, std::span<const Incident> second) {
    // What each arc sends beyond its least. At first the second bundle takes all that it can.
    auto& [used_by_first, used_by_second, base_of_first, base_of_second] = amounts_;
    used_by_first.resize(first.size());
    used_by_second.resize(second.size());
    Flow left = supply;
    for (const auto& bundle : {first, second}) {
      for (const Incident& arc : bundle) left += arc.leaves ? 0 : arc.capacity;
    }
    for (int j = 0; j < count_of(second); ++j)
      left -= used_by_second[j] = std::min(left, second[j].capacity);
    for (int i = 0; i < count_of(first); ++i)
      left -= used_by_first[i] = std::min(left, first[i].capacity);
    base_of_first = used_by_first;
    base_of_second = used_by_second;
    for (int i = 0, j = count_of(second) - 1; i < count_of(first) && j >= 0;) {
      const Flow length = std::min(first[i].capacity - used_by_first[i], used_by_second[j]);
      const Cost cost = cost_of_sending(first[i]) - cost_of_sending(second[j]);
      used_by_first[i] += length;
      used_by_second[j] -= length;
      // Between two arcs in, or two out, the sign decides. Otherwise the piece runs as they do.
      const bool leads_to_first = first[i].leaves == second[j].leaves ? cost >= 0 : first[i].leaves;
      if (length > 0)
        add_piece(second[j].neighbour, first[i].neighbour, length, cost, leads_to_first);
      if (!leads_to_first) {
        base_of_first[i] += length;
        base_of_second[j] -= length;
      }
      used_by_first[i] == first[i].capacity ? ++i : --j;
    }
    const auto fix_at = [&](const Incident& arc, Flow used) {
      fix(arc, arc.leaves ? used : arc.capacity - used);
      return arc.leaves ? used : used - arc.capacity;
    };
    Flow base = 0;
    for (int i = 0; i < count_of(first); ++i) base += fix_at(first[i], base_of_first[i]);
    for (int j = 0; j < count_of(second); ++j) fix_at(second[j], base_of_second[j]);
    return base;
  }

  void add_piece(Node second, Node first, Flow capacity, Cost cost, bool leads_to_first) {
    if (!leads_to_first) std::swap(first, second);
    const Arc arc = all_arcs();
    pieces_.resize_arcs(pieces_.arcs() + 1);
    pieces_.set_arc(pieces_.arcs() - 1, second, first, leads_to_first ? cost : -cost, capacity);
    reduction_.piece_leads_to_first_.push_back(leads_to_first ? 1 : 0);
    count(arc_at(arc), 1);
    next_.resize(next_.size() + 2);
    link(arc, kOut, second);
    link(arc, kIn, first);
  }

  // What is left moves to the front. It fits, as pieces are fewer than the arcs that they replace.
  void close_gaps() {
    Array<Node>& number = first_;
    Array<Node>& kept = reduction_.node_origin_;
    for (Node node = 0; node < network_.nodes(); ++node) {
      if (state_[node] == kGone) continue;
      supply_[number[node] = count_of(kept)] = supply_[node];
      kept.push_back(node);
    }
    supply_.resize(kept.size());
    reduction_.all_arcs_ = all_arcs();
    const Array<Arc>& origin = reduction_.arc_origin_ =
        select_arcs(all_arcs(), team_, [&](Arc arc) { return int{arc_at(arc).capacity > 0}; });
    const auto close = [&, own = reduction_.arcs_](auto& values, const auto& of_pieces, auto map) {
      auto* value = values.data();
      for (const Arc arc : origin) *value++ = map(arc < own ? values[arc] : of_pieces[arc - own]);
      values.resize(origin.size());
      if (count_of(origin) < own / 2) values.shrink_to_fit();
    };
    const auto renumber = [of = number.data()](Node node) { return of[node]; };
    team_.run([&](int part) {
      const auto takes = [&](int job) { return job % team_.parts() == part; };
      if (takes(0)) close(network_.tail, pieces_.tail, renumber);
      if (takes(1)) close(network_.head, pieces_.head, renumber);
      if (takes(2)) close(network_.cost, pieces_.cost, std::identity());
      if (takes(3)) close(network_.capacity, pieces_.capacity, std::identity());
    });
  }

  Network& network_;
  Reduction& reduction_;
  Team& team_;
  std::span<const Cost> last_cost_;
  bool takes_all_rules_;
  Bundles bundles_;
  Array<Flow>& supply_;
  // With convex costs: the dearest path to the forced nodes behind each node, which bounds their
  // potentials.
  Array<Cost> path_cost_;
  Array<Node> queue_;
  Array<State> state_;
  Network pieces_;  // the arcs that the series rule makes
  // The lists. Their entries are twice the arc plus the end.
  Array<int> first_;
  Array<int> next_;
  std::array<Array<Flow>, 4> amounts_;  // scratch
};

std::optional<Reduction> Reduction::of(Network& network, Team& team,
                                       std::span<const Cost> last_cost) {
  Reduction reduction(network);
  if (!Eliminator(network, reduction, last_cost, team).run()) return std::nullopt;
  return reduction;
}

}  // namespace pdn

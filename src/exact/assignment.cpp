#include "exact/assignment.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>

#include "exact/frontier.hpp"
#include "network/incidence.hpp"
#include "network/select_arcs.hpp"

namespace pdn {
namespace {

constexpr Cost kUnreached = Frontier::kUnreached;
// Offers are sifted without branches, this many at a time.
constexpr int kBlock = 64;
// In the first sweep a search scans this many nodes, and in each later one this many times more.
constexpr int kFirstShare = 4;
constexpr int kShareGrowth = 4;

// An arc as seen from either end.
struct Offer {
  Node to;
  std::int32_t cost;
};

// Rows and columns are treated alike: the reduced cost of an arc is its cost plus both prices.
class Assignment {
 public:
  Assignment(const Network& network, Team& team, Effort& effort, Monitor& monitor)
      : network_(network),
        team_(team),
        effort_(effort),
        monitor_(monitor),
        price_(network.nodes() + 1),
        labels_(price_.size()),
        start_(network.nodes()) {
    first_ =
        sort_by_ends(team, network.ends(), offers_, [&](Arc arc, Offer& at_tail, Offer& at_head) {
          const auto cost = static_cast<std::int32_t>(network.cost[arc]);
          at_tail = {network.head[arc], cost};
          at_head = {network.tail[arc], cost};
        });
    team.for_each(network.nodes(), [&](Node node) {
      price_[node] = 0;
      labels_[node] = {kUnreached, {kNone, 0}, {}, {}};
    });
    for (const Flow side : {1, -1}) {
      team.for_each(network.nodes(), [&](Node node) {
        if (network.supply[node] == side) lower_price(node);
      });
    }
  }

  Outcome run() {
    Array<Node> single(network_.nodes());
    std::iota(single.begin(), single.end(), 0);
    for (std::int64_t share = kFirstShare; !single.empty(); share *= kShareGrowth) {
      for (const Node node : single) {
        if (effort_.is_spent()) return {};
        if (is_single(node) && !search_from(node, share)) return {std::nullopt, cut_around(node)};
      }
      std::erase_if(single, [&](Node node) { return !is_single(node); });
    }
    return {solution(), {}};
  }

 private:
  // All that a search needs to pass through a node and its mate.
  struct Label {
    Cost distance;
    Offer mate;
    Range mates_offers;
    Offer previous;  // the node whose mate made the offer that leads here, and its cost
  };

  [[nodiscard]] bool is_single(Node node) const { return labels_[node].mate.to == kNone; }
  [[nodiscard]] std::span<const Offer> offers_in(Range range) const {
    return {offers_.data() + range.begin, offers_.data() + range.end};
  }
  void give_mate(Node node, Offer mate) {
    labels_[node].mate = mate;
    labels_[node].mates_offers = {first_[mate.to], first_[mate.to + 1]};
  }

  // Until the best offer has a reduced cost of zero.
  void lower_price(Node node) {
    Cost least = kMaxCost;
    for (const Offer& offer : offers_in({first_[node], first_[node + 1]})) {
      least = std::min(least, offer.cost + price_[offer.to]);
    }
    price_[node] = -least;
  }

  // Finds the root a mate if the share of nodes suffices, and brings one nearer if not. False if
  // none can be reached.
  bool search_from(Node root, std::int64_t share) {
    price_[start_] = -price_[root];
    labels_[start_].distance = 0;
    give_mate(start_, {root, 0});
    frontier_.begin();
    frontier_.add(start_, 0);
    reached_.clear();
    Node node = settle_next();
    for (; node != kNone && !is_single(node) && share-- > 0; node = settle_next()) scan(node);
    if (node == kNone) return false;
    for (const Node settled : frontier_.settled()) {
      const Cost rise = frontier_.radius() - labels_[settled].distance;
      if (rise == 0) break;
      price_[labels_[settled].mate.to] = -labels_[settled].mate.cost - (price_[settled] += rise);
      if (std::abs(price_[settled]) > kMaxCost) throw PotentialOverflow{};
    }
    if (is_single(node)) augment(node);
    for (const Node reached : reached_) labels_[reached].distance = kUnreached;
    return true;
  }

  Node settle_next() {
    return frontier_.next([&](Node node) { return labels_[node].distance; },
                          [&](Node node) { scan(node); });
  }

  void scan(Node from) {
    const Label label = labels_[from];
    const std::span<const Offer> offers = offers_in(label.mates_offers);
    const Cost* price = price_.data();
    const Cost base = label.distance - label.mate.cost - price[from];
    effort_.scans += count_of(offers);
    monitor_.tick(count_of(offers));
    for (int begin = 0; begin < count_of(offers); begin += kBlock) {
      std::array<Offer, kBlock> sifted;  // NOLINT(cppcoreguidelines-pro-type-member-init)
      const Cost horizon = frontier_.horizon();
      Cost passed_over = kUnreached;
      int near = 0;
      for (const Offer offer : offers.subspan(begin, std::min(kBlock, count_of(offers) - begin))) {
        const Cost distance = base + offer.cost + price[offer.to];
        sifted[near] = offer;
        near += int{distance < horizon} & int{offer.to != from};
        passed_over = std::min(passed_over, Frontier::if_passed_over(distance, horizon));
      }
      frontier_.pass_over(passed_over);
      for (const Offer offer : std::span(sifted).first(near)) {
        reach(offer.to, base + offer.cost + price[offer.to], {from, offer.cost});
      }
    }
  }

  void reach(Node node, Cost distance, Offer previous) {
    Label& label = labels_[node];
    if (distance >= std::min(label.distance, frontier_.horizon())) return;
    if (label.distance == kUnreached) reached_.push_back(node);
    label.distance = distance;
    label.previous = previous;
    if (is_single(node)) return frontier_.set_goal(node, distance);
    prefetch(offers_in(label.mates_offers));
    frontier_.add(node, distance);
  }

  void augment(Node node) {
    while (node != start_) {
      const auto [previous, cost] = labels_[node].previous;
      const Node mate = labels_[previous].mate.to;
      give_mate(node, {mate, cost});
      give_mate(mate, {node, cost});
      node = previous;
    }
    ++effort_.paths;
  }

  // The search has come to one more node on the root's side than on the other.
  [[nodiscard]] Array<Node> cut_around(Node root) const {
    Array<Node> nodes;
    for (Node node = 0; node < network_.nodes(); ++node) {
      const auto is_reached = [&](Node end) {
        return end != kNone && labels_[end].distance != kUnreached;
      };
      const bool is_inside = node == root || is_reached(node) || is_reached(labels_[node].mate.to);
      if (is_inside == (network_.supply[root] > 0)) nodes.push_back(node);
    }
    return nodes;
  }

  Solution solution() {
    Solution optimum{Array<Flow>(network_.arcs()), Array<Cost>(network_.nodes())};
    Array<Node> mate(network_.nodes());
    team_.for_each(network_.nodes(), [&](Node node) {
      optimum.potential[node] = -network_.supply[node] * price_[node];
      mate[node] = labels_[node].mate.to;
    });
    const Array<Arc> between_mates = select_arcs(network_.arcs(), team_, [&](Arc arc) {
      optimum.flow[arc] = 0;
      const Node row = network_.tail[arc];
      return int{mate[row] == network_.head[arc] && labels_[row].mate.cost == network_.cost[arc]};
    });
    // Of equal arcs, the first takes the flow.
    for (const Arc arc : between_mates) {
      optimum.flow[arc] = Flow{std::exchange(mate[network_.tail[arc]], kNone) != kNone};
    }
    return optimum;
  }

  const Network& network_;
  Team& team_;
  Effort& effort_;
  Monitor& monitor_;
  Array<int> first_;
  Array<Offer> offers_;
  Array<Cost> price_;
  Array<Label> labels_;
  Node start_;  // an extra node, which has the root of the search as its mate
  Frontier frontier_;
  Array<Node> reached_;
};

}  // namespace

bool is_assignment(const Network& network) {
  if (!std::all_of(network.supply.begin(), network.supply.end(),
                   [](Flow supply) { return std::abs(supply) == 1; }))
    return false;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (network.supply[network.tail[arc]] <= network.supply[network.head[arc]] ||
        std::abs(network.cost[arc]) > INT32_MAX)
      return false;
  }
  return true;
}

Outcome solve_assignment(const Network& network, Team& team, Effort& effort, Monitor& monitor) {
  try {
    return Assignment(network, team, effort, monitor).run();
  } catch (const PotentialOverflow&) {
    return {};
  }
}

}  // namespace pdn

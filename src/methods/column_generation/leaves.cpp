#include "methods/column_generation/leaves.hpp"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "methods/column_generation/representative.hpp"
#include "network/problem.hpp"
#include "support/buckets.hpp"
#include "support/quantile.hpp"

namespace pdn {
namespace {

// With 20 leaves a hub, a sample says so little that it loses about as often as it gains.
constexpr double kLeastLeavesPerHub = 32;
// So many leaves are in doubt for each that the imbalance of the hubs would move, and for each hub.
constexpr double kDoubtsPerMove = 3;
// Potentials may move by this many times the reduced cost below which arcs are in doubt.
constexpr int kRadiusInMargins = 8;

}  // namespace

std::optional<Leaves> Leaves::of(const Network& network, Team& team) {
  const auto are_enough = [&](std::int64_t leaves) {
    return static_cast<double>(leaves) >=
           kLeastLeavesPerHub * static_cast<double>(network.nodes() - leaves);
  };
  const auto count_with = [&](int sign) {
    return std::ranges::count_if(network.supply, [sign](Flow own) { return sign * own > 0; });
  };
  const int sign = are_enough(count_with(1)) ? 1 : -1;
  if (!are_enough(count_with(sign)) || total_supply(network) > kMaxFlow) return std::nullopt;
  Leaves found(network, sign);
  Array<std::uint8_t> is_hub(network.nodes());
  for (Node node = 0; node < network.nodes(); ++node)
    is_hub[node] = static_cast<std::uint8_t>(sign * network.supply[node] <= 0);
  for (const Node node : sign > 0 ? network.head : network.tail) is_hub[node] = 1;
  for (Node node = 0; node < network.nodes(); ++node) {
    Array<Node>& kind = is_hub[node] != 0 ? found.hubs_ : found.leaves_;
    found.place_.push_back(count_of(kind));
    kind.push_back(node);
  }
  const int leaves = count_of(found.leaves_);
  if (!are_enough(leaves)) return std::nullopt;
  const auto owner = [&, leaves](Arc arc) {
    const Node end = found.leaf_end(arc);
    return is_hub[end] != 0 ? leaves : found.place_[end];
  };
  found.arcs_.resize(network.arcs());
  found.first_ = sort_into_buckets(
      team, network.arcs(), leaves + 1, [&](Arc arc, BucketCursor take) { take(owner(arc)); },
      [&](Arc arc, BucketCursor take) { found.arcs_[take(owner(arc))] = arc; });
  for (int leaf = 0; leaf < leaves; ++leaf) {
    if (found.arcs_of(leaf).empty()) return std::nullopt;
  }
  return found;
}

// By their cheapest hub, and then by the next.
Array<int> Leaves::similar_order(Team& team) const {
  Array<std::pair<std::int64_t, int>> keys(leaves_.size());
  team.for_each(count_of(keys), [&](int leaf) {
    Arc best = arcs_of(leaf)[0];
    Arc next = arcs_of(leaf).back();
    for (Arc arc : arcs_of(leaf).subspan(1)) {
      if (network_.cost[arc] < network_.cost[best]) std::swap(arc, best);
      if (next == best || network_.cost[arc] < network_.cost[next]) next = arc;
    }
    keys[leaf] = {std::int64_t{hub_end(best)} << 32 | hub_end(next), leaf};
  });
  std::ranges::sort(keys);
  Array<int> order(keys.size());
  std::ranges::transform(keys, order.begin(), [](const auto& key) { return key.second; });
  return order;
}

Network Leaves::sample(Random& random, Team& team) const {
  Network coarse;
  coarse.resize_arcs(network_.arcs());
  Arc arcs = 0;
  for (const Node hub : hubs_) coarse.supply.push_back(network_.supply[hub]);
  for (const Arc arc : arcs_of(count_of(leaves_))) {
    coarse.set_arc(arcs++, place_[network_.tail[arc]], place_[network_.head[arc]],
                   network_.cost[arc], network_.capacity[arc]);
  }
  const Array<int> order = similar_order(team);
  for (std::size_t first = 0; first < order.size(); first += kGroup) {
    const auto [chosen, mass] = represent(
        std::span(order).subspan(first, std::min(kGroup, order.size() - first)),
        [this](int leaf) { return mass_of(leaf); }, random);
    const Flow own = mass_of(chosen);
    for (const Arc arc : arcs_of(chosen)) {
      const Flow capacity = network_.capacity[arc];
      const Flow scaled =
          capacity >= own ? mass : static_cast<Flow>((Int128{capacity} * mass + own - 1) / own);
      const Node hub = place_[hub_end(arc)];
      coarse.set_arc(arcs++, sign_ > 0 ? coarse.nodes() : hub, sign_ > 0 ? hub : coarse.nodes(),
                     network_.cost[arc], scaled);
    }
    coarse.supply.push_back(sign_ * mass);
  }
  coarse.resize_arcs(arcs);
  return coarse;
}

// Returns the last that it takes, whose reduced cost it makes zero. `offers` is scratch space.
Arc Leaves::fill_best_arcs(int leaf, Solution& solution,
                           Array<std::pair<Cost, Arc>>& offers) const {
  offers.resize(arcs_of(leaf).size());
  std::ranges::transform(arcs_of(leaf), offers.begin(), [&](Arc arc) {
    return std::pair(network_.cost[arc] + sign_ * solution.potential[hub_end(arc)], arc);
  });
  Flow left = mass_of(leaf);
  auto last = std::ranges::min_element(offers, {}, [](const auto& offer) { return offer.first; });
  if (network_.capacity[last->second] < left) {
    std::ranges::sort(offers);
    for (last = offers.begin(); network_.capacity[last->second] < left && last + 1 != offers.end();
         ++last) {
      left -= solution.flow[last->second] = network_.capacity[last->second];
    }
  }
  solution.flow[last->second] = std::min(left, network_.capacity[last->second]);
  solution.potential[leaves_[leaf]] =
      sign_ * std::clamp(last->first, -kMaxPotential, kMaxPotential);
  return last->second;
}

Leaves::Guess Leaves::guess_from(const Solution& optimum_of_sample, Team& team) const {
  const int leaves = count_of(leaves_);
  Solution start = completed(network_, {}, team);
  for (const Node hub : hubs_) start.potential[hub] = optimum_of_sample.potential[place_[hub]];
  for (int i = 0; i < count_of(arcs_of(leaves)); ++i)
    start.flow[arcs_of(leaves)[i]] = optimum_of_sample.flow[i];
  Array<Arc> marginal(leaves);
  Array<Cost> margin(leaves, INT64_MAX);  // the least magnitude of another reduced cost
  team.run([&](int part) {
    Array<std::pair<Cost, Arc>> offers;
    const Range share = team.share(leaves, part);
    for (int leaf = share.begin; leaf < share.end; ++leaf) {
      marginal[leaf] = fill_best_arcs(leaf, start, offers);
      const Cost paid = sign_ * start.potential[leaves_[leaf]];
      for (const auto& [price, arc] : offers) {
        if (arc != marginal[leaf]) margin[leaf] = std::min(margin[leaf], std::abs(price - paid));
      }
    }
  });

  Guess guess{{network_, std::move(start)}, {}};
  const double moves =
      leaves * total_excess(guess.pseudoflow.excess) / static_cast<double>(total_supply(network_));
  const double doubts = std::min(kDoubtsPerMove * (moves + count_of(hubs_)), leaves - 1.0);
  Array<Cost> sorted = margin;
  const Cost most = std::min(value_of_rank<Cost>(sorted, static_cast<std::size_t>(doubts)),
                             kMaxCost / kRadiusInMargins);
  Partition& partition = guess.partition;
  partition.radius = std::max<Cost>(kRadiusInMargins * most, 1);
  partition.is_on_trial = true;
  partition.is_open.assign(network_.arcs(), 0);
  for (const Arc arc : arcs_of(leaves)) partition.is_open[arc] = 1;
  for (int leaf = 0; leaf < leaves; ++leaf) {
    if (margin[leaf] > most) {
      partition.forest.push_back({leaves_[leaf], hub_end(marginal[leaf]), marginal[leaf]});
      continue;
    }
    for (const Arc arc : arcs_of(leaf)) {
      partition.is_open[arc] =
          static_cast<std::uint8_t>(std::abs(guess.pseudoflow.reduced_cost(arc)) <= most);
    }
  }
  return guess;
}

}  // namespace pdn

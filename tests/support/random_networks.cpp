#include "support/random_networks.hpp"

#include <algorithm>

namespace caller {
namespace {

constexpr int kCostBits = 60;
constexpr int kFlowBits = 62;

// The shares are percentages of the arcs.
struct Recipe {
  int nodes = 1;
  int arcs = 0;
  int components = 1;
  int reach = 0;  // how far apart the ends of an arc may be: small for long paths
  int cost_bits = 10;
  int flow_bits = 10;
  int zero_costs = 0;
  int negative_costs = 0;
  int lower_bounds = 0;
  int unlimited = 0;
  int huge_bounds = 0;
  int tight = 30;  // the chance of each bound to equal the planted flow
  bool may_be_unbounded = false;
};

Recipe random_recipe(Dice& dice) {
  Recipe recipe;
  const int most_nodes = dice.percent(1) ? 300 : dice.one_of({3, 6, 6, 12, 12, 30});
  recipe.nodes = static_cast<int>(dice.between(1, most_nodes));
  recipe.arcs = static_cast<int>(dice.between(0, recipe.nodes * dice.one_of({2, 4, 6})));
  recipe.components = std::min(recipe.nodes, dice.one_of({1, 1, 1, 2, 5}));
  recipe.reach = dice.one_of({2, recipe.nodes, recipe.nodes});
  recipe.cost_bits = dice.one_of({0, 2, 7, 7, 20, 40, 52, kCostBits});
  recipe.flow_bits = dice.one_of({0, 2, 7, 7, 20, 40, 54, kFlowBits});
  recipe.zero_costs = dice.one_of({0, 0, 0, 0, 30, 30, 80, 100});
  recipe.negative_costs = dice.one_of({0, 0, 10, 50});
  recipe.lower_bounds = dice.one_of({0, 0, 20, 100});
  recipe.unlimited = dice.one_of({0, 0, 20, 60, 100});
  recipe.huge_bounds = dice.one_of({0, 0, 0, 0, 20});
  recipe.tight = dice.one_of({0, 10, 30, 70});
  recipe.may_be_unbounded = dice.percent(50);
  return recipe;
}

bool fits(std::int64_t value, int bits) { return std::abs(value) <= std::int64_t{1} << bits; }

// Keeps the supplies within their limit, by doing nothing otherwise.
bool try_ship(IntegerNetwork& network, std::int64_t from, std::int64_t to, std::int64_t amount) {
  std::int64_t sent = 0;
  std::int64_t received = 0;
  if (from == to) return true;
  if (__builtin_add_overflow(network.b[from - 1], amount, &sent) ||
      __builtin_sub_overflow(network.b[to - 1], amount, &received) ||
      std::min(sent, received) == INT64_MIN || !fits(sent, kFlowBits) ||
      !fits(received, kFlowBits)) {
    return false;
  }
  network.b[from - 1] = sent;
  network.b[to - 1] = received;
  return true;
}

// A node belongs to the component of its number modulo the count of components.
std::int32_t random_head(const Recipe& recipe, std::int32_t tail, Dice& dice) {
  for (;;) {
    const std::int64_t head = tail + recipe.components * dice.between(-recipe.reach, recipe.reach);
    const bool is_allowed = head != tail || dice.percent(20);
    if (head >= 1 && head <= recipe.nodes && is_allowed) return static_cast<std::int32_t>(head);
  }
}

// The supplies follow a flow planted within the bounds, so the network stays feasible.
void add_arc(IntegerNetwork& network, const Recipe& recipe, Dice& dice) {
  IntegerNetwork::Arc arc{};
  arc.tail = static_cast<std::int32_t>(dice.between(1, recipe.nodes));
  arc.head = random_head(recipe, arc.tail, dice);
  const auto slack = [&] {
    return dice.percent(recipe.tight) ? 0 : dice.up_to_bits(std::min(recipe.flow_bits, 61));
  };
  const bool has_lower = dice.percent(recipe.lower_bounds);
  std::int64_t flow = dice.percent(recipe.tight) ? 0 : dice.up_to_bits(recipe.flow_bits);
  if (has_lower && dice.percent(40)) flow = -flow;
  if (!try_ship(network, arc.tail, arc.head, flow)) flow = 0;
  if (has_lower) arc.lower = std::max(flow - slack(), -(std::int64_t{1} << kFlowBits));
  arc.upper = flow + slack();
  if (dice.percent(recipe.huge_bounds)) arc.upper = PDNET_INF - 1 - dice.up_to_bits(61);
  if (dice.percent(recipe.unlimited)) arc.upper = PDNET_INF;
  arc.cost = dice.percent(recipe.zero_costs) ? 0 : dice.up_to_bits(recipe.cost_bits);
  const bool may_pay = arc.upper != PDNET_INF || recipe.may_be_unbounded;
  if (may_pay && dice.percent(recipe.negative_costs)) arc.cost = -arc.cost;
  network.add(arc);
}

IntegerNetwork feasible_network(const Recipe& recipe, Dice& dice) {
  IntegerNetwork network(Integers(recipe.nodes, 0), {});
  for (int arc = 0; arc < recipe.arcs; ++arc) add_arc(network, recipe, dice);
  return network;
}

void ship_more(IntegerNetwork& network, std::int64_t amount, Dice& dice) {
  const std::int64_t from = dice.between(1, network.nn());
  try_ship(network, from, dice.between(1, network.nn()), amount);
}

}  // namespace

IntegerNetwork random_network(Dice& dice) {
  const Recipe recipe = random_recipe(dice);
  IntegerNetwork network = feasible_network(recipe, dice);
  if (dice.percent(15)) ship_more(network, 1, dice);
  if (dice.percent(15)) ship_more(network, dice.up_to_bits(recipe.flow_bits), dice);
  if (dice.percent(2)) network.b[0] += network.b[0] > 0 ? -1 : 1;
  return network;
}

IntegerNetwork large_random_network(Dice& dice) {
  Recipe recipe = random_recipe(dice);
  recipe.arcs = static_cast<int>(dice.between(17'000, 30'000));
  recipe.nodes = recipe.arcs / dice.one_of({2, 4, 10, 100});
  recipe.reach = dice.one_of({2, 30, recipe.nodes});
  // Sums over this many arcs would nearly always pass the limits.
  recipe.cost_bits = std::min(recipe.cost_bits, 48);
  recipe.flow_bits = std::min(recipe.flow_bits, 48);
  return feasible_network(recipe, dice);
}

IntegerNetwork solvable_network(Dice& dice, int nodes, int arcs) {
  const Recipe recipe{.nodes = nodes,
                      .arcs = arcs,
                      .reach = dice.one_of({30, nodes}),
                      .negative_costs = 5,
                      .lower_bounds = 5,
                      .unlimited = 10};
  return feasible_network(recipe, dice);
}

IntegerNetwork perturbed(IntegerNetwork network, Dice& dice) {
  for (int change = 0; change < 3 && network.na() > 0; ++change) {
    const std::int64_t arc = dice.between(0, network.na() - 1);
    if (dice.percent(50)) network.c[arc] = network.c[dice.between(0, network.na() - 1)];
    if (dice.percent(20)) network.u[arc] = network.l[arc] + dice.up_to_bits(10);
    if (dice.percent(20)) try_ship(network, network.tail[arc], network.head[arc], 1);
  }
  return network;
}

}  // namespace caller

// Families without geometry, and those that are awkward on purpose.

#include <algorithm>
#include <array>
#include <cmath>

#include "families.hpp"

namespace pdn::bench {
namespace {

// A dear chain of inner nodes from each source to two sinks makes it feasible; the rest is random.
void netgen(Draft& draft, Arc arcs, Node ends, Flow mean_supply, Flow most, Cost dearest) {
  const Node nodes = arcs / 8;
  draft.supply.assign(nodes, 0);
  const Array<Node> inner = draft.permutation(nodes - 2 * ends);
  for (Node source = 0; source < ends; ++source) {
    const Flow amount = draft.random.between(1, 2 * mean_supply);
    Array<Node> chain{source};
    for (int i = source; i < count_of(inner); i += ends) {
      draft.add_arc(chain.back(), ends + inner[i], 0, amount, dearest);
      chain.push_back(ends + inner[i]);
    }
    const Flow part = draft.random.between(0, amount);
    for (const Flow share : {part, amount - part}) {
      const Node sink = nodes - 1 - draft.pick(ends);
      draft.add_arc(chain[draft.pick(count_of(chain))], sink, 0, amount, dearest);
      draft.ship(source, sink, share);
    }
  }
  while (draft.arcs() < arcs) {
    const Node from = draft.pick(nodes - ends);
    const Node to = ends + draft.pick(nodes - ends);
    if (from != to) draft.add_random_arc(from, to, most, dearest);
  }
}

void netgen_8(Draft& draft, Arc arcs) {
  netgen(draft, arcs, static_cast<Node>(std::sqrt(arcs / 8.0)), 1000, 1000, 10000);
}

void netgen_lo(Draft& draft, Arc arcs) {
  netgen(draft, arcs, arcs / 32, std::min(arcs / 32, 1 << 16), 16, 4096);
}

void assignment(Draft& draft, Arc arcs) {
  const Node rows = arcs / 16;
  draft.supply.assign(arcs / 8, 0);
  const Array<Node> match = draft.permutation(rows);
  for (Node row = 0; row < rows; ++row) {
    draft.ship(row, rows + row, 1);
    for (int i = 0; i < 16; ++i) {
      draft.add_random_arc(row, rows + (i == 0 ? match[row] : draft.pick(rows)), 1, 10000);
    }
  }
}

// Makes the supplies those of a random flow on one arc in four.
void ship_along_arcs(Draft& draft) {
  for (Arc arc = 0; arc < draft.arcs(); ++arc) {
    if (draft.pick(4) != 0) continue;
    draft.ship(draft.tail[arc], draft.head[arc], draft.random.between(0, draft.upper[arc]));
  }
}

// Preferential attachment: the end of a random arc is a node drawn in proportion to its degree.
void power_law(Draft& draft, Arc arcs) {
  draft.supply.assign(arcs / 8, 0);
  for (Node node = 1; node < arcs / 8; ++node) {
    const Arc earlier = draft.arcs();
    for (int i = 0; i < 4; ++i) {
      const Node other = earlier == 0 ? 0 : draft.tail[draft.pick(earlier)];
      draft.add_random_arc(node, other, 1000, 10000);
      draft.add_random_arc(other, node, 1000, 10000);
    }
  }
  ship_along_arcs(draft);
}

// After GOTO: one source and one sink, layers with arcs that skip ahead and narrow as they do, and
// a dear path through every node for what they cannot carry.
void layered(Draft& draft, Arc arcs) {
  const Node nodes = arcs / 8;
  const auto width = static_cast<Node>(std::cbrt(nodes) * 2);
  const Flow total = Flow{1000} * width;
  draft.supply.assign(nodes, 0);
  draft.ship(0, nodes - 1, total);
  for (Node node = 0; node + 1 < nodes; ++node) {
    draft.add_arc(node, node + 1, 0, total, 10000);
    for (int i = 0; i < 7; ++i) {
      const Node skip = draft.pick(8);
      const Node to = (node / width + 1 + skip) * width + draft.pick(width);
      draft.add_random_arc(node, std::min(to, nodes - 1), 1000 >> skip, 10000);
    }
  }
}

void path(Draft& draft, Arc arcs) {
  draft.supply.assign(arcs + 1, 0);
  draft.ship(0, arcs, 1000);
  for (Node node = 0; node < arcs; ++node) {
    draft.add_random_arc(node, node + 1, 1000, 10000);
    draft.upper.back() += 999;
  }
}

void star(Draft& draft, Arc arcs) {
  draft.supply.assign(arcs / 2 + 1, 0);
  for (Node leaf = 1; leaf <= arcs / 2; ++leaf) {
    draft.add_random_arc(0, leaf, 1000, 10000);
    draft.add_random_arc(leaf, 0, 1000, 10000);
  }
  ship_along_arcs(draft);
}

// The logarithms of the costs are uniform.
void wide_costs(Draft& draft, Arc arcs) {
  netgen_8(draft, arcs);
  for (Cost& cost : draft.cost) cost = std::llround(std::pow(1e15, draft.random.fraction()));
}

// The supplies are those of a flow that fills every arc out of half of the nodes and leaves every
// arc into them empty, and then one more unit is to cross.
void one_short(Draft& draft, Arc arcs) {
  const Node nodes = arcs / 8;
  draft.supply.assign(nodes, 0);
  while (draft.arcs() < arcs) {
    const Node from = draft.pick(nodes);
    const Node to = (from + 1 + draft.pick(nodes - 1)) % nodes;
    if (from % 2 != to % 2 && draft.pick(16) != 0) continue;
    draft.add_random_arc(from, to, 1000, 10000);
    const Flow full = draft.upper.back();
    if (from % 2 == to % 2) draft.ship(from, to, draft.random.between(0, full));
    if (from % 2 < to % 2) draft.ship(from, to, full);
  }
  draft.ship(0, 1, 1);
}

// In a hidden order of the nodes, every arc that leads forwards has to be full and every other
// empty, since each cut of that order is tight.
void unique_flow(Draft& draft, Arc arcs) {
  const Node nodes = arcs / 8;
  draft.supply.assign(nodes, 0);
  const Array<Node> rank = draft.permutation(nodes);
  while (draft.arcs() < arcs) {
    const Node from = draft.pick(nodes);
    const Node to = (from + 1 + draft.pick(nodes - 1)) % nodes;
    draft.add_random_arc(from, to, 1000, 10000);
    if (rank[from] < rank[to]) draft.ship(from, to, draft.upper.back());
  }
}

constexpr auto kGraphs = std::to_array<Family>({{"netgen_8", netgen_8},
                                                {"netgen_lo", netgen_lo},
                                                {"assignment", assignment},
                                                {"power_law", power_law},
                                                {"layered", layered}});
constexpr auto kAwkward = std::to_array<Family>({{"path", path},
                                                 {"star", star},
                                                 {"wide_costs", wide_costs},
                                                 {"one_short", one_short},
                                                 {"unique_flow", unique_flow}});

}  // namespace

std::span<const Family> graph_families() { return kGraphs; }
std::span<const Family> awkward_families() { return kAwkward; }

}  // namespace pdn::bench

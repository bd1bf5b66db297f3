// Families whose nodes lie on a lattice or in the plane.

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "families.hpp"

namespace pdn::bench {
namespace {

// A picture of overlapping discs and noise, scaled to a mean of exactly 100.
Array<Flow> picture(Draft& draft, Node side) {
  Array<double> light(static_cast<std::size_t>(side) * side);
  for (double& pixel : light) pixel = 0.1 + 0.2 * draft.random.fraction();
  for (int disc = 0; disc < 12; ++disc) {
    const Node x = draft.pick(side);
    const Node y = draft.pick(side);
    const double radius = 0.3 * side * draft.random.fraction();
    for (Node i = 0; i < count_of(light); ++i) {
      const Node row = i / side;
      if (std::hypot(i % side - x, row - y) < radius) light[i] += 0.5;
    }
  }
  const double scale = 100.0 * count_of(light) / std::accumulate(light.begin(), light.end(), 0.0);
  Array<Flow> mass;
  for (const double pixel : light) mass.push_back(static_cast<Flow>(pixel * scale));
  Flow missing = Flow{100} * count_of(mass) - std::accumulate(mass.begin(), mass.end(), Flow{0});
  for (; missing > 0; --missing) ++mass[missing - 1];
  return mass;
}

// Adds a node that balances the supplies, and dear arcs through it that make any of them feasible.
void add_bypass(Draft& draft, Cost cost) {
  const Node hub = count_of(draft.supply);
  draft.supply.push_back(-std::accumulate(draft.supply.begin(), draft.supply.end(), Flow{0}));
  for (Node node = 0; node < hub; ++node) {
    if (draft.supply[node] > 0) draft.add_arc(node, hub, 0, draft.supply[node] + 1, cost);
    if (draft.supply[node] < 0) draft.add_arc(hub, node, 0, 1 - draft.supply[node], cost);
  }
}

void ship_between_random_nodes(Draft& draft, int pairs, Flow most) {
  const Array<Node> order = draft.permutation(count_of(draft.supply));
  for (int i = 0; i < pairs; ++i) {
    draft.ship(order[i], order[pairs + i], draft.random.between(1, most));
  }
}

void mesh(Draft& draft, Arc arcs) {
  const Node side = side_for(arcs, 4);
  const Node nodes = side * side;
  draft.supply.assign(nodes, 0);
  for (Node node = 0; node < nodes; ++node) {
    for (const Node reach : {1, 2}) {
      const Node right = node - node % side + (node + reach) % side;
      for (const Node head : {right, (node + reach * side) % nodes}) {
        const Flow lower = -draft.random.between(1, 1000 / reach);
        const Flow upper = draft.random.between(1, 1000 / reach);
        draft.add_arc(node, head, lower, upper, draft.random.between(-999, 999));
      }
    }
  }
}

// From one side to the other, at 70% of what the narrowest column of arcs allows.
void crossing(Draft& draft, Node height, Node length) {
  const Node source = height * length;
  draft.supply.assign(source + 2, 0);
  Array<Flow> across(length - 1, 0);
  for_neighbours({height, length, 1}, [&](Node from, Node to) {
    draft.add_random_arc(from, to, 10000, 10000);
    draft.upper.back() += 100;
    if (to - from == height) across[from / height] += draft.upper.back();
  });
  const Flow total = *std::min_element(across.begin(), across.end()) * 7 / 10;
  draft.ship(source, source + 1, total);
  for (Node row = 0; row < height; ++row) {
    draft.add_arc(source, row, 0, total, 0);
    draft.add_arc(source - height + row, source + 1, 0, total, 0);
  }
}

void grid(Draft& draft, Arc arcs) { crossing(draft, side_for(arcs, 4), side_for(arcs, 4)); }

void grid_long(Draft& draft, Arc arcs) {
  const Node height = std::min(32, side_for(arcs, 16));
  crossing(draft, height, arcs / 4 / height);
}

void gridgen_8(Draft& draft, Arc arcs) {
  const Node side = side_for(arcs, 8);
  const Node nodes = side * side;
  draft.supply.assign(nodes, 0);
  const auto join = [&](Node from, Node to) { draft.add_random_arc(from, to, 1000, 10000); };
  for_neighbours({side, side, 1}, join);
  while (draft.arcs() < arcs) {
    const Node from = draft.pick(nodes);
    join(from, (from + 1 + draft.pick(nodes - 1)) % nodes);
  }
  ship_between_random_nodes(draft, side, 2000);
  add_bypass(draft, 1'000'000);
}

void image_emd(Draft& draft, Arc arcs) {
  const Node side = side_for(arcs, 4);
  draft.supply = picture(draft, side);
  const Array<Flow> target = picture(draft, side);
  for (Node node = 0; node < side * side; ++node) draft.supply[node] -= target[node];
  for_neighbours({side, side, 1}, [&](Node a, Node b) { draft.add_arc(a, b, 0, kUnlimited, 1); });
}

void transport(Draft& draft, Arc arcs) {
  const auto side = static_cast<Node>(std::lround(std::pow(arcs, 0.25)));
  const Node pixels = side * side;
  draft.supply = picture(draft, side);
  for (const Flow mass : picture(draft, side)) draft.supply.push_back(-mass);
  for (Node from = 0; from < pixels; ++from) {
    for (Node to = 0; to < pixels; ++to) {
      const Cost dx = from % side - to % side;
      const Cost dy = from / side - to / side;
      draft.add_arc(from, pixels + to, 0, kUnlimited, dx * dx + dy * dy);
    }
  }
}

// Residues come in nearby pairs, and more of them where the phase is noisy and arcs are cheap.
void unwrap(Draft& draft, Arc arcs) {
  const Node side = side_for(arcs, 4);
  const Node nodes = side * side;
  const Array<Flow> noise = picture(draft, side);
  draft.supply.assign(nodes, 0);
  for (Node node = 0; node < nodes; ++node) {
    if (draft.pick(1000) >= noise[node]) continue;
    const Node down = draft.pick(5) - 2;
    draft.ship(node, std::clamp(node + down * side + draft.pick(5) - 2, 0, nodes - 1), 1);
  }
  for_neighbours({side, side, 1}, [&](Node a, Node b) {
    draft.add_arc(a, b, 0, 1000, 1 + 20'000 / (noise[a] + noise[b] + 1));
  });
}

void volume(Draft& draft, Arc arcs) {
  const auto side = static_cast<Node>(std::lround(std::cbrt(arcs / 7.0)));
  const auto wave = [&](Node at) { return std::sin(2 * std::numbers::pi * (at % side) / side); };
  for (Node node = 0; node < side * side * side; ++node) {
    const double trend = 8 * (wave(node) + wave(node / side) + wave(node / side / side));
    draft.supply.push_back(std::lround(trend) + draft.random.between(-17, 17));
  }
  for_neighbours({side, side, side}, [&](Node a, Node b) { draft.add_random_arc(a, b, 100, 100); });
  add_bypass(draft, Cost{100} * side);
}

struct Site {
  double x;
  double y;
};

// One point somewhere in each cell of a square lattice.
std::vector<Site> scatter(Draft& draft, Node side) {
  std::vector<Site> points;
  for (Node row = 0; row < side; ++row) {
    for (Node column = 0; column < side; ++column) {
      points.push_back({column + draft.random.fraction(), row + draft.random.fraction()});
    }
  }
  return points;
}

Cost cost_between(Site a, Site b) {
  return 1 + std::lround(1000 * std::hypot(a.x - b.x, a.y - b.y));
}

// Two-way streets with gaps, and every sixteenth a fast and wide highway.
void road(Draft& draft, Arc arcs) {
  const Node side = side_for(arcs, 3);
  const std::vector<Site> at = scatter(draft, side);
  draft.supply.assign(at.size(), 0);
  for_neighbours({side, side, 1}, [&](Node a, Node b) {
    const bool is_highway = (b - a == 1 ? a / side : a % side) % 16 == 0;
    if (a > b || (!is_highway && draft.pick(100) < 27)) return;
    const Cost time = cost_between(at[a], at[b]) * (is_highway ? 1 : 3);
    draft.add_arc(a, b, 0, is_highway ? 400 : 60, time);
    draft.add_arc(b, a, 0, is_highway ? 400 : 60, time);
  });
  ship_between_random_nodes(draft, side, 100);
  add_bypass(draft, Cost{10'000} * side);
}

// Each source may ship to the sinks in the 5 x 5 cells around it.
void local_transport(Draft& draft, Arc arcs) {
  const Node side = side_for(arcs, 25);
  const std::vector<Site> sources = scatter(draft, side);
  const std::vector<Site> sinks = scatter(draft, side);
  const Node cells = side * side;
  draft.supply.assign(2 * sources.size(), 0);
  for (Node from = 0; from < cells; ++from) {
    for (int near = 0; near < 25; ++near) {
      const Node row = from / side + near / 5 - 2;
      const Node column = from % side + near % 5 - 2;
      if (std::min(row, column) < 0 || std::max(row, column) >= side) continue;
      const Node to = row * side + column;
      const Cost length = cost_between(sources[from], sinks[to]);
      draft.add_arc(from, cells + to, 0, kUnlimited, length * length / 1000);
      if (near == 12 || draft.pick(10) == 0) draft.ship(from, cells + to, 1 + draft.pick(100));
    }
  }
}

// A fleet waits, moves empty, or takes a trip that earns money. A node is a place at a time.
void timetable(Draft& draft, Arc arcs) {
  const Node side = std::max(2, static_cast<Node>(std::lround(std::pow(arcs / 32.0, 0.25))));
  const std::vector<Site> at = scatter(draft, side);
  const Node places = side * side;
  const Node end = arcs / 8 / places * places;
  const Flow fleet = Flow{3} * places;
  draft.supply.assign(end + 1, 0);
  for (Node place = 0; place < places; ++place) draft.ship(place, end, 3);
  for (Node node = 0; node < end; ++node) {
    draft.add_arc(node, std::min(node + places, end), 0, fleet, 5);
  }
  while (draft.arcs() < arcs) {
    const Node from = draft.pick(end);
    const Node place = draft.pick(places);
    const Cost length = cost_between(at[from % places], at[place]) / side;
    const auto arrival = static_cast<Node>(from / places + 1 + length * 6 / 1000);
    const bool is_trip = draft.pick(2) == 0;
    draft.add_arc(from, std::min(arrival * places + place, end), 0, is_trip ? 1 : fleet,
                  length - (is_trip ? draft.random.between(0, 3 * length) : 0));
  }
}

constexpr auto kFamilies = std::to_array<Family>({{"mesh", mesh},
                                                  {"grid", grid},
                                                  {"grid_long", grid_long},
                                                  {"gridgen_8", gridgen_8},
                                                  {"image_emd", image_emd},
                                                  {"transport", transport},
                                                  {"unwrap", unwrap},
                                                  {"volume", volume},
                                                  {"road", road},
                                                  {"local_transport", local_transport},
                                                  {"timetable", timetable}});

}  // namespace

std::span<const Family> grid_families() { return kFamilies; }

}  // namespace pdn::bench

// Applications that repeat a small network over many periods of time. As in users' models, a large
// number often stands in for "no limit".

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "families.hpp"
#include "points.hpp"

namespace pdn::bench {
namespace {

// One factory meets a seasonal demand from regular hours, overtime, stock or late delivery.
void lot_sizing(Draft& draft, Arc arcs) {
  const Node periods = arcs / 4;
  const Node factory = periods;
  draft.supply.assign(periods + 1, 0);
  for (Node period = 0; period < periods; ++period) {
    const double demand = draw_normal(draft.random, 100 + 60 * std::sin(period / 58.0), 25);
    draft.ship(factory, period, std::max<Flow>(0, std::llround(demand)));
  }
  for (Node period = 0; period < periods; ++period) {
    draft.add_arc(factory, period, 0, 105, draft.random.between(900, 1100));
    draft.add_arc(factory, period, 0, 60, draft.random.between(1500, 1700));
    if (period == 0) continue;
    draft.add_arc(period - 1, period, 0, 5000, 4);
    draft.add_arc(period, period - 1, 0, draft.supply[factory], 60);
  }
}

// Goods take a week from a plant to any warehouse, and none from there to the shops nearby.
// Warehouses and shops hold stock, and a lost sale is a dear arc straight from the source.
void supply_chain(Draft& draft, Arc arcs) {
  const int weeks = std::clamp(arcs / 600, 2, 52);
  const Cloud shops = uniform_cloud(draft.random, arcs / 6 / weeks);
  const Cloud warehouses = uniform_cloud(draft.random, std::max(4, count_of(shops) / 25));
  const Cloud plants = uniform_cloud(draft.random, std::max(3, count_of(warehouses) / 8));
  const Node first_warehouse = count_of(plants);
  const Node first_shop = first_warehouse + count_of(warehouses);
  const Node sites = first_shop + count_of(shops);
  const Node source = sites * weeks;
  draft.supply.assign(source + 1, 0);
  for (Node shop = first_shop; shop < sites; ++shop) {
    const double usual = std::exp(draw_normal(draft.random, 3, 1));
    for (int week = 0; week < weeks; ++week) {
      const double season = 1 + 0.4 * std::sin(week / 8.0);
      draft.ship(source, week * sites + shop, draw_poisson(draft.random, usual * season));
    }
  }
  const Flow total = draft.supply[source];
  // The same arc in every week, from a site to one `delay` weeks later.
  const auto add_weekly = [&](Node from, Node to, int delay, Flow capacity, Cost cost) {
    for (int week = 0; week + delay < weeks; ++week) {
      draft.add_arc(week * sites + from, (week + delay) * sites + to, 0, capacity, cost);
    }
  };
  for (Node plant = 0; plant < count_of(plants); ++plant) {
    const Flow output = total * 105 / 100 / weeks / count_of(plants);
    for (Node node = plant; node < source; node += sites) {
      draft.add_arc(source, node, 0, output, draft.random.between(900, 1100));
    }
    for (int i = 0; i < count_of(warehouses); ++i) {
      const Cost freight = std::llround(300 * distance(plants[plant], warehouses[i]));
      add_weekly(plant, first_warehouse + i, 1, total, freight);
    }
  }
  for (Node warehouse = first_warehouse; warehouse < first_shop; ++warehouse) {
    add_weekly(warehouse, warehouse, 1, 3 * total / weeks / count_of(warehouses), 8);
  }
  const NeighbourFinder finder(warehouses, 2);
  for (Node shop = first_shop; shop < sites; ++shop) {
    add_weekly(shop, shop, 1, 60, 20);
    for (const auto [far, i] : finder.nearest(shops[shop - first_shop], 4)) {
      add_weekly(first_warehouse + i, shop, 0, total, std::llround(1500 * far));
    }
    for (Node node = shop; node < source; node += sites) {
      draft.add_arc(source, node, 0, total, 10'000);
    }
  }
}

// Each hour, a dam keeps its water, spills it, or sells it through a good and a worse turbine.
void reservoirs(Draft& draft, Arc arcs) {
  constexpr int kDams = 12;
  const int hours = std::max(2, arcs / 4 / kDams);
  const Node sea = hours * kDams;
  draft.supply.assign(sea + 1, 0);
  std::array<Flow, kDams> volume{};
  std::array<double, kDams> drop{};
  for (Flow& value : volume) value = draft.random.between(200, 5000);
  for (double& value : drop) value = 5 + 15 * draft.random.fraction();
  for (int hour = 0; hour < hours; ++hour) {
    const double daily = std::sin(hour * std::numbers::pi / 12);
    const double price = draw_normal(draft.random, 50 + 20 * daily, 8);
    for (int dam = 0; dam < kDams; ++dam) {
      const Node node = hour * kDams + dam;
      const Node downstream = dam + 1 < kDams ? node + 1 : sea;
      const Flow turbine = Flow{8} * (dam + 1);
      draft.ship(node, sea, draw_poisson(draft.random, 6 + 4 * std::sin(hour / 700.0)));
      if (hour + 1 < hours) draft.add_arc(node, node + kDams, 0, volume[dam], 0);
      draft.add_arc(node, downstream, 0, turbine, -std::llround(price * drop[dam]));
      draft.add_arc(node, downstream, 0, turbine / 2, -std::llround(0.8 * price * drop[dam]));
      draft.add_arc(node, downstream, 0, 10'000'000, 0);
    }
  }
}

// People leave a grid of streets by a few exits. Every minute costs the same, so routes tie, and
// whoever is left at the end costs much more.
void evacuation(Draft& draft, Arc arcs) {
  const int minutes = std::clamp(arcs / 200, 3, 120);
  const Node side = side_for(arcs, 5 * minutes);
  const Node corners = side * side;
  const Node last = (minutes - 1) * corners;
  const Node safety = minutes * corners;
  draft.supply.assign(safety + 1, 0);
  const auto add_every_minute = [&](Node from, Node to, Flow capacity) {
    for (Node now = 0; now < last; now += corners) {
      draft.add_arc(now + from, now + corners + to, 0, capacity, 1);
    }
  };
  for_neighbours({side, side, 1}, [&](Node from, Node to) {
    add_every_minute(from, to, draft.random.between(3, 29));
  });
  for (Node corner = 0; corner < corners; ++corner) {
    draft.ship(corner, safety, draft.random.between(0, 39));
    add_every_minute(corner, corner, 60);
    draft.add_arc(last + corner, safety, 0, 1'000'000, 1000);
  }
  Array<Node> exits = draft.permutation(corners);
  exits.resize(std::min(8, corners));
  for (const Node exit : exits) {
    for (Node now = 0; now < last; now += corners) draft.add_arc(now + exit, safety, 0, 25, 0);
  }
}

constexpr auto kPlanningModels = std::to_array<Family>({{"lot_sizing", lot_sizing},
                                                        {"supply_chain", supply_chain},
                                                        {"reservoirs", reservoirs},
                                                        {"evacuation", evacuation}});

}  // namespace

std::span<const Family> planning_models() { return kPlanningModels; }

}  // namespace pdn::bench

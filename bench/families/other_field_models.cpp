// Applications from mining, chip design, statistics, computer systems and power supply. All
// capacities are finite: a large number stands in for "no limit".

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <vector>

#include "families.hpp"
#include "points.hpp"

namespace pdn::bench {
namespace {

constexpr Flow kNoLimit = 1'000'000'000;

Node add_node(Draft& draft) {
  draft.supply.push_back(0);
  return count_of(draft.supply) - 1;
}

// Log-normal, rounded up.
Flow draw_amount(Random& random, double median, double spread) {
  return std::llround(std::ceil(median * std::exp(draw_normal(random, 0, spread))));
}

// From 1 to below `limit`, with every order of magnitude as likely.
Node draw_scale_free(Random& random, Node limit) {
  return static_cast<Node>(std::pow(limit, random.fraction()));
}

// The profit of digging one block, where the grade falls off around a few bodies of ore.
Flow block_value(Random& random, const Cloud& bodies, const Point& place, Node bench) {
  constexpr Flow kMilling = 900;
  double grade = 0;
  for (const Point& body : bodies) grade += std::exp(-std::pow(distance(body, place) / 0.12, 2));
  const Flow metal = draw_amount(random, 3000 * grade, 0.6);
  const Flow digging = 200 + Flow{4} * bench;
  return std::max<Flow>(0, metal - kMilling) - digging;
}

// The most profitable pit is a maximum closure: a block can be dug only after the nine above it.
// Ore pays for the waste that covers it, and what it cannot spend is the profit.
void open_pit(Draft& draft, Arc arcs) {
  const Node benches = std::max(2, static_cast<Node>(std::cbrt(arcs / 90.0)));
  const Node side = std::max(3, side_for(arcs, 10 * benches));
  const Node area = side * side;
  draft.supply.assign(static_cast<std::size_t>(benches) * area, 0);
  const Node source = add_node(draft);
  const Node sink = add_node(draft);
  Cloud bodies = normal_cloud(draft.random, 6, 3, 0.5, 0.15);
  for (Point& body : bodies) body[2] /= 2;
  for (Node block = 0; block < source; ++block) {
    const Node x = block % side;
    const Node y = block % area / side;
    const Node bench = block / area;
    const Point place{(x + 0.5) / side, (y + 0.5) / side, (bench + 0.5) / side};
    const Flow value = block_value(draft.random, bodies, place, bench);
    if (value > 0) {
      draft.ship(source, sink, value);
      draft.add_arc(source, block, 0, value, 0);
    } else {
      draft.add_arc(block, sink, 0, -value, 0);
    }
    if (bench == 0) continue;
    for (Node j = std::max(0, y - 1); j < std::min(side, y + 2); ++j) {
      for (Node i = std::max(0, x - 1); i < std::min(side, x + 2); ++i) {
        draft.add_arc(block, (bench - 1) * area + j * side + i, 0, kNoLimit, 0);
      }
    }
  }
  draft.add_arc(source, sink, 0, draft.supply[source], 1);
}

// One end of a wire, and the registers on the way to it.
struct Wire {
  Node gate;
  Cost registers;
};
using Netlist = std::vector<std::vector<Wire>>;

// The inputs of each gate. Gates stand in columns of `depth` levels, and a wire that does not climb
// a level has a register, so no path without one has more than `depth` gates.
Netlist draw_netlist(Draft& draft, Node columns, Node depth) {
  Netlist inputs(static_cast<std::size_t>(columns) * depth);
  for (Node gate = 0; gate < count_of(inputs); ++gate) {
    const Node level = gate % depth;
    for (Node pins = 1 + draft.pick(3); pins > 0; --pins) {
      const Node nearby = (gate / depth + draw_scale_free(draft.random, columns) - 1) % columns;
      const bool is_control = draft.pick(30) == 0;
      const Node column = is_control ? draft.pick_low(columns, 8) : nearby;
      const bool climbs = level > 0 && draft.pick(10) > 0;
      const Node from = climbs ? level - 1 - draft.pick_low(level, 3) : depth - 1;
      const Node driver = column * depth + from;
      inputs[gate].push_back({driver, climbs ? 0 : 1 + draft.pick_low(3, 4)});
    }
  }
  return inputs;
}

// Moves a circuit's registers so that the fewest are needed at the same clock period. This is the
// dual: an arc of cost c from u to v says lag(u) - lag(v) <= c, and the potentials are the lags.
void retiming(Draft& draft, Arc arcs) {
  const Node depth = std::clamp(arcs / 32, 2, 12);
  const Netlist inputs = draw_netlist(draft, arcs / 5 / depth, depth);
  Netlist outputs(inputs.size());
  draft.supply.assign(inputs.size(), 0);
  for (Node gate = 0; gate < count_of(inputs); ++gate) {
    for (const auto [driver, registers] : inputs[gate]) {
      outputs[driver].push_back({gate, registers});
      draft.add_arc(driver, gate, 0, kNoLimit, registers);
    }
    // A path too long for one period must keep a register. One such path is listed for each gate.
    Wire start{gate, 0};
    for (Node step = 0; step < depth; ++step) {
      const Wire& wire = inputs[start.gate][draft.pick(count_of(inputs[start.gate]))];
      start = {wire.gate, start.registers + wire.registers};
    }
    if (start.gate != gate) draft.add_arc(start.gate, gate, 0, kNoLimit, start.registers - 1);
  }
  // The wires from one gate share their registers. A mirror node counts the longest chain once.
  for (Node gate = 0; gate < count_of(outputs); ++gate) {
    if (outputs[gate].empty()) continue;
    const Cost longest = std::ranges::max(outputs[gate], {}, &Wire::registers).registers;
    const Node mirror = add_node(draft);
    draft.ship(gate, mirror, 1);
    for (const auto [reader, registers] : outputs[gate]) {
      draft.add_arc(reader, mirror, 0, kNoLimit, longest - registers);
    }
  }
}

// The flow is the count in fives, rounded down or up. The cost is the error that rounding up adds.
void add_rounded_count(Draft& draft, Node from, Node to, Flow count) {
  constexpr Flow kBase = 5;
  if (count == 0) return;
  draft.add_arc(from, to, count / kBase, (count + kBase - 1) / kBase, kBase - 2 * (count % kBase));
}

// A circulation from the grand total through the rows, the cells and the columns. The true counts
// are a fractional flow, so a rounding exists.
void add_table(Draft& draft, Node rows, Node columns) {
  const Node total_out = add_node(draft);
  const Node total_in = add_node(draft);
  const Node first_column = total_in + 1;
  for (Node column = 0; column < columns; ++column) add_node(draft);
  std::vector<Flow> column_sums(columns);
  Flow total = 0;
  for (Node i = 0; i < rows; ++i) {
    const Node row = add_node(draft);
    const double usual = std::exp(draw_normal(draft.random, 3, 0.8));
    Flow row_sum = 0;
    for (Node column = 0; column < columns; ++column) {
      const Flow count = draw_poisson(draft.random, usual / std::sqrt(column + 1));
      add_rounded_count(draft, row, first_column + column, count);
      row_sum += count;
      column_sums[column] += count;
    }
    add_rounded_count(draft, total_out, row, row_sum);
    total += row_sum;
  }
  for (Node column = 0; column < columns; ++column) {
    add_rounded_count(draft, first_column + column, total_in, column_sums[column]);
  }
  add_rounded_count(draft, total_in, total_out, total);
}

// A census rounds a table for each district, so that the cells still add up to the margins. The
// tables are independent and of very different sizes, and are solved as one network.
void table_rounding(Draft& draft, Arc arcs) {
  const Node columns = std::clamp(arcs / 64, 3, 40);
  const Node most_rows = std::min(2000, arcs / 4 / columns);
  while (draft.arcs() < arcs) {
    add_table(draft, 3 + draw_scale_free(draft.random, most_rows), columns);
  }
}

// The best that any cache could do on a trace. Between two requests, an object's kilobytes either
// stay in the cache, along the line of time, or jump ahead and pay their share of a miss.
void cache_eviction(Draft& draft, Arc arcs) {
  constexpr Cost kMiss = 1'000'000;
  const Node requests = arcs / 7 * 4;
  const Node objects = requests / 4;
  std::vector<Flow> kilobytes(objects);
  Flow catalogue = 0;
  for (Flow& size : kilobytes) {
    size = draw_amount(draft.random, 30, 1.5);
    catalogue += size;
  }
  std::vector<Node> last_request(objects, -1);
  draft.supply.assign(requests, 0);
  for (Node now = 0; now < requests; ++now) {
    // Some objects are always popular, and others for a while after they appear.
    const Node newest = draft.pick(2) == 0 ? 0 : now / 4;
    const Node object = (newest + objects - draft.pick_low(objects, 4)) % objects;
    if (now > 0) draft.add_arc(now - 1, now, 0, catalogue / 20, 0);
    if (const Node before = last_request[object]; before >= 0) {
      const Flow size = kilobytes[object];
      draft.ship(before, now, size);
      draft.add_arc(before, now, 0, size, kMiss / size);
    }
    last_request[object] = now;
  }
}

void add_line(Draft& draft, Node a, Node b, Flow rating, Cost loss) {
  draft.add_arc(a, b, 0, rating, loss);
  draft.add_arc(b, a, 0, rating, loss);
}

// A tree of long chains below a new substation, with a few ties across it. Each line is of the
// least standard size that carries the load beyond it. Returns the load of the whole tree.
Flow add_feeder(Draft& draft, Node source, Node buses) {
  const Node substation = count_of(draft.supply);
  for (Node bus = 0; bus < buses; ++bus) add_node(draft);
  std::vector<Flow> beyond(buses);
  for (Node i = buses - 1; i > 0; --i) {
    const Node bus = substation + i;
    const Flow load = draft.pick(3) == 0 ? 0 : draw_amount(draft.random, 20, 1);
    draft.ship(source, bus, load);
    const Node parent = draft.pick(4) == 0 ? i - draw_scale_free(draft.random, i) : i - 1;
    beyond[i] += load;
    beyond[parent] += beyond[i];
    const auto rating = std::bit_ceil(static_cast<std::uint64_t>(64 + beyond[i]));
    add_line(draft, substation + parent, bus, static_cast<Flow>(rating), 1 + draft.pick(8));
    const Node kind = draft.pick(100);
    if (kind < 6) {  // Subsidised solar panels.
      draft.add_arc(source, bus, 0, draw_amount(draft.random, 60, 1), -500);
    } else if (kind < 8) {  // A plant that must run for its heat.
      draft.add_arc(source, bus, load / 2, 2 * load, 7000);
    } else if (kind < 11) {  // A customer who is paid to switch off.
      draft.add_arc(source, bus, 0, load, 15'000);
    } else if (kind < 13) {
      add_line(draft, bus, substation + draft.pick(i), 128, 20);
    }
  }
  return beyond[0];
}

// One hour of dispatch: radial feeders hang from a ring of substations with a few chords. Power
// stations bid in three steps, and a substation can shed any load at a penalty.
void power_dispatch(Draft& draft, Arc arcs) {
  const Node source = add_node(draft);
  std::vector<Node> substations;
  Flow load = 0;
  while (draft.arcs() < arcs) {
    substations.push_back(count_of(draft.supply));
    const Node least_buses = std::min(200, arcs / 16);
    load += add_feeder(draft, source, least_buses + draft.pick(2 * least_buses));
  }
  const Node count = count_of(substations);
  const Flow mean_load = load / count;
  for (Node i = 0; i < count; ++i) {
    const Node bus = substations[i];
    add_line(draft, bus, substations[(i + 1) % count], 3 * mean_load, 20 + draft.pick(60));
    if (draft.pick(4) == 0) {
      const Node ahead = draw_scale_free(draft.random, count);
      add_line(draft, bus, substations[(i + ahead) % count], 2 * mean_load, 100 + draft.pick(100));
    }
    draft.add_arc(source, bus, 0, kNoLimit, 1'000'000);
    if (i % 5 != 0) continue;
    const Flow step = mean_load * draft.random.between(1, 3);
    const Cost fuel = 1000 * draft.random.between(2, 9);
    for (const Cost percent : {100, 120, 180}) {
      draft.add_arc(source, bus, 0, step, fuel * percent / 100);
    }
  }
}

constexpr auto kOtherFieldModels = std::to_array<Family>({{"open_pit", open_pit},
                                                          {"retiming", retiming},
                                                          {"table_rounding", table_rounding},
                                                          {"cache_eviction", cache_eviction},
                                                          {"power_dispatch", power_dispatch}});

}  // namespace

std::span<const Family> other_field_models() { return kOtherFieldModels; }

}  // namespace pdn::bench

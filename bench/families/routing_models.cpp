// Applications with one source and one sink: a few routes through a large network, or a maximum
// flow in disguise.

#include <algorithm>
#include <array>
#include <cmath>

#include "families.hpp"
#include "points.hpp"

namespace pdn::bench {
namespace {

// The fee of a channel rises as it drains, which four parallel arcs each way approximate.
void add_channel(Draft& draft, Node a, Node b, Flow size) {
  constexpr int kPieces = 4;
  for (const auto& [from, to] : {std::pair{a, b}, {b, a}}) {
    const Cost fee = draft.random.between(1, 999);
    for (Cost piece = 1; piece <= kPieces; ++piece) {
      draft.add_arc(from, to, 0, size / kPieces, fee + piece * 1'000'000 / size);
    }
  }
}

// One payment through a network of channels whose oldest nodes are its hubs.
void payment(Draft& draft, Arc arcs) {
  constexpr Flow kAmount = 3000;
  const int channels = arcs / 8;
  const Node nodes = std::max(4, channels / 5);
  const Node payer = std::min(40, nodes / 2);
  const Node payee = std::min(90, nodes - 1);
  draft.supply.assign(nodes, 0);
  draft.ship(payer, payee, kAmount);
  const auto any_size = [&] {
    return std::llround(std::pow(10, 1.5 + 2.5 * draft.random.fraction()));
  };
  // A tree joins all nodes. Among the old ones it is wide enough for the whole payment.
  for (Node node = 1; node < nodes; ++node) {
    const Node older = draft.pick_low(node, 3);
    add_channel(draft, node, older, std::max<Flow>(any_size(), node <= payee ? kAmount : 0));
  }
  for (int channel = nodes - 1; channel < channels; ++channel) {
    const Node a = draft.pick_low(nodes, 2);
    const Node b = draft.pick_low(nodes, 3);
    add_channel(draft, a, b, any_size());
  }
}

// Forty lorries between two towns, on roads that each take about half of them. The map has a town
// somewhere in each square of a grid, joined in triangles and numbered in no order.
void one_route(Draft& draft, Arc arcs) {
  const Node side = std::max(4, side_for(arcs, 6));
  Cloud towns = uniform_cloud(draft.random, side * side);
  for (Node town = 0; town < count_of(towns); ++town) {
    const Node row = town / side;
    towns[town] = {(town % side + towns[town][0]) / side, (row + towns[town][1]) / side};
  }
  const Array<Node> number = draft.permutation(count_of(towns));
  const auto length = [&](Node from, Node to) { return distance(towns[from], towns[to]); };
  const auto add_road = [&](Node from, Node to) {
    draft.add_arc(number[from], number[to], 0, draft.random.between(15, 29),
                  1 + std::llround(1e5 * length(from, to)));
  };
  for_neighbours({side, side, 1}, add_road);
  for (Node town = 0; town + side < count_of(towns); ++town) {
    if (town % side == side - 1) continue;
    const bool falls = length(town, town + side + 1) < length(town + 1, town + side);
    const Node upper = falls ? town : town + 1;
    const Node lower = falls ? town + side + 1 : town + side;
    add_road(upper, lower);
    add_road(lower, upper);
  }
  // Away from the edge a town has four roads or more, which is enough.
  const auto inner = [&](double share) { return 1 + static_cast<Node>(share * (side - 2)); };
  draft.supply.assign(towns.size(), 0);
  draft.ship(number[inner(0.3) * side + inner(0.3)], number[inner(0.7) * side + inner(0.6)], 40);
}

// The fewest paths that visit every vertex of an acyclic graph. A vertex is an arc with a lower
// bound of one, and only the arc that returns from the sink to the source has a cost.
void path_cover(Draft& draft, Arc arcs) {
  constexpr double kMeanSkip = 300;
  const Node vertices = arcs / 8;
  const Node source = 2 * vertices;
  const Node sink = source + 1;
  draft.supply.assign(sink + 1, 0);
  for (Node entry = 0; entry < vertices; ++entry) {
    const Node exit = vertices + entry;
    draft.add_arc(source, entry, 0, vertices, 0);
    draft.add_arc(entry, exit, 1, vertices, 0);
    draft.add_arc(exit, sink, 0, vertices, 0);
    for (int i = 0; i < 5; ++i) {
      const auto skip = static_cast<Node>(-kMeanSkip * std::log(1 - draft.random.fraction()));
      if (entry + 1 + skip < vertices) draft.add_arc(exit, entry + 1 + skip, 0, vertices, 0);
    }
  }
  draft.add_arc(sink, source, 0, vertices, 1);
}

// Brightness from 0 to 1: a light sky over middling ground, dark and light discs, and noise. The
// ground is near the threshold of the segmentation, so there the neighbours decide.
Array<double> scene(Draft& draft, Node side) {
  const Cloud discs = uniform_cloud(draft.random, 10);
  Array<double> brightness;
  for (Node row = 0; row < side; ++row) {
    for (Node column = 0; column < side; ++column) {
      const Point pixel{1.0 * column / side, 1.0 * row / side};
      double level = pixel[1] < 0.4 ? 0.8 : 0.53 + 0.08 * std::sin(9 * pixel[0] + 5 * pixel[1]);
      for (int i = 0; i < count_of(discs); ++i) {
        if (distance(pixel, discs[i]) < 0.2 - 0.016 * i) level = i % 3 == 2 ? 0.7 : 0.1;
      }
      brightness.push_back(draw_normal(draft.random, level, 0.1));
    }
  }
  return brightness;
}

// A minimum cut between light and dark pixels, as a circulation whose return arc earns one a unit.
void segmentation(Draft& draft, Arc arcs) {
  const Node side = side_for(arcs, 5);
  const Array<double> brightness = scene(draft, side);
  const Node light = side * side;
  const Node dark = light + 1;
  draft.supply.assign(dark + 1, 0);
  for_neighbours({side, side, 1}, [&](Node from, Node to) {
    const double contrast = brightness[from] - brightness[to];
    draft.add_arc(from, to, 0, 1 + std::llround(120 * std::exp(-12.5 * contrast * contrast)), 0);
  });
  for (Node pixel = 0; pixel < light; ++pixel) {
    const Flow evidence = std::llround(200 * (brightness[pixel] - 0.45));
    if (evidence > 0) draft.add_arc(light, pixel, 0, evidence, 0);
    if (evidence < 0) draft.add_arc(pixel, dark, 0, -evidence, 0);
  }
  draft.add_arc(dark, light, 0, 1'000'000'000, -1);
}

constexpr auto kRoutingModels = std::to_array<Family>({{"payment", payment},
                                                       {"one_route", one_route},
                                                       {"path_cover", path_cover},
                                                       {"segmentation", segmentation}});

}  // namespace

std::span<const Family> routing_models() { return kRoutingModels; }

}  // namespace pdn::bench

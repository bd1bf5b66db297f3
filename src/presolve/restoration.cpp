// The way back from a reduced network: its steps are undone, the last first.
#include <algorithm>
#include <array>
#include <cassert>

#include "presolve/reduction.hpp"

namespace pdn {

Solution Reduction::restore(const Solution& optimum, Team& team) const {
  Solution solution{filled(all_arcs_, Flow{0}, team), Array<Cost>(nodes_, 0)};
  team.for_each(count_of(arc_origin_),
                [&](Arc arc) { solution.flow[arc_origin_[arc]] = optimum.flow[arc]; });
  team.for_each(count_of(node_origin_), [&](Node node) {
    solution.potential[node_origin_[node]] = optimum.potential[node];
  });
  for (const auto& [arc, flow] : full_loops_) solution.flow[arc] = flow;
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    restore_flows(*step, solution.flow);
    solution.potential[step->node] = potential_of(*step, solution);
  }
  solution.flow.resize(arcs_);
  return solution;
}

void Reduction::restore_flows(const Step& step, Array<Flow>& flow) const {
  const std::span<const Incident> arcs = incidents_of(step);
  if (step.rule == Rule::kContract) {
    Flow left = step.supply;
    for (const Incident& other : arcs.subspan(1)) left -= (other.leaves ? 1 : -1) * flow[other.arc];
    flow[arcs[0].arc] = arcs[0].leaves ? left : -left;
    assert(flow[arcs[0].arc] >= 0 && flow[arcs[0].arc] <= arcs[0].capacity);
    return;
  }
  if (step.rule == Rule::kForced) {
    for (const Incident& arc : arcs)
      flow[arc.arc] = arc.leaves == (step.base > 0) ? arc.capacity : 0;
    return;
  }
  // What goes to each neighbour beyond the least, which is with the arcs in full and the arcs out
  // empty. The arcs come by neighbour, and then by what a further unit costs.
  Flow to_first = step.base;
  for (int piece = step.pieces.begin; piece < step.pieces.end; ++piece) {
    to_first += piece_leads_to_first_[piece - arcs_] != 0 ? flow[piece] : -flow[piece];
  }
  std::array<Flow, 2> more{to_first, step.supply - to_first};
  const auto side = [&](const Incident& arc) { return arc.neighbour == arcs[0].neighbour ? 0 : 1; };
  for (const Incident& arc : arcs) more[side(arc)] += arc.leaves ? 0 : arc.capacity;
  for (const Incident& arc : arcs) {
    const Flow taken = std::min(more[side(arc)], arc.capacity);
    more[side(arc)] -= taken;
    flow[arc.arc] = arc.leaves ? taken : arc.capacity - taken;
  }
  assert(more[0] == 0 && more[1] == 0);
}

// Each arc that could carry more, or less, bounds the potential from one side.
Cost Reduction::potential_of(const Step& step, const Solution& solution) const {
  const auto tight = [&](const Incident& arc) {
    return solution.potential[arc.neighbour] + (arc.leaves ? arc.cost : -arc.cost);
  };
  if (step.rule == Rule::kContract) return tight(incidents_of(step)[0]);
  Cost lowest = INT64_MIN;
  Cost highest = INT64_MAX;
  for (const Incident& arc : incidents_of(step)) {
    const bool can_rise = solution.flow[arc.arc] < arc.capacity;
    const bool can_fall = solution.flow[arc.arc] > 0;
    if (arc.leaves ? can_rise : can_fall) highest = std::min(highest, tight(arc));
    if (arc.leaves ? can_fall : can_rise) lowest = std::max(lowest, tight(arc));
  }
  assert(lowest <= highest);
  return lowest != INT64_MIN ? lowest : highest != INT64_MAX ? highest : 0;
}

// A cut's violation is its supply less the capacity out of it. Each node goes to the side where it
// adds more to that. For a contraction, that is never worse than the side of the other end.
Array<Node> Reduction::restore_cut(const Array<Node>& cut) const {
  Array<std::uint8_t> is_inside(nodes_, overloaded_ != kNone && !has_surplus_ ? 1 : 0);
  if (overloaded_ != kNone) {
    is_inside[overloaded_] = has_surplus_ ? 1 : 0;
  } else {
    for (const Node node : cut) is_inside[node_origin_[node]] = 1;
  }
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    Flow gain = step->supply;
    for (const Incident& arc : incidents_of(*step)) {
      const bool leads_inside = is_inside[arc.neighbour] != 0;
      if (arc.leaves != leads_inside) gain += arc.leaves ? -arc.capacity : arc.capacity;
    }
    is_inside[step->node] = gain > 0 ? 1 : 0;
  }
  Array<Node> nodes;
  for (Node node = 0; node < nodes_; ++node) {
    if (is_inside[node] != 0) nodes.push_back(node);
  }
  return nodes;
}

}  // namespace pdn

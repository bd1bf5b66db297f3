#include "methods/assignment/monotone_plan.hpp"

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <cstdlib>

#include "support/compensated_sum.hpp"
#include "support/radix_sort.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

struct Site {
  double at;
  Node node;
};

// By radix as far as a float tells them apart, and by comparison beyond that. It is stable.
void sort_sites(Array<Site>& sites) {
  const auto [least, most] = std::ranges::minmax(sites, {}, &Site::at);
  const double width = std::max(most.at - least.at, DBL_MIN);
  const auto key = [last = most.at, per_width = 1 / width](const Site& site) {
    return std::abs(static_cast<float>((last - site.at) * per_width));
  };
  Array<Site> scratch;
  sort_heaviest_first(sites, scratch, Precision::kExact, key);
  for (auto run = sites.begin(), end = run; run != sites.end(); run = end) {
    end = std::find_if(run + 1, sites.end(),
                       [&](const Site& site) { return key(site) != key(*run); });
    if (end - run > 1) std::ranges::stable_sort(run, end, {}, &Site::at);
  }
}

double cost_over(double distance, Metric metric) {
  return metric == Metric::kSquaredEuclidean ? distance * distance : std::abs(distance);
}

// What the cost to `other` gains as a point moves from `from` to `to`, with an error that is small
// beside that move.
double rise_of_cost(double from, double to, double other, Metric metric) {
  if (metric == Metric::kSquaredEuclidean) return (to - from) * ((to - other) + (from - other));
  if (other <= from || other >= to) return other <= from ? to - from : from - to;
  return (to - other) - (other - from);
}

template <class Amount>
void check_plan(const Clouds& line, Array<Amount> left, const FixedPoint& scale,
                const PlanOf<Amount>& plan) {
  std::array last{-HUGE_VAL, -HUGE_VAL};
  bool holds = true;
  for (const auto& [row, column, amount] : plan.shipments) {
    const std::array at{*line.point(row), *line.point(column)};
    const Cost reduced =
        scale.units_of(cost_over(at[0] - at[1], line.metric)) - plan.dual[row] - plan.dual[column];
    holds &=
        amount > 0 && at[0] >= last[0] && at[1] >= last[1] && std::abs(reduced) <= kMostLineError;
    left[row] -= amount;
    left[column] -= amount;
    last = at;
  }
  if (!holds || std::ranges::any_of(left, [](Amount rest) { return rest != 0; }))
    throw Failure(Status::kInternalError, "final check: the plan on a line is not monotone");
}

}  // namespace

double largest_cost_on_line(const Clouds& line) {
  const auto [least_x, most_x] = std::ranges::minmax(std::span(line.x, line.rows));
  const auto [least_y, most_y] = std::ranges::minmax(std::span(line.y, line.columns));
  return cost_over(std::max(most_x, most_y) - std::min(least_x, least_y), line.metric);
}

template <class Amount>
PlanOf<Amount> monotone_plan(const Clouds& line, const Array<Amount>& mass, const FixedPoint& scale,
                             const Context& context) {
  std::array<Array<Site>, 2> sides;
  context.team.for_each(2, [&](int side) {
    const Node first = side * line.rows;
    Array<Site>& sites = sides[side];
    sites.resize(side == 0 ? line.rows : line.columns);
    for (int i = 0; i < count_of(sites); ++i) sites[i] = {*line.point(first + i), first + i};
    sort_sites(sites);
  });
  context.monitor.poll();

  PlanOf<Amount> plan{{}, Array<Cost>(mass.size())};
  plan.shipments.reserve(mass.size());
  std::array here{sides[0].begin(), sides[1].begin()};
  std::array left{mass[here[0]->node], mass[here[1]->node]};
  std::array<CompensatedSum, 2> dual;
  plan.dual[here[0]->node] =
      scale.units_of(dual[0].add(cost_over(here[0]->at - here[1]->at, line.metric)));
  plan.dual[here[1]->node] = 0;
  for (;;) {
    const Amount amount = std::min(left[0], left[1]);
    if (amount > 0) plan.shipments.push_back({here[0]->node, here[1]->node, amount});
    left = {left[0] - amount, left[1] - amount};
    const auto can_move = [&](int side) {
      return left[side] == 0 && here[side] + 1 != sides[side].end();
    };
    if (!can_move(0) && !can_move(1)) break;
    const int side = can_move(0) ? 0 : 1;
    const double from = here[side]++->at;
    const double rise = rise_of_cost(from, here[side]->at, here[1 - side]->at, line.metric);
    plan.dual[here[side]->node] = scale.units_of(dual[side].add(rise));
    left[side] = mass[here[side]->node];
  }
  const PhaseTimer timer(context.monitor, context.statistics.verify_seconds);
  check_plan(line, mass, scale, plan);
  return plan;
}
template Plan monotone_plan(const Clouds&, const Array<Flow>&, const FixedPoint&, const Context&);
template PlanOf<Int128> monotone_plan(const Clouds&, const Array<Int128>&, const FixedPoint&,
                                      const Context&);

}  // namespace pdn

#include "methods/assignment/monotone_plan.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>

#include "support/status.hpp"

namespace pdn {
namespace {

struct Site {
  double at;
  Node node;
};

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

// Kahan's summation.
class CompensatedSum {
 public:
  double add(double term) {
    const double corrected = term - excess_;
    const double next = sum_ + corrected;
    excess_ = (next - sum_) - corrected;
    return sum_ = next;
  }

 private:
  double sum_ = 0;
  double excess_ = 0;
};

void check_plan(const Clouds& line, std::span<const Flow> mass, const FixedPoint& scale,
                const Plan& plan) {
  Array<Flow> left(mass.begin(), mass.end());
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
  if (!holds || std::ranges::any_of(left, [](Flow rest) { return rest != 0; }))
    throw Failure(Status::kInternalError, "final check: the plan on a line is not monotone");
}

}  // namespace

double largest_cost_on_line(const Clouds& line) {
  const auto [least_x, most_x] = std::ranges::minmax(std::span(line.x, line.rows));
  const auto [least_y, most_y] = std::ranges::minmax(std::span(line.y, line.columns));
  return cost_over(std::max(most_x, most_y) - std::min(least_x, least_y), line.metric);
}

Plan monotone_plan(const Clouds& line, std::span<const Flow> mass, const FixedPoint& scale,
                   const Context& context) {
  std::array<Array<Site>, 2> sides;
  context.team.for_each(2, [&](int side) {
    const Node first = side * line.rows;
    Array<Site>& sites = sides[side];
    sites.resize(side == 0 ? line.rows : line.columns);
    for (int i = 0; i < count_of(sites); ++i) sites[i] = {*line.point(first + i), first + i};
    std::ranges::stable_sort(sites, {}, &Site::at);
  });
  context.monitor.poll();

  Plan plan{{}, Array<Cost>(mass.size())};
  plan.shipments.reserve(mass.size());
  std::array here{sides[0].begin(), sides[1].begin()};
  std::array left{mass[here[0]->node], mass[here[1]->node]};
  std::array<CompensatedSum, 2> dual;
  plan.dual[here[0]->node] =
      scale.units_of(dual[0].add(cost_over(here[0]->at - here[1]->at, line.metric)));
  plan.dual[here[1]->node] = 0;
  for (;;) {
    const Flow amount = std::min(left[0], left[1]);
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

}  // namespace pdn

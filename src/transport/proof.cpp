#include "transport/proof.hpp"

#include <algorithm>

#include "support/status.hpp"

namespace pdn {
namespace {

// Of a dual, more than is lost in turning it into a double and taking it from a cost.
constexpr double kRoundingShare = 0x1p-48;
// Beyond this many for each node, a part has seen enough.
constexpr std::size_t kViolationsPerNode = 2;

[[noreturn]] void fail(const char* fault, Node node) {
  throw Failure(Status::kInternalError, "final check: node " + to_text(node) + fault);
}

void check_shipments(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                     const Plan& plan) {
  Array<Flow> left(masses.mass.begin(), masses.mass.end());
  for (const auto& [row, column, amount] : plan.shipments) {
    if (row >= costs.rows() || column < costs.rows()) fail(" ships to its own side", row);
    if (amount <= 0 || amount > left[row] || amount > left[column]) fail(" ships too much", row);
    const double cost = costs.cost(row, column);
    const Cost duals = plan.dual[row] + plan.dual[column];
    if (scale.units_of(cost) != duals) fail(" ships over a pair that is not tight", row);
    left[row] -= amount;
    left[column] -= amount;
  }
  for (Node node = 0; node < costs.nodes(); ++node) {
    if (left[node] > 0 && plan.dual[node] != masses.ceiling(node, scale)) {
      fail(" is left unmatched below its price", node);
    }
  }
}

// Records a cost that is off the scale, unless it is plainly above the duals.
void note_off_scale(double cost, Cost duals, const FixedPoint& scale, Proof& proof) {
  const auto highest = static_cast<double>(duals) * (1 + kRoundingShare) + 1;
  if (cost > 0 && cost > highest * scale.unit()) return;
  proof.off_scale = std::isnan(cost) ? HUGE_VAL : std::max(proof.off_scale, std::abs(cost));
}

void check_prices(const Masses& masses, const FixedPoint& scale, Plan& plan, Proof& proof) {
  for (Node node = 0; node < count_of(masses.price); ++node) {
    const Cost ceiling = masses.ceiling(node, scale);
    Cost& dual = plan.dual[node];
    if (masses.mass[node] == 0) dual = std::min(dual, ceiling);
    if (dual > ceiling) fail(" has a dual above its price", node);
    if (ceiling == kOffScale) note_off_scale(masses.price[node], dual, scale, proof);
  }
}

// In the units of the costs, and so that no pair is missed whose reduced cost is at most `reach`.
Array<double> raised_duals(std::span<const Cost> dual, const FixedPoint& scale, Cost reach) {
  // Each end allows for half of the rounding of a cost, and a little more.
  const double spare = 0.375 + static_cast<double>(reach) / 2;
  Array<double> raised(dual.size());
  for (std::size_t node = 0; node < dual.size(); ++node) {
    const auto units = static_cast<double>(dual[node]);
    raised[node] = (units + std::abs(units) * kRoundingShare + spare) * scale.unit();
  }
  return raised;
}

// Its whole part is exact, so it is within half a unit of zero just if the pair is tight.
double reduced_cost(double cost, Cost units, Cost duals, const FixedPoint& scale) {
  const double fraction =
      std::clamp(cost * scale.factor() - static_cast<double>(units), -0.49, 0.49);
  return static_cast<double>(units - duals) + fraction;
}

Proof price_pairs(const Costs& costs, const FixedPoint& scale, Cost slack,
                  std::span<const Cost> dual, NearPairs* near, int parts) {
  const Cost reach = near != nullptr ? near->reach() : -slack - 1;
  const Array<double> raised = raised_duals(dual, scale, reach);
  if (near != nullptr) near->clear();
  struct alignas(kCacheLine) Part : Proof {};
  std::vector<Part> found(parts);
  const std::size_t enough = kViolationsPerNode * dual.size() / parts;
  const double largest = costs.screen(raised, [&](int part, Node row, auto columns) {
    Proof& proof = found[part];
    for (const Node column : columns) {
      const double cost = costs.cost(row, column);
      const Cost units = scale.units_of(cost);
      const Cost duals = dual[row] + dual[column];
      if (near != nullptr && units <= duals + reach)
        near->add(part, row, column, reduced_cost(cost, units, duals, scale));
      if (units < duals - slack) proof.violations.push_back({row, column, units});
      if (units == kOffScale) note_off_scale(cost, duals, scale, proof);
    }
    return proof.violations.size() <= enough;
  });
  Proof all;
  all.slack = slack;
  all.largest_cost = largest;
  for (const Proof& proof : found) {
    all.violations.insert(all.violations.end(), proof.violations.begin(), proof.violations.end());
    all.off_scale = std::max(all.off_scale, proof.off_scale);
  }
  return all;
}

}  // namespace

void list_near_pairs(const Costs& costs, const FixedPoint& scale, std::span<const Cost> dual,
                     NearPairs& near) {
  const Cost reach = near.reach();
  costs.screen(raised_duals(dual, scale, reach), [&](int part, Node row, auto columns) {
    return std::all_of(columns.begin(), columns.end(), [&](Node column) {
      const double cost = costs.cost(row, column);
      const Cost units = scale.units_of(cost);
      const Cost duals = dual[row] + dual[column];
      return units > duals + reach ||
             near.add(part, row, column, reduced_cost(cost, units, duals, scale));
    });
  });
}

Proof prove(const Costs& costs, const Masses& masses, const FixedPoint& scale, Cost slack,
            Plan& plan, NearPairs* near, const Context& context) {
  const PhaseTimer timer(context.monitor, context.statistics.verify_seconds);
  for (;;) {
    Proof proof = price_pairs(costs, scale, slack, plan.dual, slack == 0 ? near : nullptr,
                              context.team.parts());
    const auto is_mended = [&](const Candidate& pair) {
      const Node empty = masses.mass[pair.row] == 0 ? pair.row : pair.column;
      if (masses.mass[empty] != 0) return false;
      const Cost other = plan.dual[empty == pair.row ? pair.column : pair.row];
      plan.dual[empty] = std::min(plan.dual[empty], pair.cost - other);
      if (plan.dual[empty] < -kMostDual) proof.off_scale = HUGE_VAL;
      return true;
    };
    // What was lowered has other tight pairs now.
    if (std::erase_if(proof.violations, is_mended) > 0 && proof.holds()) continue;
    if (!proof.holds()) return proof;
    check_prices(masses, scale, plan, proof);
    check_shipments(costs, masses, scale, plan);
    return proof;
  }
}

}  // namespace pdn

#include "solver/transport_choice.hpp"

#include <algorithm>
#include <array>

#include "methods/assignment/augmenting_paths.hpp"

namespace pdn {
namespace {

constexpr double kMostListedPairs = 1 << 24;
// The measured time of column generation, in entries scanned.
constexpr double kGenerationWorkPerNode = 16'000;
constexpr double kGenerationPasses = 6;
// What the paths have spent is gone either way, so it only bounds the loss from a wrong forecast.
constexpr double kMostGenerationsSpent = 2;
// Over the entries of a sparse matrix. Listing them as a network takes about as long.
constexpr double kMostSparsePasses = 12;

// If the masses alone show that a price beyond the scale must be paid, the least such price.
double unavoidable_price(const Costs& costs, const Masses& masses, const FixedPoint& scale) {
  std::array<Int128, 2> total{};
  std::array<Int128, 2> compulsory{};
  std::array least{HUGE_VAL, HUGE_VAL};
  for (Node node = 0; node < count_of(masses.price); ++node) {
    const int side = node < costs.rows() ? 0 : 1;
    total[side] += masses.mass[node];
    if (masses.ceiling(node, scale) != kOffScale) continue;
    compulsory[side] += masses.mass[node];
    least[side] = std::min(least[side], std::abs(masses.price[node]));
  }
  for (const int side : {0, 1}) {
    if (compulsory[side] > total[1 - side] && std::isfinite(least[side])) return least[side];
  }
  return 0;
}

}  // namespace

bool prices_in_place(const Parameters& parameters, const Costs& costs, bool is_assignment) {
  if (costs.sparse_entries()) {
    return parameters.algorithm == Algorithm::kAuto && is_assignment && costs.sparse_entries() > 0;
  }
  const bool asks_for_iterations =
      parameters.algorithm == Algorithm::kIpm || parameters.algorithm == Algorithm::kClassic;
  return !asks_for_iterations || 1.0 * costs.rows() * costs.columns() > kMostListedPairs;
}

ScaledOptimum solve_on_scale(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                             double tolerance, NearPairs* near, const Context& context) {
  ScaledOptimum optimum;
  optimum.proof.off_scale = unavoidable_price(costs, masses, scale);
  if (optimum.proof.off_scale > 0) return optimum;

  const double generation = kGenerationWorkPerNode * std::min(costs.rows(), costs.columns()) +
                            kGenerationPasses * costs.rows() * costs.columns();
  const std::optional<std::int64_t> entries = costs.sparse_entries();
  const double most_spent = entries ? kMostSparsePasses * static_cast<double>(*entries)
                                    : kMostGenerationsSpent * generation;
  PathsResult paths = assign_by_paths(costs, masses, scale, {generation, most_spent}, context);
  if (!paths.plan && entries) paths.off_scale = HUGE_VAL;
  if (!paths.plan && paths.off_scale == 0) {
    context.statistics.method = Method::kSimplex;
    context.statistics.stop_rule = StopRule::kSimplex;
    return generate_columns(costs, masses, scale, tolerance, near, context);
  }
  context.statistics.method = Method::kShortestPaths;
  context.statistics.stop_rule = StopRule::kRepair;
  optimum.proof.off_scale = paths.off_scale;
  if (!paths.plan) return optimum;
  optimum.plan = std::move(*paths.plan);
  optimum.proof = prove(costs, masses, scale, 0, optimum.plan, near, context);
  return optimum;
}

}  // namespace pdn

#include "model/shortfall.hpp"

#include <algorithm>
#include <utility>

#include "model/solve_integers.hpp"

namespace pdn {
namespace {

// What has to be delivered, once the supplies balance.
Int128 amount_due(const Problem& problem) {
  Int128 supplies = 0;
  Int128 demands = 0;
  for (const Flow supply : problem.supply) (supply > 0 ? supplies : demands) += magnitude(supply);
  return std::min(supplies, demands);
}

}  // namespace

Int128 forgive_shortfall(const ScaledProblem& scaled, const Start& start, const Job& job,
                         Result& result) {
  if (result.status != Status::kInfeasible || scaled.mode() == SupplyMode::kDeliverMost ||
      result.cut.supply - result.cut.capacity > scaled.allowance()) {
    return 0;
  }
  Result most = solve_integers(scaled.view(), SupplyMode::kDeliverMost, start, job);
  const Int128 undelivered = amount_due(scaled.view()) - most.delivered;
  if (most.status == Status::kInfeasible || most.is_path || undelivered > scaled.allowance()) {
    return 0;
  }
  result = std::move(most);
  return undelivered;
}

}  // namespace pdn

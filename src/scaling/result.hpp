#pragma once

#include "numbers/scale.hpp"
#include "numbers/values.hpp"
#include "support/job.hpp"
#include "support/status.hpp"

namespace pdn {

// Bounds on how far the problem solved is from the problem given, in the caller's units.
struct RoundingErrors {
  double cost_error = 0;       // of any one cost
  double flow_error = 0;       // of all supplies and bounds together
  double objective_error = 0;  // of the optimal cost
};

// An answer in the caller's units. A field counts only for the outcome that it belongs to.
struct DecimalResult {
  Decimal objective;
  Decimal delivered;
  Decimal imbalance;
  Decimal cut_supply;
  Decimal cut_capacity;
  Decimal cycle_cost;
  DecimalSolution solution;
  Array<std::int32_t> certificate;  // the nodes of the cut or the arcs of the cycle, from 0
  RoundingErrors errors;
  Scale scale;
  Status status = Status::kNoResult;
  bool is_path = false;
  bool was_refined = false;  // the first round was corrected
};

}  // namespace pdn

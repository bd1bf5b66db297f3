#pragma once

#include <cstdint>

#include "solver/solve.hpp"

namespace pdn {

enum class SupplyMode { kExact, kSupplyLimit, kDemandLimit, kDeliverMost };

// The solver's parameters, and those of the layers above it.
struct Settings : Parameters {
  SupplyMode supply_mode = SupplyMode::kExact;
  std::int64_t digits = 12;
  double balance_tolerance = 1e-6;
};

// What the layers of one solve share.
struct Job {
  const Settings& settings;
  Monitor& monitor;
  Statistics& statistics;
};

// Flows are counted in units of 10^-flow_decimals, costs and potentials in 10^-cost_decimals.
struct Grid {
  int flow_decimals = 0;
  int cost_decimals = 0;

  bool operator==(const Grid&) const = default;
};

// Bounds on how far the problem solved is from the problem given, in the caller's units.
struct RoundingErrors {
  double cost_error = 0;       // of any one cost
  double flow_error = 0;       // of all supplies and bounds together
  double objective_error = 0;  // of the optimal cost
};

// An answer in the units of its grid.
struct Result : Answer {
  Grid grid;
  Int128 delivered = 0;   // the sum of what the supplies ship
  Int128 cycle_cost = 0;  // unbounded
  bool is_path = false;   // unbounded: the "cycle" leads from a supply to a demand
  RoundingErrors errors;
};

// A start in the units of its grid.
struct Guess {
  Solution solution;
  Grid grid;
};

}  // namespace pdn

#pragma once

// The solver takes 64-bit integers, and supplies that must be met. This folder turns what users
// pose into that, and turns the answer back. Each layer calls the ones below it.
//
//   solve_decimals   Real data. A double stands for the shortest decimal that reads back as it.
//     column         Holds decimals, or views doubles, and counts them by their size.
//     scale          Chooses one power of ten for the flows and one for the costs.
//     scaled_problem Multiplies by them and rounds. This one solve settles nearly every problem.
//     accuracy       Judges whether the rounding could have mattered.
//     solve_wide     If so, solves the data as given, in decimals of any length, by iterative
//                    refinement: a series of 64-bit problems, each for what the last left over.
//   solve_quadratic  Takes over from there if costs are quadratic, with scales of its own.
//   solve_integers   Closes the arcs that an infinite cost forbids, and completes a start.
//   supply_modes     Turns supplies that are only limits into arcs from an extra node.
//   even_ties        Picks from the optimal flows the one with the least sum of squares.
//   solve_max_flow   Needs no costs, and so has a shorter way, also for real capacities.

#include <cstdint>

#include "numbers/decimal.hpp"
#include "solver/solve.hpp"

namespace pdn {

enum class SupplyMode { kExact, kSupplyLimit, kDemandLimit, kDeliverMost, kAtLeast, kAtMost };
enum class Ties { kAny, kEven };
enum class FlowKind { kAuto, kInteger, kReal };

// The solver's parameters, and those of the layers above it.
struct Settings : Parameters {
  SupplyMode supply_mode = SupplyMode::kExact;
  std::int64_t digits = 12;
  double balance_tolerance = 1e-6;
  Ties ties = Ties::kAny;
  FlowKind flows = FlowKind::kAuto;
  bool routes = false;
};

// What the layers of one solve share.
struct Job {
  const Settings& settings;
  Monitor& monitor;
  Statistics& statistics;
  // Whether a unit of flow only stands for the last digit of a real number.
  bool has_real_flows = false;
};

// Flows are counted in units of 10^-flow_decimals, costs and potentials in 10^-cost_decimals.
struct Scale {
  int flow_decimals = 0;
  int cost_decimals = 0;

  bool operator==(const Scale&) const = default;
};

// Bounds on how far the problem solved is from the problem given, in the caller's units.
struct RoundingErrors {
  double cost_error = 0;       // of any one cost
  double flow_error = 0;       // of all supplies and bounds together
  double objective_error = 0;  // of the optimal cost
};

// The answer to a problem in integers.
struct Result : Answer {
  Int128 delivered = 0;   // the sum of what the supplies ship
  Int128 cycle_cost = 0;  // unbounded
  bool is_path = false;   // unbounded: the "cycle" leads from a supply to a demand
};

// Flows or potentials: multiples of 10^-decimals or, if they are too far apart for 64 bits, `wide`.
// A guess in doubles stays in `doubles` until the scale is known.
struct Values {
  Array<std::int64_t> units;
  int decimals = 0;
  Array<Decimal> wide;
  Array<double> doubles = {};

  [[nodiscard]] int size() const { return count_of(units) + count_of(wide) + count_of(doubles); }
  [[nodiscard]] bool empty() const { return size() == 0; }
  [[nodiscard]] bool holds_integers() const { return decimals == 0 && size() == count_of(units); }
  [[nodiscard]] Decimal operator[](int index) const {
    if (!doubles.empty()) return decimal_of(doubles[index]);
    return wide.empty() ? Decimal{units[index], -decimals} : wide[index];
  }
};

// An optimum, or a guess at one, of which either part may be empty.
struct DecimalSolution {
  Values flow;
  Values potential;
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
  bool was_refined = false;  // no one scale served, and solve_wide gave the answer
};

}  // namespace pdn

#pragma once

#include "solver/parameters.hpp"
#include "solver/statistics.hpp"
#include "support/isa.hpp"
#include "support/monitor.hpp"
#include "support/team.hpp"

namespace pdn {

// What every stage of one solve shares.
struct Context {
  const Parameters& parameters;
  Isa isa;
  Team& team;
  Monitor& monitor;
  Statistics& statistics;
  // The cost of the flow that presolve took out, for the objectives in the log.
  double cost_offset = 0;
};

}  // namespace pdn

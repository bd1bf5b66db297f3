#pragma once

#include "support/isa.hpp"
#include "support/monitor.hpp"
#include "support/parameters.hpp"
#include "support/statistics.hpp"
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

#pragma once

#include "support/context.hpp"

namespace pdn {

// A context, with all that it refers to.
struct TestContext {
  TestContext(Isa isa, int parts)
      : team(parts), context{parameters, isa, team, monitor, statistics} {}

  Parameters parameters;
  Team team;
  Monitor monitor;
  Statistics statistics;
  Context context;
};

}  // namespace pdn

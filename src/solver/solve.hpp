#pragma once

#include <span>

#include "network/certificates.hpp"
#include "network/network.hpp"
#include "network/problem.hpp"
#include "support/monitor.hpp"
#include "support/parameters.hpp"
#include "support/statistics.hpp"
#include "support/status.hpp"

namespace pdn {

// A guess at the optimum. Either part may be empty, and any values are safe.
struct Start {
  std::span<const Flow> flow;
  std::span<const Cost> potential;
};

// An outcome with its proof, checked in integers against the problem as given.
struct Answer {
  Status status = Status::kNoResult;
  Solution solution;     // optimal
  Int128 cost = 0;       // optimal
  Cut cut;               // infeasible
  Array<Arc> cycle;      // unbounded: arcs from 0, in order
  Int128 imbalance = 0;  // unbalanced: the sum of the supplies
};

// Validates, presolves, solves and verifies. Errors and limits are thrown as Failure.
Answer solve(const Problem& problem, const Start& start, const Parameters& parameters,
             Monitor& monitor, Statistics& statistics);

}  // namespace pdn

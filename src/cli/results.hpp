#pragma once

#include "handle.hpp"
#include "options.hpp"
#include "problem.hpp"

namespace pdn::cli {

// Says how the run ended on standard error, and writes the outputs that the options ask for. Only
// an answer goes to a file, so that a run without one destroys nothing.
void write_results(const Handle& handle, Outcome outcome, const PosedProblem& problem,
                   const Options& options);

}  // namespace pdn::cli

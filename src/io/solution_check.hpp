#pragma once

#include "io/solution_reader.hpp"
#include "io/solution_writer.hpp"

namespace pdn {

// Holds a claim against the problem and against its proven outcome, and throws a Failure with
// kWrongSolution for the first fault. The check is exact, unless the problem itself had to be
// rounded: then it allows for the errors of that. `delivered` is that of the optimum.
void check_solution(const Claim& claim, const ProblemFile& problem, SupplyMode mode,
                    const FileOutcome& truth, Decimal delivered, Monitor& monitor);

}  // namespace pdn

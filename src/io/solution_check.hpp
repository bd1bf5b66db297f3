#pragma once

#include "io/solution_reader.hpp"
#include "io/solution_writer.hpp"
#include "model/solve_network.hpp"

namespace pdn {

// Holds a claim against the problem and against its proven outcome, and throws a Failure with
// kWrongSolution for the first fault. The check is exact if one scale holds the problem exactly.
// Otherwise it allows for the errors of rounding, and for the last digits of long numbers.
void check_solution(const Claim& claim, const ProblemFile& problem, SupplyMode mode,
                    const FileOutcome& truth, const RoundingAllowance& allowance, Monitor& monitor);

}  // namespace pdn

#pragma once

#include "support/reference_solver.hpp"

// Checks of what the C ABI returned. Each gives the first fault in words, or "" if there is none.
namespace caller {

// Checks the flow and potentials, cut, cycle or imbalance behind `code`, which a solve of `network`
// has just returned. A refusal passes only if the data can reach the documented limits.
std::string proof_fault(const Solver& solver, const IntegerNetwork& network, std::int32_t code);

// Also compares the outcome and the cost with the reference solver's.
std::string answer_fault(const Solver& solver, const IntegerNetwork& network, std::int32_t code,
                         const Verdict& expected);

// Checks the routes of an optimum against its flow.
std::string routes_fault(const Solver& solver, const IntegerNetwork& network);

// The network as a file that the command reads.
std::string dimacs_text(const IntegerNetwork& network);

}  // namespace caller

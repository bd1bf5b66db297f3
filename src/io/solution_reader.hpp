#pragma once

#include <optional>
#include <string>

#include "io/problem_reader.hpp"

namespace pdn {

// The C ABI's code for a solution that fails its check, which no solve returns.
inline constexpr auto kWrongSolution = static_cast<Status>(7);

// What a solution file states.
struct Claim {
  Status status = Status::kOptimal;
  std::optional<Decimal> objective;
  Array<Decimal> flow;       // of every arc
  Array<Decimal> potential;  // of every node, or empty
  bool has_flow = false;     // whether there is any "f" line
};

// The "f" lines between two nodes go to the arcs between them in order. If there are fewer lines
// than arcs, their sum is spread over the arcs, cheapest first. Throws a Failure for a malformed
// file, or with kWrongSolution for a line that matches no arc.
Claim read_solution(const std::string& path, const DecimalProblem& problem, Monitor& monitor);

// As read_solution, for a guess: potentials may be missing, and flows of parallel arcs are put in
// their cheapest order.
Claim read_start(const std::string& path, const DecimalProblem& problem, Monitor& monitor);

}  // namespace pdn

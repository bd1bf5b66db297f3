#pragma once

#include <string>

#include "io/problem_reader.hpp"
#include "postsolve/routes.hpp"
#include "scaling/result.hpp"

namespace pdn {

// "optimal", "time_limit", ...; "unknown" for a number that is no status.
const char* name_of(Status status);

// A view of the outcome of solving a file.
struct FileOutcome {
  Status status;
  // The rest is for an optimum only.
  Decimal objective;
  const DecimalSolution& optimum;
  RoundingErrors errors;
  bool was_refined;
  bool has_real_flows = false;
  const Routes* routes = nullptr;
};

struct WriteOptions {
  bool duals = false;
  bool nonzero = false;
};

void write_solution(const std::string& path, const ProblemFile& problem, const FileOutcome& outcome,
                    WriteOptions options, Monitor& monitor);

}  // namespace pdn

#pragma once

#include <optional>

#include "handle.hpp"
#include "options.hpp"
#include "tables/table_problem.hpp"

namespace pdn::cli {

// What the command keeps of the problem that it has put in the handle.
struct PosedProblem {
  std::optional<tables::TableProblem> tables;
  bool wants_routes = false;
};

// Reads a DIMACS file or tables into the handle, with any start. Throws a Failure.
PosedProblem pose_problem(const Handle& handle, const Options& options);

// The DIMACS problem in the handle. Without `with_amounts` it has only the ends of the arcs.
tables::NamedNetwork network_in(const Handle& handle, bool with_amounts);

}  // namespace pdn::cli

#include <algorithm>
#include <cstdio>

#include "handle.hpp"
#include "help.hpp"
#include "options.hpp"
#include "output.hpp"
#include "picture.hpp"
#include "problem.hpp"
#include "process.hpp"
#include "results.hpp"
#include "table_output.hpp"
#include "terminal.hpp"

namespace pdn::cli {
namespace {

constexpr int kMostVerbose = 3;

void configure(const Handle& handle, const Options& options) {
  pdnet_solver* solver = handle.get();
  handle.require(pdnet_setintparm(solver, "log_level", std::min(options.verbosity, kMostVerbose)));
  for (const auto& [name, value] : options.parameters) {
    if (pdnet_setstrparm(solver, name.c_str(), value.c_str()) != PDNET_OPTIMAL) {
      throw UsageError(pdnet_message(solver));
    }
  }
  // The parameter is about arrays. What the command prints counts from 1, as its files do.
  handle.require(pdnet_setintparm(solver, "index_base", 1));
}

// Refuses now what could otherwise fail only after a long solve.
void check_outputs(const Handle& handle, const PosedProblem& problem, const Options& options) {
  if (problem.tables) {
    require_room_for_answer(*problem.tables);
  } else if (!options.nodes_output.empty() || !options.routes_output.empty()) {
    throw Failure(Status::kInvalidArgument,
                  "--nodes-output and --routes-output are for tables; see --duals and --routes");
  }
  if (options.picture.empty()) return;
  const tables::NamedNetwork* network = problem.tables ? &problem.tables->network : nullptr;
  require_drawable(network != nullptr ? network->nodes : handle.count("file_nodes"),
                   network != nullptr ? network->arcs() : handle.count("file_arcs"));
}

Outcome read_and_solve(const Handle& handle, const Options& options, PosedProblem& problem,
                       ProgressLine& progress) try {
  problem = pose_problem(handle, options);
  check_outputs(handle, problem, options);
  if (problem.tables) {
    for (const std::string& warning : problem.tables->warnings) complain("warning: " + warning);
  }
  if (!options.quiet && handle.text(pdnet_getstrparm, "log_level") == "0") progress.show();
  return handle.outcome(options.action == Action::kCheck
                            ? pdnet_checksolution(handle.get(), options.solution.c_str())
                            : pdnet_solvefile(handle.get()));
} catch (const Failure& failure) {
  return {static_cast<std::int32_t>(failure.status()), failure.what()};
}

Exit run(const Options& options) {
  const Handle handle;
  if (options.action == Action::kHelp || options.action == Action::kVersion) {
    print(options.action == Action::kHelp ? help_text(handle)
                                          : std::string("pdnet ") + pdnet_version() + '\n');
    return Exit::kSuccess;
  }
  configure(handle, options);
  for (const auto& [option, path] : options.outputs()) require_writable(path);
  ProgressLine progress(handle);
  PosedProblem problem;
  const Outcome outcome = read_and_solve(handle, options, problem, progress);
  progress.hide();
  write_results(handle, outcome, problem, options);
  return exit_for(outcome.code);
}

Exit run_guarded(int argc, char** argv) try {
  prepare_process();
  return run(parse_options(arguments_of(argc, argv)));
} catch (const UsageError& error) {
  complain(std::string("pdnet: ") + error.what());
  complain("Try 'pdnet --help'.");
  return Exit::kBadInput;
} catch (const Failure& failure) {
  complain(failure.what());
  // Faults in reading have become an outcome, so a file error here is a write, and not bad input.
  if (failure.status() == Status::kFileError) return Exit::kFailure;
  return exit_for(static_cast<std::int32_t>(failure.status()));
} catch (const std::bad_alloc&) {
  std::fputs("out of memory\n", stderr);
  return Exit::kFailure;
} catch (const std::exception& error) {
  complain(error.what());
  return Exit::kFailure;
}

}  // namespace
}  // namespace pdn::cli

int main(int argc, char** argv) { return static_cast<int>(pdn::cli::run_guarded(argc, argv)); }

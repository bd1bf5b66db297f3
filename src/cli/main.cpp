#include <algorithm>
#include <cstdio>

#include "handle.hpp"
#include "help.hpp"
#include "io/printable.hpp"
#include "json.hpp"
#include "options.hpp"
#include "output.hpp"
#include "process.hpp"
#include "start.hpp"
#include "terminal.hpp"

namespace pdn::cli {
namespace {

constexpr int kMostVerbose = 3;

Exit exit_for(std::int32_t code) {
  switch (code) {
    case PDNET_OPTIMAL:
      return Exit::kSuccess;
    case PDNET_INFEASIBLE:
    case PDNET_UNBALANCED:
      return Exit::kInfeasible;
    case PDNET_UNBOUNDED:
      return Exit::kUnbounded;
    case PDNET_ITERATION_LIMIT:
    case PDNET_TIME_LIMIT:
    case PDNET_INTERRUPTED:
      return Exit::kStopped;
    case PDNET_INVALID_ARGUMENT:
    case PDNET_OUT_OF_RANGE:
    case PDNET_FILE_ERROR:
      return Exit::kBadInput;
    default:
      return Exit::kFailure;
  }
}

// An optimum, or a proof that there is none.
bool is_answer(std::int32_t code) { return code >= PDNET_OPTIMAL && code <= PDNET_UNBALANCED; }

void complain(std::string_view message) {
  std::fprintf(stderr, "%s\n", printable(message).c_str());
}

void print(std::string_view text) {
  Output out("-");
  (out << text).commit();
}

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

Outcome read_and_solve(const Handle& handle, const Options& options, ProgressLine& progress) try {
  handle.require(pdnet_readfile(handle.get(), options.problem.c_str()));
  if (!options.start.empty()) start_from(handle, options.start);
  if (!options.quiet && handle.text(pdnet_getstrparm, "log_level") == "0") progress.show();
  return handle.outcome(options.action == Action::kCheck
                            ? pdnet_checksolution(handle.get(), options.solution.c_str())
                            : pdnet_solvefile(handle.get()));
} catch (const Failure& failure) {
  return {static_cast<std::int32_t>(failure.status()), failure.what()};
}

void write_dimacs(const Handle& handle, const Options& options) {
  const std::int32_t flags =
      (options.duals ? PDNET_WRITE_DUALS : 0) + (options.nonzero ? PDNET_WRITE_NONZERO : 0);
  handle.require(pdnet_writesolution(handle.get(), options.output.c_str(), flags));
}

std::string verdict_of_check(const Handle& handle) {
  const auto code = static_cast<std::int32_t>(handle.count("status"));
  const std::optional<std::string> objective = handle.statistic("objective");
  return std::string("correct: ") + pdnet_statusname(code) +
         (objective ? ", objective " + *objective : "") + '\n';
}

// Only an answer goes to the file of -o, so that a run without one destroys nothing.
void write_outcome(const Handle& handle, const Outcome& outcome, const Options& options) {
  if (options.json) {
    Output out(is_answer(outcome.code) ? options.output : "-");
    write_json(out, handle, outcome, options);
    out.commit();
  } else if (exit_for(outcome.code) == Exit::kStopped) {
    print(std::string("c status ") + pdnet_statusname(outcome.code) + '\n');
  } else if (options.action == Action::kCheck) {
    if (outcome.code == PDNET_OPTIMAL) print(verdict_of_check(handle));
  } else if (is_answer(outcome.code)) {
    write_dimacs(handle, options);
  }
}

Exit run(const Options& options) {
  const Handle handle;
  if (options.action == Action::kHelp || options.action == Action::kVersion) {
    print(options.action == Action::kHelp ? help_text(handle)
                                          : std::string("pdnet ") + pdnet_version() + '\n');
    return Exit::kSuccess;
  }
  configure(handle, options);
  require_writable(options.output);
  ProgressLine progress(handle);
  const Outcome outcome = read_and_solve(handle, options, progress);
  progress.hide();
  if (outcome.code != PDNET_OPTIMAL) complain(outcome.message);
  write_outcome(handle, outcome, options);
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

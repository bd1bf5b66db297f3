#include "results.hpp"

#include <list>

#include "json.hpp"
#include "picture.hpp"
#include "table_output.hpp"
#include "terminal.hpp"

namespace pdn::cli {
namespace {

// An optimum, or a proof that there is none.
bool is_answer(std::int32_t code) { return code >= PDNET_OPTIMAL && code <= PDNET_UNBALANCED; }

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

std::string summary_of(const Handle& handle) {
  const auto amount = [&](const char* name) { return handle.text(pdnet_getstrinfo, name); };
  if (handle.statistic("file_type") == "max") return "optimal: a flow of " + amount("objective");
  std::string summary =
      "optimal: " + amount("delivered") + " delivered at a cost of " + amount("objective");
  if (handle.statistic("objective_error") == "0") return summary;
  return summary + "; the data were rounded, with objective_error " + amount("objective_error");
}

void write_tables(std::list<Output>& files, const tables::TableProblem& problem,
                  const Report& report, const Options& options) {
  if (!options.json && !options.output.empty()) {
    Output& out = files.emplace_back(options.output);
    write_arc_table(out, problem, report, options.nonzero);
    if (options.duals && options.nodes_output.empty())
      write_node_table(out << "\n", problem, report);
    if (report.routes && options.routes_output.empty()) {
      write_route_table(out << "\n", problem, *report.routes);
    }
  }
  if (!options.nodes_output.empty()) {
    write_node_table(files.emplace_back(options.nodes_output), problem, report);
  }
  if (report.routes && !options.routes_output.empty()) {
    write_route_table(files.emplace_back(options.routes_output), problem, *report.routes);
  }
}

void write_answer(const Handle& handle, Outcome outcome, const PosedProblem& problem,
                  const Options& options) {
  const bool is_optimal = outcome.code == PDNET_OPTIMAL;
  const bool draws = !options.picture.empty();
  tables::NamedNetwork numbered;
  const tables::NamedNetwork& network = problem.tables ? problem.tables->network : numbered;
  Report report;
  if (problem.tables || options.json || draws) {
    if (!problem.tables) numbered = network_in(handle, draws);
    report = fetch_report(handle, outcome.code, network, problem.wants_routes);
  }
  if (problem.tables) outcome.message = explain(handle, outcome, network, report);
  if (!is_optimal) complain(outcome.message);

  // No file is replaced until all are written.
  std::list<Output> files;
  if (draws) {
    write_picture(files.emplace_back(options.picture), network, report,
                  is_optimal ? summary_of(handle) : outcome.message);
  }
  if (problem.tables && is_optimal) write_tables(files, *problem.tables, report, options);
  if (options.json && !options.output.empty()) {
    write_json(files.emplace_back(options.output), handle, outcome, network, report, options);
  }
  for (Output& file : files) file.flush();
  if (!problem.tables && !options.json && !options.output.empty()) write_dimacs(handle, options);
  for (Output& file : files) file.commit();
  // A table has no place for the total.
  if (problem.tables && is_optimal && !options.json && !options.quiet) complain(summary_of(handle));
}

}  // namespace

void write_results(const Handle& handle, Outcome outcome, const PosedProblem& problem,
                   const Options& options) {
  if (options.action == Action::kSolve && is_answer(outcome.code)) {
    return write_answer(handle, std::move(outcome), problem, options);
  }
  if (outcome.code != PDNET_OPTIMAL) complain(outcome.message);
  if (options.json) {
    Output out("-");
    write_json(out, handle, outcome, {}, {}, options);
    out.commit();
  } else if (outcome.code == PDNET_OPTIMAL) {
    print(verdict_of_check(handle));
  } else if (exit_for(outcome.code) == Exit::kStopped && !options.has_table_option() &&
             !problem.tables) {
    print(std::string("c status ") + pdnet_statusname(outcome.code) + '\n');
  }
}

}  // namespace pdn::cli

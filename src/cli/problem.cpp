#include "problem.hpp"

#include <algorithm>
#include <cmath>

#include "io/file_system.hpp"
#include "start.hpp"
#include "tables/csv_reader.hpp"
#include "tables/expansion.hpp"
#include "terminal.hpp"

namespace pdn::cli {
namespace {

// For a file that was not read as DIMACS. A pipe cannot be read a second time.
bool looks_like_table(const std::string& path, Monitor& monitor) try {
  const std::optional<FileStatus> status = status_of(target_of(path));
  if (path == "-" || !status || !status->is_regular) return false;
  const auto has_it = [&](const char* extension) { return has_extension(path, extension); };
  const auto extensions = {".csv", ".tsv", ".csv.gz", ".tsv.gz", ".xlsx", ".xls", ".ods"};
  return std::any_of(extensions.begin(), extensions.end(), has_it) ||
         tables::has_header({path}, tables::layout_of_arcs(), monitor);
} catch (const Failure& failure) {
  if (failure.status() != Status::kFileError) throw;
  return false;
}

// Returns false, with nothing read, if the file is a table.
bool pose_dimacs(const Handle& handle, const Options& options, Monitor& monitor) {
  if (options.has_table_option()) return false;
  const std::int32_t code = pdnet_readfile(handle.get(), options.problem.c_str());
  if (code == PDNET_FILE_ERROR && options.action == Action::kSolve &&
      looks_like_table(options.problem, monitor)) {
    return false;
  }
  handle.require(code);
  if (!options.start.empty()) start_from(handle, options.start);
  return true;
}

tables::TableProblem pose_tables(const Handle& handle, const Options& options, Monitor& monitor) {
  const tables::ReadOptions reading{options.headings, options.decimal_mark,
                                    handle.text(pdnet_getstrparm, "supply_mode")};
  const auto nodes = options.nodes.empty() ? std::nullopt : std::optional(Input{options.nodes});
  tables::TableProblem problem = read_tables({options.problem}, nodes, reading, monitor);
  const tables::Expansion expansion(problem.network);
  handle.require(pdnet_readtext(handle.get(), expansion.dimacs_text(monitor).c_str()));
  if (!options.start.empty()) {
    const std::vector<double> flow =
        expansion.expand_flow(read_flows({options.start}, problem, reading, monitor));
    handle.require(pdnet_setstart_real(handle.get(), expansion.nodes(), expansion.arcs(),
                                       flow.data(), nullptr));
  }
  return problem;
}

Array<Decimal> decimals_from(const std::vector<double>& values) {
  Array<Decimal> decimals;
  for (const double value : values) {
    decimals.push_back(std::isinf(value) ? Decimal{value > 0 ? kUnlimited : -kUnlimited}
                                         : decimal_of(value));
  }
  return decimals;
}

}  // namespace

PosedProblem pose_problem(const Handle& handle, const Options& options) {
  double time_limit = 0;
  handle.require(pdnet_getdblparm(handle.get(), "time_limit", &time_limit));
  Monitor monitor = signal_monitor(time_limit);
  PosedProblem posed;
  posed.wants_routes = handle.text(pdnet_getstrparm, "routes") == "1";
  if (!pose_dimacs(handle, options, monitor)) {
    posed.tables = pose_tables(handle, options, monitor);
    // The library's routes would be those of the expanded network.
    handle.require(pdnet_setintparm(handle.get(), "routes", 0));
  }
  return posed;
}

tables::NamedNetwork network_in(const Handle& handle, bool with_amounts) {
  tables::NamedNetwork network;
  network.nodes = static_cast<Node>(handle.count("file_nodes"));
  const ArcEnds ends = handle.arc_ends();
  for (const Node tail : ends.tail) network.tail.push_back(tail - 1);
  for (const Node head : ends.head) network.head.push_back(head - 1);
  if (!with_amounts) return network;
  const RealColumns columns = handle.real_columns();
  network.supply.values = decimals_from(columns.supply);
  network.cost.values = decimals_from(columns.cost);
  network.lower.values = decimals_from(columns.lower);
  network.upper.values = decimals_from(columns.upper);
  std::vector<double> quadratic(network.arcs());
  handle.require(pdnet_getquadratic_real(handle.get(), network.arcs(), quadratic.data()));
  network.quadratic.values = decimals_from(quadratic);
  return network;
}

}  // namespace pdn::cli

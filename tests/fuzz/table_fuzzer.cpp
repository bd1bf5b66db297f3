// Reads bytes as a table of arcs and, after a '#', one of nodes. What is read must be a problem
// that the library takes, and each cell must read back as it was written.
#include <cstdlib>
#include <iostream>

#include "capi/caller.hpp"
#include "support/status.hpp"
#include "tables/csv_field.hpp"
#include "tables/expansion.hpp"
#include "tables/table_problem.hpp"

namespace pdn::tables {
namespace {

void insist(bool holds, std::string_view what) {
  if (holds) return;
  std::cerr << "failed: " << what << '\n';
  std::abort();
}

void write_and_read(std::string_view cell, std::string_view meaning, char separator) {
  std::string row;
  append_cell(cell, separator, row);
  std::string_view rest = row;
  const Field field = take_field(rest, separator);
  std::string read;
  field.append_to(read);
  insist(field.fault == nullptr && rest.empty() && field.ends_row, "one field");
  insist(meaning_of(read) == meaning, "the same meaning");
  insist(is_utf8(read), "UTF-8");
  insist(!trimmed(read).starts_with('=') && !trimmed(read).starts_with('@'), "no formula");
}

void try_tables(std::string_view bytes) {
  const std::size_t mark = bytes.find('#');
  std::optional<Input> nodes;
  if (mark != std::string_view::npos) nodes = {"nodes", bytes.substr(mark + 1)};
  Monitor monitor;
  TableProblem problem;
  try {
    problem = read_tables({"arcs", bytes.substr(0, mark)}, nodes, {}, monitor);
  } catch (const Failure& failure) {
    const std::string_view message = failure.what();
    return insist(is_utf8(message) && message.find('\n') == std::string_view::npos &&
                      (message.starts_with("arcs: ") || message.starts_with("nodes: ")),
                  message);
  }
  const Table& arcs = problem.arcs;
  for (int row = 0; row < arcs.rows(); ++row) {
    for (int column = 0; column < arcs.width(row); ++column) {
      write_and_read(arcs.cell(row, column), arcs.meaning(row, column), arcs.separator);
    }
  }
  for (const std::string_view name : problem.network.names)
    write_and_read(cell_for(name), name, ',');
  const caller::Solver solver;
  const std::string text = Expansion(problem.network).dimacs_text(monitor);
  std::int32_t code = pdnet_readtext(solver, text.c_str());
  insist(code == 0, solver.message());
  code = pdnet_solvefile(solver);
  insist(code >= 0 || code == PDNET_OUT_OF_RANGE, solver.message());
}

}  // namespace
}  // namespace pdn::tables

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pdn::tables::try_tables({reinterpret_cast<const char*>(data), size});
  return 0;
}

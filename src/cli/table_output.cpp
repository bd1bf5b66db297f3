#include "table_output.hpp"

#include <algorithm>

#include "io/printable.hpp"
#include "numbers/column.hpp"
#include "options.hpp"

namespace pdn::cli {
namespace {

using tables::Table;

class RowWriter {
 public:
  // The name of the file can overrule the separator of the table that it follows.
  RowWriter(Output& out, const Table& like, char decimal_mark)
      : out_(out), separator_(like.separator), decimal_mark_(decimal_mark) {
    if (has_extension(out.path(), ".tsv")) separator_ = '\t';
    if (has_extension(out.path(), ".csv") && separator_ == '\t') {
      separator_ = decimal_mark == ',' ? ';' : ',';
    }
    // Without the mark, a spreadsheet on Windows takes UTF-8 for its own code page.
    if (!like.is_plain_utf8 && out.path() != "-" && out.is_empty()) out << "\xef\xbb\xbf";
  }

  void cell(std::string_view text) {
    tables::append_cell(text, separator_, row_);
    row_ += separator_;
  }
  void name(std::string_view text) { cell(tables::cell_for(text)); }
  void number(const Decimal& value) {
    std::string text = to_text(value);
    std::replace(text.begin(), text.end(), '.', decimal_mark_);
    cell(text);
  }
  void end_row() {
    row_.back() = '\n';
    out_ << row_;
    row_.clear();
  }

 private:
  Output& out_;
  char separator_;
  char decimal_mark_;
  std::string row_;
};

// Writes the rows that `keeps` and, with `fill(row, index)`, their cells for the added headings. An
// added column replaces any of its name, so that an answer can be solved again.
template <class Keeps, class Fill>
void write_with_columns(RowWriter& writer, const Table& table,
                        std::initializer_list<std::string_view> added, Keeps keeps, Fill fill) {
  std::vector<std::string> header = table.header;
  std::vector<int> added_index(header.size(), kNone);
  for (int index = 0; index < count_of(added); ++index) {
    const std::string_view ours = added.begin()[index];
    const auto is_ours = [&](const std::string& own) { return tables::is_heading(own, ours); };
    const auto column = std::find_if(header.begin(), header.end(), is_ours) - header.begin();
    if (column == count_of(header)) header.emplace_back(ours);
    added_index.resize(header.size());
    added_index[column] = index;
  }
  for (const std::string& heading : header) writer.name(heading);
  writer.end_row();
  for (int row = 0; row < table.rows(); ++row) {
    if (!keeps(row)) continue;
    for (int column = 0; column < count_of(header); ++column) {
      const int index = added_index[column];
      index == kNone ? writer.cell(table.cell(row, column)) : fill(row, index);
    }
    writer.end_row();
  }
}

void require_unread(const Table& table, std::string_view added) {
  for (const auto& [role, column] : table.column_of_role) {
    if (!tables::is_heading(table.header[column], added)) continue;
    table.fail_at(table.header_number, column,
                  "the answer's " + pdn::quoted(added) + " would replace this column; rename it");
  }
}

}  // namespace

void require_room_for_answer(const tables::TableProblem& problem) {
  require_unread(problem.arcs, "flow");
  require_unread(problem.arcs, "reduced_cost");
  if (problem.nodes) require_unread(*problem.nodes, "potential");
}

void write_arc_table(Output& out, const tables::TableProblem& problem, const Report& report,
                     bool nonzero) {
  RowWriter writer(out, problem.arcs, problem.arcs_decimal_mark);
  const auto keeps = [&](Arc arc) { return !nonzero || report.flow[arc].digits != 0; };
  write_with_columns(writer, problem.arcs, {"flow", "reduced_cost"}, keeps,
                     [&](Arc arc, int index) {
                       if (index == 0) return writer.number(report.flow[arc]);
                       if (is_unlimited(problem.network.cost[arc])) return writer.cell("inf");
                       writer.number(report.reduced_cost[arc]);
                     });
}

void write_node_table(Output& out, const tables::TableProblem& problem, const Report& report) {
  RowWriter writer(out, problem.nodes ? *problem.nodes : problem.arcs, problem.nodes_decimal_mark);
  if (problem.nodes) {
    return write_with_columns(
        writer, *problem.nodes, {"potential"}, [](Node /*node*/) { return true; },
        [&](Node node, int /*index*/) { writer.number(report.potential[node]); });
  }
  for (const char* heading : {"node", "potential"}) writer.cell(heading);
  writer.end_row();
  for (Node node = 0; node < problem.network.nodes; ++node) {
    writer.name(problem.network.names[node]);
    writer.number(report.potential[node]);
    writer.end_row();
  }
}

void write_route_table(Output& out, const tables::TableProblem& problem, const Routes& routes) {
  RowWriter writer(out, problem.arcs, problem.arcs_decimal_mark);
  for (const char* heading : {"route", "amount", "from", "to"}) writer.cell(heading);
  writer.end_row();
  for (int route = 0; route < count_of(routes.origin); ++route) {
    Node node = routes.origin[route];
    for (std::int64_t step = routes.start[route]; step < routes.start[route + 1]; ++step) {
      writer.number({route + 1});
      writer.number(routes.amount[route]);
      writer.name(problem.network.names[node]);
      node = routes.nodes[step];
      writer.name(problem.network.names[node]);
      writer.end_row();
    }
  }
}

}  // namespace pdn::cli

#include "tables/header.hpp"

#include <algorithm>

#include "io/printable.hpp"
#include "numbers/decimal.hpp"
#include "tables/csv_field.hpp"

namespace pdn::tables {
namespace {

// Empty if the text does not begin with a row.
std::vector<std::string> first_row(std::string_view text, char separator) {
  std::vector<std::string> row;
  while (count_of(row) <= kMostColumns) {
    const Field field = take_field(text, separator);
    if (field.fault != nullptr) return {};
    std::string cell;
    field.append_to(cell);
    if (!is_utf8(cell)) cell = from_windows_1252(cell).value_or("");
    row.emplace_back(meaning_of(cell));
    if (field.ends_row) break;
  }
  return row;
}

bool has_number(const std::vector<std::string>& row) {
  return std::any_of(row.begin(), row.end(),
                     [](const std::string& cell) { return parse_decimal(cell).has_value(); });
}

// The roles that the row has columns for; 0 if it cannot be the header.
int score_of(const std::vector<std::string>& row, bool is_first, const Layout& layout,
             const Headings& own) {
  int score = 0;
  for (int index = 0; index < count_of(layout.roles); ++index) {
    if (!columns_for(layout.roles[index], row, own).empty()) ++score;
    if (index < layout.required && score <= index) return 0;
  }
  // "source,sink,4" is an arc, and the rows above it must not be dropped as a title.
  return !is_first && score == layout.required && has_number(row) ? 0 : score;
}

std::string option_for(Role role, std::string_view heading) {
  return "--column " + name_of(role) + '=' + (heading.empty() ? "" : pdn::quoted(heading));
}

void refuse_lookalike(const Table& table, Role role) {
  for (int column = 0; column < count_of(table.header); ++column) {
    const auto& taken = table.column_of_role;
    const auto is_this = [&](const auto& entry) { return entry.second == column; };
    const std::string& heading = table.header[column];
    if (!resembles(heading, role) || std::any_of(taken.begin(), taken.end(), is_this)) continue;
    table.fail_at(table.header_number, column,
                  "if this is the column '" + name_of(role) + "', give " +
                      option_for(role, heading) + "; if there is none, " + option_for(role, ""));
  }
}

}  // namespace

std::optional<HeaderPlace> find_header(std::string_view start, const Layout& layout,
                                       const Headings& own) {
  std::optional<HeaderPlace> best;
  int best_score = 0;
  std::size_t offset = 0;
  for (int line = 1; line <= kLinesToHeader; ++line) {
    for (const char separator : {',', ';', '\t', '|'}) {
      const std::vector<std::string> row = first_row(start.substr(offset), separator);
      // Once data have begun, a fuller header further down must not make a title of them.
      if (best && best_score > layout.required && separator == best->separator && has_number(row))
        return best;
      const int score = score_of(row, line == 1, layout, own);
      if (score <= best_score) continue;
      best = {offset, line, separator};
      best_score = score;
    }
    offset = start.find_first_of("\r\n", offset);
    if (offset == std::string_view::npos) break;
    offset += start.substr(offset).starts_with("\r\n") ? 2 : 1;
  }
  return best;
}

void assign_roles(Table& table, const Layout& layout, const Headings& own) {
  for (const Role role : layout.roles) {
    const std::vector<int> columns = columns_for(role, table.header, own);
    if (columns.size() > 1) {
      table.fail_at(table.header_number, columns[1],
                    "this and column " + pdn::quoted(table.header[columns[0]]) +
                        " could both be '" + name_of(role) + "'; rename one, or choose with " +
                        option_for(role, "") + "HEADING");
    }
    if (!columns.empty()) table.column_of_role[role] = columns[0];
  }
  for (int index = 0; index < count_of(layout.roles); ++index) {
    const Role role = layout.roles[index];
    if (table.column(role) != kNone) continue;
    const auto given = own.find(role);
    const std::string wanted = given != own.end() ? given->second : name_of(role);
    if (index < layout.required || (given != own.end() && !wanted.empty())) {
      table.fail_at(table.header_number, kNone, "there is no column " + pdn::quoted(wanted));
    }
    if (given == own.end()) refuse_lookalike(table, role);
  }
}

}  // namespace pdn::tables

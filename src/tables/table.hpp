#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "support/array.hpp"
#include "support/integers.hpp"
#include "tables/cell_text.hpp"
#include "tables/columns.hpp"

namespace pdn::tables {

// A table as it was read, in UTF-8, without its title and its empty rows.
struct Table {
  std::string file;  // for messages
  char separator = ',';
  bool is_plain_utf8 = true;        // so that its program needs no byte-order mark
  std::vector<std::string> header;  // the meanings of its cells
  std::int64_t header_number = 0;
  std::map<Role, int> column_of_role;

  Array<char> text;                     // of all cells below the header, one after another
  Array<std::size_t> cell_start = {0};  // in the text, and one more for the end
  Array<std::size_t> first_cell = {0};  // of each row, and one more for the end
  Array<std::int64_t> row_number;       // as a spreadsheet shows it

  [[nodiscard]] int rows() const { return count_of(row_number); }
  [[nodiscard]] int width(int row) const {
    return static_cast<int>(first_cell[row + 1] - first_cell[row]);
  }
  // kNone if there is no such column.
  [[nodiscard]] int column(Role role) const {
    const auto found = column_of_role.find(role);
    return found == column_of_role.end() ? kNone : found->second;
  }
  // As it was written; empty past the end of a short row.
  [[nodiscard]] std::string_view cell(int row, int column) const {
    if (column >= width(row)) return {};
    const std::size_t index = first_cell[row] + column;
    return {text.data() + cell_start[index], cell_start[index + 1] - cell_start[index]};
  }
  [[nodiscard]] std::string_view meaning(int row, int column) const {
    return meaning_of(cell(row, column));
  }

  // "FILE: row N, column 'HEADING': ", or without the column for kNone.
  [[nodiscard]] std::string place(std::int64_t number, int column) const;
  // These throw a Failure whose message is the place and the cause.
  [[noreturn]] void fail_at(std::int64_t number, int column, const std::string& cause) const;
  [[noreturn]] void fail(int row, int column, const std::string& cause) const {
    fail_at(row_number[row], column, cause);
  }
};

}  // namespace pdn::tables

#include "tables/table.hpp"

#include "io/printable.hpp"
#include "support/status.hpp"

namespace pdn::tables {

std::string Table::place(std::int64_t number, int column) const {
  const std::string row = file + ": row " + to_text(number);
  if (column == kNone) return row + ": ";
  const bool has_heading = column < count_of(header) && !header[column].empty();
  return row + ", column " + (has_heading ? pdn::quoted(header[column]) : to_text(column + 1)) +
         ": ";
}

void Table::fail_at(std::int64_t number, int column, const std::string& cause) const {
  throw Failure(Status::kFileError, place(number, column) + cause);
}

}  // namespace pdn::tables

#pragma once

#include <initializer_list>
#include <optional>

#include "numbers/decimal.hpp"
#include "tables/table.hpp"

namespace pdn::tables {

// Reads the numbers of a table exactly, with a decimal point or a decimal comma and with or without
// marks between thousands. "1,234" is read only if the table's other numbers show which is meant.
class NumberReader {
 public:
  // The numbers are in the columns of these roles. `mark` is '.' or ',', or 0 to find it out.
  NumberReader(const Table& table, std::initializer_list<Role> roles, char mark);

  // Empty for an empty cell, and +-kUnlimited for infinity. Throws a Failure for other text.
  [[nodiscard]] std::optional<Decimal> read(int row, int column) const;

  // Where this table does not show its decimal mark, that of the problem's other table is likely.
  void take_hint(const NumberReader& other);

  // The one that the table shows, or else the likely one.
  [[nodiscard]] char decimal_mark() const { return mark_ != 0 ? mark_ : likely_mark_; }

 private:
  void take_evidence(int row, std::string_view text);
  [[nodiscard]] Decimal read_marked(int row, int column, std::string_view text) const;

  const Table& table_;
  char mark_;  // 0 unless the table shows it
  char likely_mark_;
  bool has_thousands_;    // whether the other mark is known to stand between thousands
  int mark_row_ = kNone;  // that shows the mark
};

}  // namespace pdn::tables

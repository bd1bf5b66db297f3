#pragma once

#include <string>
#include <string_view>

#include "io/line_source.hpp"
#include "numbers/decimal.hpp"

namespace pdn {

// The lines of a DIMACS file, field by field. `what` names a field in messages.
class Records {
 public:
  // Numbers must lie between 10^-max_order and 10^max_order.
  Records(const Input& input, Monitor& monitor, int max_order = kMaxOrder)
      : lines_(input, monitor), max_order_(max_order) {}

  // Moves to the next line that is not blank and returns its first letter in lower case, or 0 at
  // the end of the file. A comment gives 'c', and is free text; any other letter stands alone.
  char next();

  // Empty at the end of the line.
  std::string_view word();
  // The next word, which stays unread.
  std::string_view peek();
  // Returns +-kUnlimited for "inf", if that is allowed.
  Decimal number(const char* what, bool may_be_infinite = false);
  std::int64_t count(const char* what, std::int64_t limit);
  // Counted from 1.
  Node node(const char* what, Node nodes);
  // Only a comment may follow the fields.
  void expect_end();

  [[nodiscard]] const LineSource& lines() const { return lines_; }
  // The field read last, for messages.
  [[nodiscard]] std::string shown_field() const;
  [[noreturn]] void fail(const std::string& cause, Status status = Status::kFileError) const {
    lines_.fail_at(lines_.line(), cause, status);
  }

 private:
  void skip_blanks();
  bool has_comment();
  Decimal uncommon_number(const char* what, bool may_be_infinite);

  LineSource lines_;
  int max_order_;
  std::string_view rest_;
  std::string_view field_;
};

}  // namespace pdn

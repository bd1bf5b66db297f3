#include "tables/number_reader.hpp"

#include <algorithm>
#include <cstdlib>

#include "io/printable.hpp"
#include "network/problem.hpp"

namespace pdn::tables {
namespace {

char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

bool take_prefix(std::string_view& text, std::string_view prefix) {
  const bool is_there = text.starts_with(prefix);
  if (is_there) text.remove_prefix(prefix.size());
  return is_there;
}

// Returns whether the sign was a minus, on a keyboard or in print.
bool take_minus(std::string_view& text) {
  return !take_prefix(text, "+") && (take_prefix(text, "-") || take_prefix(text, "\u2212"));
}

std::size_t move_digits(std::string_view& text, std::string& plain) {
  const std::size_t count = std::min(text.find_first_not_of("0123456789"), text.size());
  plain += text.substr(0, count);
  text.remove_prefix(count);
  return count;
}

// The number, if the text is one with this decimal mark.
std::optional<Decimal> read_with(char mark, std::string_view text) {
  const char group_mark = other_mark(mark);
  const auto take_group_mark = [&] {
    return take_prefix(text, {&group_mark, 1}) || take_prefix(text, " ") ||
           take_prefix(text, "\u00a0") || take_prefix(text, "\u202f") || take_prefix(text, "'") ||
           take_prefix(text, "\u2019");
  };
  std::string plain = take_minus(text) ? "-" : "+";
  const std::size_t leading = move_digits(text, plain);
  while (take_group_mark()) {
    if (leading == 0 || leading > 3 || plain[1] == '0' || move_digits(text, plain) != 3) return {};
  }
  if (take_prefix(text, {&mark, 1})) plain += '.';
  return parse_decimal(plain.append(text));
}

std::optional<Decimal> read_infinity(std::string_view text) {
  const bool is_negative = take_minus(text);
  if (!is_word(text, "inf") && !is_word(text, "infinity") && text != "\u221e") return std::nullopt;
  return Decimal{is_negative ? -kUnlimited : kUnlimited};
}

bool contains(std::string_view text, char letter) {
  return std::find(text.begin(), text.end(), letter) != text.end();
}

}  // namespace

// Spreadsheets separate cells by semicolons where the comma is the decimal mark.
NumberReader::NumberReader(const Table& table, std::initializer_list<Role> roles, char mark)
    : table_(table),
      mark_(mark),
      likely_mark_(table.separator == ';' ? ',' : '.'),
      has_thousands_(mark != 0) {
  for (const Role role : roles) {
    const int column = table.column(role);
    for (int row = 0; column != kNone && row < table.rows() && !has_thousands_; ++row) {
      take_evidence(row, table.meaning(row, column));
    }
  }
}

void NumberReader::take_hint(const NumberReader& other) {
  if (other.mark_ != 0 && table_.separator == other.table_.separator) likely_mark_ = other.mark_;
}

void NumberReader::take_evidence(int row, std::string_view text) {
  const auto is_news = [&](char mark) { return mark != mark_ && contains(text, mark); };
  if (!is_news('.') && !is_news(',')) return;
  const bool fits_point = read_with('.', text).has_value();
  if (fits_point == read_with(',', text).has_value()) return;
  const char mark = fits_point ? '.' : ',';
  if (mark_ == 0) {
    mark_ = mark;
    mark_row_ = row;
  }
  has_thousands_ = mark == mark_ && contains(text, other_mark(mark));
}

std::optional<Decimal> NumberReader::read(int row, int column) const {
  const std::string_view text = table_.meaning(row, column);
  if (text.empty()) return std::nullopt;
  std::optional<Decimal> value;
  if (mark_ == '.' || !contains(text, '.')) value = parse_decimal(text);
  if (!value) value = read_marked(row, column, text);
  if (value->exponent != 0 && std::abs(order_of(*value)) > kMaxOrder) {
    table_.fail(row, column,
                pdn::quoted(text) + " is beyond the range of 1e-" + to_text(kMaxOrder) + " to 1e" +
                    to_text(kMaxOrder));
  }
  return value;
}

Decimal NumberReader::read_marked(int row, int column, std::string_view text) const {
  const bool is_in_doubt = mark_ == 0 && likely_mark_ == ',';
  const char mark = mark_ != 0 ? mark_ : '.';
  const std::optional<Decimal> value = read_with(mark, text);
  const bool needs_evidence =
      (!has_thousands_ && contains(text, other_mark(mark))) || (is_in_doubt && contains(text, '.'));
  if (value && !needs_evidence) return *value;
  if (const std::optional<Decimal> infinity = read_infinity(text)) return *infinity;
  std::string cause = pdn::quoted(text);
  if (value) {
    cause +=
        " is ambiguous: its mark may be for decimals or for thousands; say which is the "
        "decimal mark, with --decimal point or --decimal comma";
  } else if (read_with(other_mark(mark), text)) {
    cause += std::string(" is not a number with a decimal ") + (mark == '.' ? "point" : "comma");
    if (mark_row_ != kNone) cause += ", as row " + to_text(table_.row_number[mark_row_]) + " has";
  } else {
    cause += " is not a number; write it without a unit, or leave the cell empty";
  }
  table_.fail(row, column, cause);
}

}  // namespace pdn::tables

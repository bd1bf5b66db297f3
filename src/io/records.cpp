#include "io/records.hpp"

#include <algorithm>
#include <cstdlib>
#include <tuple>
#include <utility>

#include "io/printable.hpp"
#include "network/problem.hpp"

namespace pdn {
namespace {

// Any number of this many digits fits 64 bits.
constexpr std::size_t kPlainDigits = 18;

// The bytes of the blank that the text starts with. DOS ends a file with ^Z, text from a web page
// has no-break spaces, and files that were joined have byte-order marks within.
std::size_t blank_length(std::string_view text) {
  const auto first = static_cast<unsigned char>(text.front());
  if (first > ' ' && first < 0x80) return 0;
  if (first == ' ' || first == '\t' || first == '\f' || first == '\v' || first == 0x1a) return 1;
  if (text.starts_with("\xc2\xa0")) return 2;
  return text.starts_with("\xef\xbb\xbf") ? 3 : 0;
}

// After the fields, a word that merely begins with 'c' could be a unit, as in "3 cents".
bool begins_comment(std::string_view word) { return is_word(word, "c") || word.starts_with('#'); }

}  // namespace

char Records::next() {
  while (const std::optional<std::string_view> line = lines_.next()) {
    rest_ = *line;
    const std::string_view first = word();
    const char letter = first.empty() ? ' ' : static_cast<char>(first.front() | 0x20);
    if (letter == 'c' || first.starts_with('#')) return 'c';
    if (first.size() > 1 || (first.size() == 1 && (letter < 'a' || letter > 'z'))) {
      fail("a DIMACS line starts with one letter and a space, not with " + shown_field());
    }
    if (line->size() >= LineSource::kLongestLine && !has_comment()) {
      fail("only a comment may be longer than " + to_text(LineSource::kLongestLine - 1) + " bytes");
    }
    if (!first.empty()) return letter;
  }
  return 0;
}

void Records::skip_blanks() {
  while (!rest_.empty()) {
    const std::size_t length = blank_length(rest_);
    if (length == 0) return;
    rest_.remove_prefix(length);
  }
}

std::string_view Records::word() {
  skip_blanks();
  std::size_t length = 0;
  while (length < rest_.size() && blank_length(rest_.substr(length)) == 0) ++length;
  field_ = rest_.substr(0, length);
  rest_.remove_prefix(length);
  return field_;
}

std::string_view Records::peek() {
  const std::string_view unread = rest_;
  const std::string_view next = word();
  rest_ = unread;
  return next;
}

bool Records::has_comment() {
  const std::pair before(field_, rest_);
  std::string_view next = word();
  while (!next.empty() && !begins_comment(next)) next = word();
  std::tie(field_, rest_) = before;
  return !next.empty();
}

// Nearly every field is a short integer between spaces, and is read in this one pass.
Decimal Records::number(const char* what, bool may_be_infinite) {
  const char* const end = rest_.data() + rest_.size();
  const char* start = rest_.data();
  while (start != end && (*start == ' ' || *start == '\t')) ++start;
  const bool negative = start != end && *start == '-';
  const char* const digits = negative ? start + 1 : start;
  const char* next = digits;
  std::uint64_t value = 0;
  for (; next != end && *next >= '0' && *next <= '9'; ++next) value = value * 10 + (*next - '0');
  const auto length = static_cast<std::size_t>(next - digits);
  if (length == 0 || length > kPlainDigits || (next != end && *next != ' ' && *next != '\t')) {
    return uncommon_number(what, may_be_infinite);
  }
  field_ = {start, next};
  rest_ = {next, end};
  return {negative ? -Int128{value} : Int128{value}};
}

Decimal Records::uncommon_number(const char* what, bool may_be_infinite) {
  std::string_view text = word();
  if (text.empty() || begins_comment(text)) fail(std::string("the line ends before its ") + what);
  if (const std::optional<Decimal> value = parse_decimal(text)) {
    if (std::abs(order_of(*value)) <= max_order_) return *value;
    fail(what + (' ' + shown_field()) + " is beyond the range of 1e-" + to_text(max_order_) +
             " to 1e" + to_text(max_order_),
         Status::kOutOfRange);
  }
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (is_word(text, "inf") || is_word(text, "infinity")) {
    if (may_be_infinite) return {negative ? -kUnlimited : kUnlimited};
    fail(std::string("the ") + what + " cannot be infinite");
  }
  const bool has_comma = text.find(',') != std::string_view::npos;
  fail(what + (' ' + shown_field()) + " is not a number" +
       (has_comma ? ": write a point for decimals, and no separator for thousands" : ""));
}

std::int64_t Records::count(const char* what, std::int64_t limit) {
  const Decimal value = number(what);
  if (value.digits < 0 || decimals_of(value) > 0) {
    fail(what + (' ' + shown_field()) + " is not a whole number from 0");
  }
  if (is_less({limit}, value)) {
    fail(what + (' ' + shown_field()) + " is beyond the limit of " + to_text(limit),
         Status::kOutOfRange);
  }
  return to_integer(value).value_or(0);
}

Node Records::node(const char* what, Node nodes) {
  const Decimal value = number(what);
  const Int128 whole = value.exponent == 0 ? value.digits : to_integer(value).value_or(0);
  if (whole < 1 || whole > nodes) {
    fail(what + (' ' + shown_field()) + " is not one of the nodes 1 to " + to_text(nodes));
  }
  return static_cast<Node>(whole);
}

void Records::expect_end() {
  if (rest_.empty() || word().empty() || begins_comment(field_)) return;
  fail("the line has a field too many: " + shown_field() +
       (parse_decimal(field_) ? "" : " (put 'c ' or '#' before a comment)"));
}

std::string Records::shown_field() const { return quoted(field_); }

}  // namespace pdn

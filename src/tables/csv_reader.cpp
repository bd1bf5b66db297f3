#include "tables/csv_reader.hpp"

#include <algorithm>
#include <utility>

#include "io/printable.hpp"
#include "io/text_source.hpp"
#include "network/problem.hpp"
#include "support/status.hpp"
#include "tables/csv_field.hpp"
#include "tables/header.hpp"

namespace pdn::tables {
namespace {

using namespace std::string_view_literals;

constexpr std::int64_t kMostReserved = std::int64_t{1} << 28;
constexpr std::size_t kBytesOfShortCell = 4;

// The unread part of a text, of which enough is in memory for take_field.
class Lookahead {
 public:
  Lookahead(const Input& input, Monitor& monitor) : source_(input, monitor), monitor_(monitor) {}

  std::string_view& rest() {
    if (rest_.size() < kFieldWindow && !source_.has_ended()) refill();
    return rest_;
  }
  [[nodiscard]] const TextSource& source() const { return source_; }

 private:
  // Several windows, so that little is moved twice.
  static constexpr std::size_t kFilled = 4 * kFieldWindow;

  void refill() {
    buffer_.erase(0, buffer_.size() - rest_.size());
    while (buffer_.size() < kFilled && !source_.has_ended()) {
      const std::size_t size = buffer_.size();
      buffer_.resize(size + TextSource::kLargestChunk);
      buffer_.resize(size + source_.read(&buffer_[size]));
    }
    if (source_.damage() != nullptr) {
      throw Failure(Status::kFileError, source_.bytes().name() + ": " + source_.damage());
    }
    rest_ = buffer_;
    monitor_.poll();
  }

  TextSource source_;
  Monitor& monitor_;
  std::string buffer_;
  std::string_view rest_;  // the end of the buffer
};

std::string why_no_header(std::string_view start, const Layout& layout, const Headings& own) {
  if (start.starts_with("PK\3\4"sv) || start.starts_with("\xd0\xcf\x11\xe0"sv)) {
    return "this is a workbook or an archive; save the sheet as CSV";
  }
  start = trimmed(start);
  if (start.empty()) return "the file is empty";
  std::string columns;
  std::string options;
  for (const Role role : std::span(layout.roles).first(layout.required)) {
    columns += columns.empty() ? "" : " and ";
    columns += pdn::quoted(own.contains(role) ? own.at(role) : name_of(role));
    options += " --column " + name_of(role) + "=HEADING";
  }
  return "none of the first " + to_text(kLinesToHeader) + " rows is a header with " + columns +
         "; the file begins " + pdn::quoted(start.substr(0, start.find_first_of("\r\n"))) +
         ". For other headings, give" + options;
}

// Appends a row, unless it is empty.
void read_row(Lookahead& input, std::int64_t number, Table& table) {
  bool is_empty = true;
  for (int column = 0;; ++column) {
    const Field field = take_field(input.rest(), table.separator);
    if (field.fault != nullptr) table.fail_at(number, column, field.fault);
    if (column == kMostColumns) {
      table.fail_at(number, kNone, "there are more than " + to_text(kMostColumns) + " columns");
    }
    field.append_to(table.text);
    table.cell_start.push_back(table.text.size());
    is_empty = is_empty && trimmed(field.text).empty();
    if (field.ends_row) break;
  }
  if (is_empty) {
    table.cell_start.resize(table.first_cell.back() + 1);
    table.text.resize(table.cell_start.back());
    return;
  }
  // Each row can become two arcs or two nodes.
  if (table.rows() > kMaxNodes / 2) table.fail_at(number, kNone, "there are too many rows");
  table.first_cell.push_back(table.cell_start.size() - 1);
  table.row_number.push_back(number);
}

template <class Visit>
void for_each_cell(const Table& table, Visit visit) {
  for (int row = 0; row < table.rows(); ++row) {
    for (int column = 0; column < table.width(row); ++column) {
      visit(row, column, table.cell(row, column));
    }
  }
}

// Text that is not UTF-8 is taken for Windows-1252, unless a part of the file says otherwise.
void convert_to_utf8(Table& table, bool is_unicode) {
  table.is_plain_utf8 = !is_unicode;
  if (is_ascii({table.text.data(), table.text.size()})) return;
  bool is_valid = true;
  for_each_cell(table, [&](int /*row*/, int /*column*/, std::string_view cell) {
    if (!is_ascii(cell)) is_utf8(cell) ? is_unicode = true : is_valid = false;
  });
  if (is_valid) return;
  Array<char> text;
  Array<std::size_t> cell_start = {0};
  for_each_cell(table, [&](int row, int column, std::string_view cell) {
    const std::optional<std::string> converted = from_windows_1252(cell);
    if (!is_utf8(cell) && (is_unicode || !converted)) {
      table.fail(row, column,
                 pdn::quoted(cell) +
                     (is_unicode ? " is not UTF-8, as the rest of the file is"
                                 : " is neither UTF-8 nor Windows-1252") +
                     "; save the file as UTF-8");
    }
    if (converted) text.insert(text.end(), converted->begin(), converted->end());
    cell_start.push_back(text.size());
  });
  table.text = std::move(text);
  table.cell_start = std::move(cell_start);
  table.is_plain_utf8 = false;
}

void copy_header(Table& table) {
  table.header.clear();
  for (int column = 0; column < table.width(0); ++column) {
    table.header.emplace_back(table.meaning(0, column));
  }
}

// A separator that was meant as a part of a cell shifts the cells after it. The last of them may be
// empty, so a longer row passes only if its extra cells are empty and all rows have them.
void refuse_long_rows(const Table& table) {
  const int columns = count_of(table.header);
  for (int row = 0; row < table.rows(); ++row) {
    const int width = table.width(row);
    if (width <= columns) continue;
    bool is_padded = width == table.width(0) && width == table.width(table.rows() - 1) &&
                     width == table.width(std::max(row - 1, 0));
    for (int column = columns; column < width; ++column) {
      is_padded = is_padded && trimmed(table.cell(row, column)).empty();
    }
    if (is_padded) continue;
    table.fail(row, kNone,
               "there are " + to_text(width) + " cells, but the header has " + to_text(columns) +
                   "; a cell with " + pdn::quoted({&table.separator, 1}) + " in it needs quotes");
  }
}

}  // namespace

Table read_table(const Input& input, const Layout& layout, const Headings& own, Monitor& monitor) {
  Lookahead text(input, monitor);
  Table table;
  table.file = text.source().bytes().name();
  const std::optional<HeaderPlace> place = find_header(text.rest(), layout, own);
  if (!place) {
    throw Failure(Status::kFileError, table.file + ": " + why_no_header(text.rest(), layout, own));
  }
  text.rest().remove_prefix(place->offset);
  table.separator = place->separator;
  // Memory that is never written costs nothing, and growing would copy it several times.
  const auto size = static_cast<std::size_t>(std::min(text.source().bytes().size(), kMostReserved));
  table.text.reserve(size);
  table.cell_start.reserve(size / kBytesOfShortCell);
  std::int64_t number = table.header_number = place->line;
  // The header is a row like the others until the encoding is settled.
  read_row(text, number, table);
  copy_header(table);
  while (!text.rest().empty()) read_row(text, ++number, table);
  convert_to_utf8(table, text.source().is_unicode());
  copy_header(table);
  table.first_cell.erase(table.first_cell.begin());
  table.row_number.erase(table.row_number.begin());
  assign_roles(table, layout, own);
  refuse_long_rows(table);
  return table;
}

bool has_header(const Input& input, const Layout& layout, Monitor& monitor) {
  return find_header(Lookahead(input, monitor).rest(), layout, {}).has_value();
}

}  // namespace pdn::tables

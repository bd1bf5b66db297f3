#include "tables/csv_field.hpp"

namespace pdn::tables {

Field take_field(std::string_view& rest, char separator) {
  const std::string_view window = rest.substr(0, kLargestCell + 1);
  std::size_t at = 0;
  const auto skip_spaces = [&] {
    while (at < window.size() && window[at] == ' ') ++at;
  };
  const auto is_at_end = [&] {
    return at == window.size() || window[at] == separator || window[at] == '\n' ||
           window[at] == '\r';
  };
  Field field;
  skip_spaces();
  field.is_quoted = at < window.size() && window[at] == '"';
  if (field.is_quoted) {
    const std::size_t first = at + 1;
    do {
      at = window.find('"', at + 1);
      if (at == std::string_view::npos) {
        field.fault = window.size() > kLargestCell
                          ? "the cell is longer than 131072 bytes, or its quote is never closed"
                          : "the quote that opens the cell is never closed";
        return field;
      }
    } while (++at < window.size() && window[at] == '"');
    field.text = window.substr(first, at - 1 - first);
    skip_spaces();
    if (!is_at_end()) field.fault = "text follows the closing quote; write a quote in a cell twice";
  } else {
    while (!is_at_end()) ++at;
    field.text = window.substr(0, at);
  }
  if (at > kLargestCell) field.fault = "the cell is longer than 131072 bytes";
  rest.remove_prefix(at);
  field.ends_row = !rest.starts_with(separator);
  if (!rest.empty()) rest.remove_prefix(rest.starts_with("\r\n") ? 2 : 1);
  return field;
}

}  // namespace pdn::tables

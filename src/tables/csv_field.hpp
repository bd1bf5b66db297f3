#pragma once

#include <string_view>

namespace pdn::tables {

// Any cell of a spreadsheet fits: 32,767 characters of four bytes.
inline constexpr std::size_t kLargestCell = 131'072;
// The most that a spreadsheet has.
inline constexpr int kMostColumns = 16'384;

// One cell of a CSV file (RFC 4180, with any line end, and spaces allowed around quotes).
struct Field {
  std::string_view text;  // within any quotes
  bool is_quoted = false;
  bool ends_row = true;
  const char* fault = nullptr;

  template <class Text>
  void append_to(Text& cells) const {
    if (!is_quoted) {
      cells.insert(cells.end(), text.begin(), text.end());
      return;
    }
    for (std::size_t at = 0; at < text.size(); at += text[at] == '"' ? 2 : 1) {
      cells.push_back(text[at]);
    }
  }
};

// Removes a field and what ends it. `rest` must reach the end of the file, or hold at least
// kFieldWindow bytes.
inline constexpr std::size_t kFieldWindow = kLargestCell + 2;
Field take_field(std::string_view& rest, char separator);

}  // namespace pdn::tables

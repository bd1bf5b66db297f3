#pragma once

// The text of one cell. A spreadsheet takes a cell that begins with =, +, - or @ for a formula, so
// we write an apostrophe before such text, and read it without.

#include <optional>
#include <string>
#include <string_view>

namespace pdn::tables {

// Without the blanks around it, no-break spaces and control characters included.
std::string_view trimmed(std::string_view text);

// What a cell says: trimmed, and without an apostrophe that keeps it from being a formula.
std::string_view meaning_of(std::string_view cell);

// Appends a cell with the same meaning, as CSV, that no spreadsheet will take for a formula.
void append_cell(std::string_view cell, char separator, std::string& row);

// The cell whose meaning is this name.
std::string cell_for(std::string_view name);

bool is_ascii(std::string_view text);
bool is_utf8(std::string_view text);

// Empty if a byte has no character in that code page.
std::optional<std::string> from_windows_1252(std::string_view text);

}  // namespace pdn::tables

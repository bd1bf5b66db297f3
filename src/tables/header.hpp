#pragma once

#include <optional>
#include <string_view>

#include "tables/table.hpp"

namespace pdn::tables {

// A title may take the lines before the last of these.
inline constexpr int kLinesToHeader = 50;

struct HeaderPlace {
  std::size_t offset;
  int line;
  char separator;
};

// Of the first lines and the usual separators, the pair that gives the most columns of the layout.
// Empty if none gives those that are required.
std::optional<HeaderPlace> find_header(std::string_view start, const Layout& layout,
                                       const Headings& own);

// Gives each role its column. Throws a Failure rather than guess, or leave out a column that seems
// to be meant.
void assign_roles(Table& table, const Layout& layout, const Headings& own);

}  // namespace pdn::tables

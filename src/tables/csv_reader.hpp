#pragma once

#include "io/byte_source.hpp"
#include "tables/table.hpp"

namespace pdn::tables {

// Reads a table in any of the usual encodings and with any of the usual separators, plain or
// gzipped. Throws a Failure that names the file, and the row and column where there are any.
Table read_table(const Input& input, const Layout& layout, const Headings& own, Monitor& monitor);

// Whether the file begins with a header of this layout.
bool has_header(const Input& input, const Layout& layout, Monitor& monitor);

}  // namespace pdn::tables

#pragma once

// A problem that is given as a table of arcs and a table of nodes. The parts of this folder:
//
//   csv_reader     Bytes to a Table, through csv_field, header and columns.
//   table_problem  Two tables to a NamedNetwork, through number_reader, name_index and stray_nodes.
//   expansion      That network as a plain one for the solver, and the answer back.
//   explanation    A cut or a cycle as a sentence.

#include <optional>

#include "io/byte_source.hpp"
#include "tables/name_index.hpp"
#include "tables/named_network.hpp"
#include "tables/table.hpp"

namespace pdn::tables {

struct ReadOptions {
  Headings headings;
  char decimal_mark = 0;  // 0 to find it out
  std::string supply_mode = "exact";
};

// Row i of a table is arc i, or node i. Nodes that only the arcs name come last.
struct TableProblem {
  Table arcs;
  std::optional<Table> nodes;
  NameIndex index;
  NamedNetwork network;  // whose names are views of the index
  char arcs_decimal_mark = '.';
  char nodes_decimal_mark = '.';
  std::vector<std::string> warnings;
};

Layout layout_of_arcs();

// Throws a Failure that names the file, row and column of anything that the solver would refuse.
TableProblem read_tables(const Input& arcs, const std::optional<Input>& nodes,
                         const ReadOptions& options, Monitor& monitor);

// The flows of an earlier answer. An arc is known by the names of its ends, and parallel arcs by
// their order. Those that the answer lacks are empty.
Array<Decimal> read_flows(const Input& answer, const TableProblem& problem,
                          const ReadOptions& options, Monitor& monitor);

}  // namespace pdn::tables

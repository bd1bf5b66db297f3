#pragma once

#include "output.hpp"
#include "report.hpp"
#include "tables/table_problem.hpp"

// An optimum as CSV in UTF-8, with the separator and the decimal mark of the user's table.
namespace pdn::cli {

// Throws a Failure if a column that was read has the heading of one that the answer fills.
void require_room_for_answer(const tables::TableProblem& problem);

// The table of arcs with the columns flow and reduced_cost.
void write_arc_table(Output& out, const tables::TableProblem& problem, const Report& report,
                     bool nonzero);

// The table of nodes with the column potential; without such a table, one of all nodes.
void write_node_table(Output& out, const tables::TableProblem& problem, const Report& report);

// A row for each step of each route.
void write_route_table(Output& out, const tables::TableProblem& problem, const Routes& routes);

}  // namespace pdn::cli

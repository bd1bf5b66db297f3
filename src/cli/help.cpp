#include "help.hpp"

#include <sstream>

namespace pdn::cli {
namespace {

constexpr const char* kUsage = R"(Usage: pdnet [OPTIONS] FILE
       pdnet [OPTIONS] ARCS.csv --nodes NODES.csv
       pdnet check [OPTIONS] PROBLEM SOLUTION

Solves a minimum-cost flow problem exactly, or checks a solution of one.
FILE is DIMACS (p min, quad, asn or max). Tables are CSV or TSV, with the columns
  arcs:   from, to; any of cost, capacity, lower, quadratic, two_way
  nodes:  node; any of supply, demand, capacity
Any file may be gzipped; - is standard input or output.

Options:
  -o, --output FILE     write to FILE, which is replaced only by a whole answer
      --duals           add the potential of each node
      --nonzero         leave out the arcs without flow
      --routes          add the flow as paths and cycles
      --json            write JSON, with statistics and any cut or cycle
      --dot FILE        draw the answer for Graphviz
      --start SOLUTION  start from an earlier solution for the same arcs
      --set NAME=VALUE  set a parameter; may be repeated
  -v, --verbose         log to standard error; -vv and -vvv say more
  -q, --quiet           show no progress line, and no total for tables
  -h, --help            show this text
      --version         show the version

For tables:
      --nodes FILE          the table of nodes
      --nodes-output FILE   write that table with the potentials
      --routes-output FILE  write the routes as a table
      --column NAME=HEADING read column NAME, or node_capacity, from this heading
      --decimal MARK        point or comma, where a number like 1,234 leaves doubt

Exit codes: 0 optimal, 2 bad usage or input, 3 infeasible or unbalanced,
4 unbounded, 5 stopped by a limit or an interrupt, 1 anything else.

Parameters, with their defaults:
)";

std::string indented_paragraph(const std::string& text) {
  constexpr std::size_t kWidth = 79;
  constexpr std::size_t kIndent = 5;
  std::istringstream words(text);
  std::string paragraph;
  std::string line(kIndent, ' ');
  for (std::string word; words >> word;) {
    if (line.size() + 1 + word.size() > kWidth) {
      paragraph += line + '\n';
      line.resize(kIndent);
    }
    line += ' ' + word;
  }
  return paragraph + line + '\n';
}

}  // namespace

std::string help_text(const Handle& handle) {
  std::string text = kUsage;
  for (std::int32_t index = 0; const char* name = pdnet_parmname(index); ++index) {
    const auto field = [&](const char* key) { return handle.text(pdnet_describeparm, name, key); };
    text += std::string("  ") + name + '=' + field("default") + "  (" + field("range") + ")\n";
    text += indented_paragraph(field("help"));
  }
  return text;
}

}  // namespace pdn::cli

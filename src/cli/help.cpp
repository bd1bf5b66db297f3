#include "help.hpp"

#include <sstream>

namespace pdn::cli {
namespace {

constexpr const char* kUsage = R"(Usage: pdnet [OPTIONS] FILE
       pdnet check [OPTIONS] PROBLEM SOLUTION

Solves a minimum-cost flow problem exactly, or checks a solution of one.
FILE is DIMACS (p min, quad, asn or max), plain or gzipped; - is standard input.

Options:
  -o, --output FILE     write to FILE, which is replaced only by a whole answer
      --duals           add the potential of each node
      --nonzero         leave out the arcs without flow
      --routes          add the flow as paths and cycles
      --json            write JSON, with statistics and any cut or cycle
      --start SOLUTION  start from an earlier solution for the same arcs
      --set NAME=VALUE  set a parameter; may be repeated
  -v, --verbose         log to standard error; -vv and -vvv say more
  -q, --quiet           show no progress line on a terminal
  -h, --help            show this text
      --version         show the version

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

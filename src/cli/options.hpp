#pragma once

#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "tables/columns.hpp"

namespace pdn::cli {

enum class Action { kSolve, kCheck, kHelp, kVersion };

struct Options {
  Action action = Action::kSolve;
  std::string problem;
  std::string solution;  // to check
  std::string start;     // a solution to start from; empty for none
  std::string nodes;     // a table; empty for none
  // Each is empty if it is not to be written.
  std::string output;
  std::string nodes_output;
  std::string routes_output;
  std::string picture;
  tables::Headings headings;
  char decimal_mark = 0;
  std::vector<std::pair<std::string, std::string>> parameters;  // in the order given
  int verbosity = 0;
  bool duals = false;
  bool nonzero = false;
  bool json = false;
  bool quiet = false;

  [[nodiscard]] bool has_table_option() const {
    return !nodes.empty() || !headings.empty() || decimal_mark != 0;
  }
  // Those to be written: the option, and its path.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> outputs() const;
};

// In any case; the extension is in lower case.
bool has_extension(std::string_view path, std::string_view extension);

// Takes the arguments after the name of the program. Throws UsageError.
Options parse_options(std::span<const std::string> arguments);

}  // namespace pdn::cli

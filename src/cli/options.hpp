#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

namespace pdn::cli {

enum class Action { kSolve, kCheck, kHelp, kVersion };

struct Options {
  Action action = Action::kSolve;
  std::string problem;
  std::string solution;  // to check
  std::string start;     // a solution to start from; empty for none
  std::string output = "-";
  std::vector<std::pair<std::string, std::string>> parameters;  // in the order given
  int verbosity = 0;
  bool duals = false;
  bool nonzero = false;
  bool json = false;
  bool quiet = false;
};

// Takes the arguments after the name of the program. Throws UsageError.
Options parse_options(std::span<const std::string> arguments);

}  // namespace pdn::cli

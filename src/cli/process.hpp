#pragma once

#include <string>
#include <vector>

// The command's dealings with the system, as posix/ and windows/ provide them.
namespace pdn::cli {

// Those after the name of the program; on Windows, as UTF-8.
std::vector<std::string> arguments_of(int argc, char** argv);

// Makes Ctrl+C and other such signals a request to stop. On POSIX a closed pipe becomes a quiet
// end, and on Windows standard error takes UTF-8, with line ends as they are.
void prepare_process();

bool is_asked_to_stop();

bool is_standard_error_a_terminal();

}  // namespace pdn::cli

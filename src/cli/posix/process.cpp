#include "cli/process.hpp"

#include <unistd.h>

#include <algorithm>
#include <csignal>

namespace pdn::cli {
namespace {

volatile std::sig_atomic_t signalled = 0;

void note_signal(int /*number*/) { signalled = 1; }

}  // namespace

std::vector<std::string> arguments_of(int argc, char** argv) {
  return {argv + std::min(argc, 1), argv + argc};
}

void prepare_process() {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction action {};
    // Whoever started us with a signal ignored, as nohup does, meant it.
    if (::sigaction(number, nullptr, &action) != 0 || action.sa_handler == SIG_IGN) continue;
    action.sa_handler = note_signal;
    action.sa_flags = 0;  // no restart, so that a blocked read or write returns
    ::sigaction(number, &action, nullptr);
  }
  std::signal(SIGPIPE, SIG_DFL);
  // A file size limit must fail the write, so that the partial file is removed.
  std::signal(SIGXFSZ, SIG_IGN);
}

bool is_asked_to_stop() { return signalled != 0; }

bool is_standard_error_a_terminal() { return ::isatty(STDERR_FILENO) != 0; }

}  // namespace pdn::cli

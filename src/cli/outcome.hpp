#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace pdn::cli {

enum class Exit { kSuccess, kFailure, kBadInput, kInfeasible, kUnbounded, kStopped };

// What a call of the library came to.
struct Outcome {
  std::int32_t code = 0;
  std::string message;
};

// Ends the command with a code of the C ABI and the cause.
struct Stop : std::runtime_error {
  Stop(std::int32_t status, const std::string& cause) : std::runtime_error(cause), code(status) {}
  std::int32_t code;
};

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The library has one code for reading and writing, but only reading is the fault of the input.
struct WriteError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace pdn::cli

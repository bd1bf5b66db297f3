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

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace pdn::cli

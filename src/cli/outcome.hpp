#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

#include "pdnet/pdnet.h"

namespace pdn::cli {

enum class Exit { kSuccess, kFailure, kBadInput, kInfeasible, kUnbounded, kStopped };

inline Exit exit_for(std::int32_t code) {
  switch (code) {
    case PDNET_OPTIMAL:
      return Exit::kSuccess;
    case PDNET_INFEASIBLE:
    case PDNET_UNBALANCED:
      return Exit::kInfeasible;
    case PDNET_UNBOUNDED:
      return Exit::kUnbounded;
    case PDNET_ITERATION_LIMIT:
    case PDNET_TIME_LIMIT:
    case PDNET_INTERRUPTED:
      return Exit::kStopped;
    case PDNET_INVALID_ARGUMENT:
    case PDNET_OUT_OF_RANGE:
    case PDNET_FILE_ERROR:
      return Exit::kBadInput;
    default:
      return Exit::kFailure;
  }
}

// What a call of the library came to.
struct Outcome {
  std::int32_t code = 0;
  std::string message;
};

struct UsageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace pdn::cli

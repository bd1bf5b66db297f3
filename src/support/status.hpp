#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace pdn {

// The numbers are the C ABI's return codes.
enum class Status : std::int32_t {
  kOptimal = 0,
  kInfeasible = 1,
  kUnbounded = 2,
  kUnbalanced = 3,
  kIterationLimit = 4,
  kTimeLimit = 5,
  kInterrupted = 6,
  kInvalidArgument = -1,
  kOutOfRange = -2,
  kOutOfMemory = -3,
  kFileError = -4,
  kNoResult = -5,
  kInternalError = -6,
};

// Ends a call early, for an error or a limit. The C ABI turns it into a code and a message.
class Failure : public std::runtime_error {
 public:
  Failure(Status status, const std::string& message)
      : std::runtime_error(message), status_(status) {}
  [[nodiscard]] Status status() const { return status_; }
  // Whether the caller has asked for the whole call to end, and nothing in it has failed.
  [[nodiscard]] bool is_callers_wish() const {
    return status_ == Status::kTimeLimit || status_ == Status::kInterrupted;
  }

 private:
  Status status_;
};

enum class NumberKind { kAmounts, kCosts };

// Numbers of one kind have passed a limit of the integer solver. A coarser scale may cure that.
class Overflow : public Failure {
 public:
  Overflow(NumberKind kind, const std::string& message)
      : Failure(Status::kOutOfRange, message), kind_(kind) {}
  [[nodiscard]] NumberKind kind() const { return kind_; }

 private:
  NumberKind kind_;
};

}  // namespace pdn

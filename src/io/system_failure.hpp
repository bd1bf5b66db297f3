#pragma once

#include <cerrno>
#include <new>
#include <string>
#include <system_error>

#include "support/status.hpp"

namespace pdn {

// A file error that the system reported.
class SystemFailure : public Failure {
 public:
  // Reads "NAME: cannot ACTION: reason".
  SystemFailure(const std::string& name, const std::string& action, int error)
      : Failure(Status::kFileError,
                name + ": cannot " + action + ": " + std::generic_category().message(error)),
        error_(error) {}
  // The value of errno.
  [[nodiscard]] int error() const { return error_; }

 private:
  int error_;
};

// Throws a SystemFailure, or std::bad_alloc if that is the reason.
[[noreturn]] inline void fail_to(const char* action, const std::string& name, int error) {
  if (error == ENOMEM) throw std::bad_alloc();
  throw SystemFailure(name, action, error);
}

}  // namespace pdn

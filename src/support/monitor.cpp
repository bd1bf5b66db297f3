#include "support/monitor.hpp"

#include <array>
#include <cstdarg>
#include <cstdio>

#include "support/status.hpp"

namespace pdn {
namespace {

// Prompt enough for a person, and rare enough for a callback written in Python.
constexpr double kSecondsBetweenReports = 0.02;

}  // namespace

void Monitor::poll() {
  work_until_poll_ = kWorkBetweenPolls;
  if (is_outrun_ != nullptr && *is_outrun_) throw Outrun{};
  if (parent_ != nullptr) parent_->poll();
  if (callbacks_ == nullptr) return;
  progress_.seconds = seconds();
  if (progress_.seconds >= time_limit_) {
    throw Failure(Status::kTimeLimit, "the time limit was reached (parameter time_limit)");
  }
  if (!callbacks_->progress || progress_.seconds < next_report_) return;
  next_report_ = progress_.seconds + kSecondsBetweenReports;
  if (callbacks_->progress(progress_)) {
    throw Failure(Status::kInterrupted, "the solve was interrupted");
  }
}

void Monitor::report_iteration(std::int64_t iterations, double gap) {
  progress_.iterations = iterations;
  progress_.gap = gap;
  next_report_ = 0;
  poll();
}

void Monitor::log(int level, const char* format, ...) const {
  if (!logs(level)) return;
  std::array<char, 256> line{};
  va_list arguments;
  va_start(arguments, format);
  std::vsnprintf(line.data(), line.size(), format, arguments);
  va_end(arguments);
  callbacks_->log(line.data());
}

}  // namespace pdn

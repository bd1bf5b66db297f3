#pragma once

#include <cmath>
#include <cstdint>
#include <string_view>

#include "handle.hpp"
#include "support/monitor.hpp"

namespace pdn::cli {

// For the command's own reading and writing: polling it throws once a signal has asked to stop.
Monitor signal_monitor(double time_limit = INFINITY);

// One line on standard error.
void complain(std::string_view message);

// Passes signals on to the library while it lives, and can show a line of progress.
class ProgressLine {
 public:
  explicit ProgressLine(const Handle& handle);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  // The line appears only if standard error is a terminal.
  void show();
  void hide();

 private:
  static std::int32_t report(void* self, std::int64_t iterations, double seconds, double gap);
  void draw(std::int64_t iterations, double seconds, double gap);

  const Handle& handle_;
  bool is_shown_ = false;
  double next_draw_ = 0;
  int width_ = 0;  // of the line on the screen
};

}  // namespace pdn::cli

#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "handle.hpp"

namespace pdn::cli {

// Makes SIGINT, SIGTERM and SIGHUP a request to stop, and a closed pipe a quiet end.
void handle_signals();

// Throws Stop once a signal has asked for it.
void stop_if_signalled();

// The text as valid UTF-8, with control characters and stray bytes spelled \xNN.
std::string printable(std::string_view text);

// Passes signals on to the library while it lives, and can show a line of progress.
class Progress {
 public:
  explicit Progress(const Handle& handle);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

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

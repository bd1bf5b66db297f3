#include "terminal.hpp"

#include <array>
#include <cstdio>

#include "io/printable.hpp"
#include "process.hpp"

namespace pdn::cli {
namespace {

// A solve that is over sooner needs no sign of life.
constexpr double kSecondsBeforeProgress = 0.5;
// Slow enough to read.
constexpr double kSecondsBetweenDraws = 0.1;

}  // namespace

Monitor signal_monitor(double time_limit) {
  static const Callbacks kCallbacks{nullptr,
                                    [](const auto& /*progress*/) { return is_asked_to_stop(); }};
  return {kCallbacks, time_limit, 0};
}

void complain(std::string_view message) {
  std::fprintf(stderr, "%s\n", printable(message).c_str());
}

ProgressLine::ProgressLine(const Handle& handle) : handle_(handle) {
  handle.require(pdnet_setprogress(handle.get(), report, this));
}

ProgressLine::~ProgressLine() {
  hide();
  pdnet_setprogress(handle_.get(), nullptr, nullptr);
}

void ProgressLine::show() {
  is_shown_ = is_standard_error_a_terminal();
  next_draw_ = kSecondsBeforeProgress;
}

void ProgressLine::hide() {
  if (width_ > 0) std::fprintf(stderr, "\r%*s\r", width_, "");
  width_ = 0;
  is_shown_ = false;
}

std::int32_t ProgressLine::report(void* self, std::int64_t iterations, double seconds, double gap) {
  auto& progress = *static_cast<ProgressLine*>(self);
  if (progress.is_shown_ && seconds >= progress.next_draw_) progress.draw(iterations, seconds, gap);
  return is_asked_to_stop() ? 1 : 0;
}

void ProgressLine::draw(std::int64_t iterations, double seconds, double gap) {
  std::array<char, 80> line{};
  if (iterations == 0) {
    std::snprintf(line.data(), line.size(), "solving: %.1f s", seconds);
  } else {
    std::snprintf(line.data(), line.size(), "solving: %.1f s, iteration %lld, gap %.1e", seconds,
                  static_cast<long long>(iterations), gap);
  }
  width_ = std::fprintf(stderr, "\r%-*s", width_, line.data()) - 1;
  next_draw_ = seconds + kSecondsBetweenDraws;
}

}  // namespace pdn::cli

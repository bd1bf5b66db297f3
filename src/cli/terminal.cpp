#include "terminal.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>

namespace pdn::cli {
namespace {

// A solve that is over sooner needs no sign of life.
constexpr double kSecondsBeforeProgress = 0.5;
// Slow enough to read.
constexpr double kSecondsBetweenDraws = 0.1;

volatile std::sig_atomic_t signalled = 0;

void note_signal(int /*number*/) { signalled = 1; }

// Well-formed UTF-8 (Unicode, table 3-7), less the control characters.
struct Sequence {
  unsigned char first_min, first_max, second_min, second_max;
  std::size_t length;
};
constexpr std::array<Sequence, 10> kSequences{{{0x20, 0x7e, 0, 0, 1},
                                               {0xc2, 0xc2, 0xa0, 0xbf, 2},
                                               {0xc3, 0xdf, 0x80, 0xbf, 2},
                                               {0xe0, 0xe0, 0xa0, 0xbf, 3},
                                               {0xe1, 0xec, 0x80, 0xbf, 3},
                                               {0xed, 0xed, 0x80, 0x9f, 3},
                                               {0xee, 0xef, 0x80, 0xbf, 3},
                                               {0xf0, 0xf0, 0x90, 0xbf, 4},
                                               {0xf1, 0xf3, 0x80, 0xbf, 4},
                                               {0xf4, 0xf4, 0x80, 0x8f, 4}}};

bool starts_with(std::string_view text, const Sequence& sequence) {
  const auto is_within = [&](std::size_t index, int least, int most) {
    const int byte = index < text.size() ? static_cast<unsigned char>(text[index]) : -1;
    return index >= sequence.length || (least <= byte && byte <= most);
  };
  return is_within(0, sequence.first_min, sequence.first_max) &&
         is_within(1, sequence.second_min, sequence.second_max) && is_within(2, 0x80, 0xbf) &&
         is_within(3, 0x80, 0xbf);
}

}  // namespace

void handle_signals() {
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

void stop_if_signalled() {
  if (signalled != 0) throw Stop(PDNET_INTERRUPTED, "interrupted");
}

std::string printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto* sequence = std::find_if(kSequences.begin(), kSequences.end(),
                                        [&](const auto& one) { return starts_with(text, one); });
    if (sequence == kSequences.end()) {
      std::array<char, 5> escape{};
      std::snprintf(escape.data(), escape.size(), "\\x%02x", static_cast<unsigned char>(text[0]));
      shown += escape.data();
      text.remove_prefix(1);
    } else {
      shown += text.substr(0, sequence->length);
      text.remove_prefix(sequence->length);
    }
  }
  return shown;
}

Progress::Progress(const Handle& handle) : handle_(handle) {
  handle.require(pdnet_setprogress(handle.get(), report, this));
}

Progress::~Progress() {
  hide();
  pdnet_setprogress(handle_.get(), nullptr, nullptr);
}

void Progress::show() {
  is_shown_ = ::isatty(STDERR_FILENO) != 0;
  next_draw_ = kSecondsBeforeProgress;
}

void Progress::hide() {
  if (width_ > 0) std::fprintf(stderr, "\r%*s\r", width_, "");
  width_ = 0;
  is_shown_ = false;
}

std::int32_t Progress::report(void* self, std::int64_t iterations, double seconds, double gap) {
  auto& progress = *static_cast<Progress*>(self);
  if (progress.is_shown_ && seconds >= progress.next_draw_) progress.draw(iterations, seconds, gap);
  return signalled;
}

void Progress::draw(std::int64_t iterations, double seconds, double gap) {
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

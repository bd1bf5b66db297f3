#include "output.hpp"

#include "terminal.hpp"

namespace pdn::cli {
namespace {

// The capacity of a pipe.
constexpr std::size_t kBlock = std::size_t{1} << 16;

}  // namespace

Output::Output(const std::string& path)
    : path_(path), monitor_(signal_monitor()), file_(path, monitor_) {}

Output& Output::operator<<(std::string_view text) {
  is_empty_ = false;
  pending_ += text;
  if (pending_.size() >= kBlock) {
    monitor_.poll();
    flush();
  }
  return *this;
}

void Output::flush() {
  file_.write(pending_.data(), pending_.size());
  pending_.clear();
}

void Output::commit() {
  flush();
  file_.commit();
}

void print(std::string_view text) {
  Output out("-");
  (out << text).commit();
}

}  // namespace pdn::cli

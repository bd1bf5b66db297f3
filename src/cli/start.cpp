#include "start.hpp"

#include <cerrno>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <system_error>

#include "terminal.hpp"

namespace pdn::cli {
namespace {

// Collects the "f" and "d" lines. A start is only a guess, so doubles are exact enough.
class StartReader {
 public:
  StartReader(const Handle& handle, std::string path)
      : handle_(handle),
        path_(std::move(path)),
        nodes_(handle.count("file_nodes")),
        arcs_(handle.count("file_arcs")),
        ends_(handle.arc_ends()),
        flow_(arcs_) {}

  void read_line(const std::string& line) {
    ++line_number_;
    const std::size_t first = line.find_first_not_of(" \t\r");
    if (first == std::string::npos || line[first] == 'c' || line[first] == 's') return;
    if (line[first] == 'f') return read_flow(numbers_in<3>(&line[first + 1]));
    if (line[first] == 'd') return read_potential(numbers_in<2>(&line[first + 1]));
    reject("a start is a solution in plain text, whose lines begin with c, s, f or d");
  }

  void hand_over() const {
    handle_.require(pdnet_setstart_real(handle_.get(), nodes_, arcs_,
                                        next_arc_ > 0 ? flow_.data() : nullptr,
                                        potential_.empty() ? nullptr : potential_.data()));
  }

 private:
  [[noreturn]] void reject(const std::string& cause) const {
    throw Stop(PDNET_FILE_ERROR, path_ + ':' + std::to_string(line_number_) + ": " + cause);
  }

  template <std::size_t Count>
  std::array<double, Count> numbers_in(const char* text) const {
    std::array<double, Count> numbers{};
    for (double& number : numbers) {
      char* end = nullptr;
      number = std::strtod(text, &end);
      if (end == text || !std::isfinite(number)) {
        reject("the line needs " + std::to_string(Count) + " finite numbers");
      }
      text = end;
    }
    return numbers;
  }

  // Arcs without flow may have been left out.
  void read_flow(const std::array<double, 3>& numbers) {
    const auto [tail, head, flow] = numbers;
    for (; next_arc_ < arcs_; ++next_arc_) {
      if (ends_.tail[next_arc_] != tail || ends_.head[next_arc_] != head) continue;
      flow_[next_arc_++] = flow;
      return;
    }
    reject("the problem has no such arc after those above; a start lists the arcs in input order");
  }

  void read_potential(const std::array<double, 2>& numbers) {
    const auto [node, potential] = numbers;
    if (node < 1 || node > static_cast<double>(nodes_) || node != std::floor(node)) {
      reject("the nodes are 1 to " + std::to_string(nodes_));
    }
    potential_.resize(nodes_);
    potential_[static_cast<std::size_t>(node) - 1] = potential;
  }

  const Handle& handle_;
  std::string path_;
  std::int64_t nodes_;
  std::int64_t arcs_;
  ArcEnds ends_;
  std::vector<double> flow_;
  std::vector<double> potential_;
  std::int64_t next_arc_ = 0;
  std::int64_t line_number_ = 0;
};

}  // namespace

void read_start(const Handle& handle, const std::string& path) {
  StartReader reader(handle, path);
  std::ifstream file(path == "-" ? "/dev/stdin" : path);
  for (std::string line; std::getline(file, line);) {
    stop_if_signalled();
    reader.read_line(line);
  }
  if (!file.eof()) {
    const std::string cause = std::generic_category().message(errno);
    throw Stop(PDNET_FILE_ERROR, path + ": cannot read: " + cause);
  }
  reader.hand_over();
}

}  // namespace pdn::cli

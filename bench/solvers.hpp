#pragma once

#include <pdnet/pdnet.h>

#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "lemon_peer.hpp"
#include "network/problem.hpp"

namespace pdn::bench {

struct Timing {
  double seconds = 0;
  // The optimal cost in decimal, or the name of any other outcome.
  std::string answer;
};

using Settings = std::vector<std::pair<std::string, std::string>>;

// A handle of the C ABI. Throws std::runtime_error with its message for every error code.
class Pdnet {
 public:
  explicit Pdnet(const Settings& settings = {});

  Timing solve(const OwnedProblem& problem);
  OwnedProblem read(const std::string& path);
  // For the next solve.
  void start_from(const Array<Flow>& flow, const Array<Cost>& potential);
  [[nodiscard]] double statistic(const char* name) const;
  [[nodiscard]] std::string text(const char* statistic) const;
  [[nodiscard]] const Array<Flow>& flow() const { return flow_; }

 private:
  void check(std::int32_t code) const;

  std::unique_ptr<pdnet_solver, decltype(&pdnet_destroy)> handle_{pdnet_create(), pdnet_destroy};
  Array<Flow> flow_;
};

// The peer gave no answer, which is no fault of pdnet.
struct PeerFailed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

#ifdef PDNET_HAS_LEMON
// In a child process, so that it can be stopped. Empty if it takes too long. Throws PeerFailed if
// it crashes.
std::optional<Timing> time_lemon(Lemon solver, const OwnedProblem& problem, unsigned most_seconds);
#endif

}  // namespace pdn::bench

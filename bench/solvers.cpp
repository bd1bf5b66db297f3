#include "solvers.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <stdexcept>

namespace pdn::bench {

Pdnet::Pdnet(const Settings& settings) {
  for (const auto& [name, value] : settings) {
    check(pdnet_setstrparm(handle_.get(), name.c_str(), value.c_str()));
  }
}

void Pdnet::check(std::int32_t code) const {
  if (code < 0) throw std::runtime_error(pdnet_message(handle_.get()));
}

Timing Pdnet::solve(const OwnedProblem& problem) {
  flow_.resize(problem.tail.size(), 0);
  const auto start = std::chrono::steady_clock::now();
  const std::int32_t code =
      pdnet(handle_.get(), count_of(problem.supply), count_of(flow_), problem.tail.data(),
            problem.head.data(), problem.supply.data(), problem.cost.data(), problem.lower.data(),
            problem.upper.data(), flow_.data());
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  check(code);
  return {seconds.count(), code == PDNET_OPTIMAL ? text("objective") : pdnet_statusname(code)};
}

OwnedProblem Pdnet::read(const std::string& path) {
  check(pdnet_readfile(handle_.get(), path.c_str()));
  const auto nodes = static_cast<Node>(statistic("file_nodes"));
  const auto arcs = static_cast<Arc>(statistic("file_arcs"));
  OwnedProblem problem{Array<Node>(arcs),
                       Array<Node>(arcs),
                       Array<Flow>(nodes),
                       Array<Cost>(arcs),
                       Array<Flow>(arcs),
                       Array<Flow>(arcs),
                       1};
  check(pdnet_getproblem(handle_.get(), nodes, arcs, problem.tail.data(), problem.head.data(),
                         problem.supply.data(), problem.cost.data(), problem.lower.data(),
                         problem.upper.data()));
  return problem;
}

void Pdnet::start_from(const Array<Flow>& flow, const Array<Cost>& potential) {
  check(pdnet_setstart(handle_.get(), count_of(potential), count_of(flow), flow.data(),
                       potential.data()));
}

double Pdnet::statistic(const char* name) const {
  double value = 0;
  check(pdnet_getdblinfo(handle_.get(), name, &value));
  return value;
}

std::string Pdnet::text(const char* statistic) const {
  std::array<char, PDNET_TEXT_SIZE> value{};
  check(pdnet_getstrinfo(handle_.get(), statistic, value.size(), value.data()));
  return value.data();
}

#ifdef PDNET_HAS_LEMON
std::optional<Timing> time_lemon(Lemon solver, const OwnedProblem& problem, unsigned most_seconds) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::runtime_error("no pipe to LEMON");
  PeerResult result{};
  const pid_t child = fork();
  if (child == 0) {
    [&]() noexcept {
      result = run_lemon(solver,
                         {count_of(problem.supply), count_of(problem.tail), problem.tail.data(),
                          problem.head.data(), problem.supply.data(), problem.cost.data(),
                          problem.lower.data(), problem.upper.data()},
                         most_seconds);
    }();
    _exit(write(ends[1], &result, sizeof result) < 0 ? 1 : 0);
  }
  close(ends[1]);
  const bool answered = read(ends[0], &result, sizeof result) == sizeof result;
  close(ends[0]);
  int status = 0;
  if (child > 0) waitpid(child, &status, 0);
  if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) return std::nullopt;
  if (!answered) throw PeerFailed("LEMON gave no answer");
  if (result.is_optimal) return Timing{result.seconds, to_text(result.cost)};
  return Timing{result.seconds, result.is_unbounded ? "unbounded" : "infeasible"};
}
#endif

}  // namespace pdn::bench

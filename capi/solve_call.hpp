#pragma once

#include <optional>

#include "handle.hpp"

namespace pdn {

// One solve on a handle, of any kind: it clears the results before, and records its own.
class SolveCall {
 public:
  // Runs `solve(call)` behind the barrier and records the code as the status.
  template <class Solve>
  static std::int32_t run(pdnet_solver* solver, Solve solve) {
    bool has_begun = false;
    const std::int32_t code = guard_change(solver, [&] {
      SolveCall call(*solver);
      has_begun = true;
      solve(call);
    });
    if (has_begun) record_status(*solver, code);
    return code;
  }

  SolveCall(const SolveCall&) = delete;
  SolveCall& operator=(const SolveCall&) = delete;
  ~SolveCall() { last_.seconds = monitor_.seconds(); }

  [[nodiscard]] Job job() { return {solver_.settings, monitor_, last_}; }
  // For the routes. The arrays must last until the call has finished.
  void name_arcs(const Topology& topology) { arcs_ = topology; }
  // For a kind of solve that has no means to share ties.
  void refuse_even_ties(const char* advice) const;
  // The caller's start, else the last optimum if it is wanted and can be carried over, else null.
  // It names the arcs too.
  [[nodiscard]] const DecimalSolution* guess(const Topology& topology);
  // Keeps the result in the handle. Any outcome but an optimum is then thrown as a Failure that
  // puts its proof in a sentence, with nodes and arcs counted from `base`. A matrix has `rows`.
  void finish(DecimalResult result, Node base, std::optional<Node> rows = std::nullopt);
  // Solves the problem that was read, and finishes.
  void solve_file();

 private:
  explicit SolveCall(pdnet_solver& solver);
  static void record_status(pdnet_solver& solver, std::int32_t code);

  pdnet_solver& solver_;
  LastSolve& last_;
  std::optional<DecimalSolution> start_;
  std::optional<Topology> arcs_;
  bool keeps_topology_ = false;
  Monitor monitor_;
};

}  // namespace pdn

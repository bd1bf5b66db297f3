#pragma once

#include <array>
#include <optional>
#include <span>
#include <string_view>

#include "io/problem_reader.hpp"
#include "pdnet/pdnet.h"
#include "postsolve/changed_network.hpp"
#include "postsolve/routes.hpp"
#include "scaling/result.hpp"
#include "support/floating_point.hpp"

namespace pdn {

// The numbers of an outcome. Each is there only after the outcome that it belongs to.
struct Findings {
  std::int64_t status = PDNET_NO_RESULT;
  std::optional<Decimal> objective;
  std::optional<Decimal> delivered;
  std::optional<Decimal> imbalance;
  std::optional<std::int64_t> cut_nodes;
  std::optional<Decimal> cut_supply;
  std::optional<Decimal> cut_capacity;
  std::optional<std::int64_t> cycle_arcs;
  std::optional<Decimal> cycle_cost;
  std::optional<std::int64_t> route_count;
  std::optional<std::int64_t> route_arcs;
};

// The last solve, or the one under way.
struct LastSolve : Statistics, Findings, Scale, RoundingErrors {
  Array<std::int32_t> certificate;  // the nodes of the cut or the arcs of the cycle, from 0
  std::optional<Array<Node>> plan;  // after a transport: the row and column of each pair, from 0
  std::optional<Routes> routes;
  bool was_of_file = false;
  bool was_of_batch = false;  // so the handle holds no optimum of it
  bool was_refined = false;
};

}  // namespace pdn

struct pdnet_solver {
  pdn::Settings settings;
  pdn::Callbacks callbacks;
  std::optional<pdn::ProblemFile> file;
  std::optional<pdn::LastSolve> last;
  // Of the last solve that found one. It is a result only if that is the last solve of all.
  pdn::DecimalSolution optimum;
  std::optional<pdn::KeptTopology> topology;  // of that optimum, if warm starts were on
  std::optional<pdn::DecimalSolution> start;  // the caller's, for the next solve
  bool is_busy = false;
  // In place, so that reporting an error needs no memory. It holds the longest path and a cause.
  mutable std::array<char, 5120> message{};

  void say(std::string_view text) const noexcept;
};

namespace pdn {

// Turns the exception being handled into a code and the handle's message.
std::int32_t report_exception(const pdnet_solver& solver);

// The exception barrier, for a call that only reads the handle.
template <class Call>
std::int32_t guard(const pdnet_solver* solver, Call call) {
  if (solver == nullptr) return PDNET_INVALID_ARGUMENT;
  const FloatingPointShield shield;
  try {
    call();
    return PDNET_OPTIMAL;
  } catch (...) {
    return report_exception(*solver);
  }
}

// The barrier for a call that changes the handle, which a callback must not do.
template <class Call>
std::int32_t guard_change(pdnet_solver* solver, Call call) {
  if (solver != nullptr && solver->is_busy) {
    solver->say("the handle is at work: a callback may only read from it");
    return PDNET_INVALID_ARGUMENT;
  }
  const std::int32_t code = guard(solver, [&] {
    solver->is_busy = true;
    call();
    solver->say("");
  });
  if (solver != nullptr) solver->is_busy = false;
  return code;
}

// Checks of arguments; each throws a Failure that names the argument.
void require(const void* pointer, const char* name);
void require_sizes(std::int64_t nn, std::int64_t na);
void require_length(const char* name, std::int64_t given, std::size_t length);
void copy_text(std::string_view from, std::int64_t size, char* text);

// An array of a length that is known to be valid.
template <class T>
std::span<T> required_array(T* values, std::int64_t length, const char* name) {
  if (length > 0) require(values, name);
  return {values, static_cast<std::size_t>(length)};
}
template <class T>
std::span<T> optional_array(T* values, std::int64_t length) {
  return {values, values == nullptr ? 0 : static_cast<std::size_t>(length)};
}

// These throw a Failure with kNoResult if the handle does not hold the thing.
const LastSolve& last_solve(const pdnet_solver& solver, Status outcome);
const ProblemFile& file_of(const pdnet_solver& solver);

}  // namespace pdn

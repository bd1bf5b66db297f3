#include "handle.hpp"

#include <algorithm>
#include <cstdio>
#include <new>
#include <stdexcept>

#ifdef __GLIBCXX__
#include <cxxabi.h>
#endif

#include "io/solution_writer.hpp"

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "pdnet needs IEEE arithmetic: compile it without -ffast-math or -ffinite-math-only"
#endif

void pdnet_solver::say(std::string_view text) const noexcept {
  const std::size_t length = std::min(text.size(), message.size() - 1);
  std::copy_n(text.begin(), length, message.begin());
  message[length] = '\0';
}

namespace pdn {
namespace {

void log_to_standard_error(const char* line) { std::fprintf(stderr, "%s\n", line); }

std::int32_t report(const pdnet_solver& solver, Status status, const char* message) {
  solver.say(message);
  return static_cast<std::int32_t>(status);
}

void require_size(const char* name, std::int64_t size, std::int64_t limit) {
  if (size >= 0 && size <= limit) return;
  const std::string start = name + (" is " + to_text(size));
  if (size < 0) throw Failure(Status::kInvalidArgument, start + ", and cannot be negative");
  throw Failure(Status::kOutOfRange, start + ", beyond the limit of " + to_text(limit));
}

}  // namespace

std::int32_t report_exception(const pdnet_solver& solver) {
  try {
    throw;
  } catch (const Failure& failure) {
    return report(solver, failure.status(), failure.what());
  } catch (const std::bad_alloc&) {
    return report(solver, Status::kOutOfMemory, "out of memory");
  } catch (const std::length_error&) {
    return report(solver, Status::kOutOfMemory, "out of memory");
  } catch (const std::exception& error) {
    return report(solver, Status::kInternalError, error.what());
#ifdef __GLIBCXX__
  } catch (const abi::__forced_unwind&) {
    // The thread is being ended. To stop that would abort the process.
    throw;
#endif
  } catch (...) {
    return report(solver, Status::kInternalError, "an exception of unknown type");
  }
}

void require(const void* pointer, const char* name) {
  if (pointer == nullptr) throw Failure(Status::kInvalidArgument, name + std::string(" is NULL"));
}

void require_sizes(std::int64_t nn, std::int64_t na) {
  require_size("the number of nodes", nn, kMaxNodes);
  require_size("the number of arcs", na, kMaxArcs);
}

void require_length(const char* name, std::int64_t given, std::size_t length) {
  if (given == static_cast<std::int64_t>(length)) return;
  throw Failure(Status::kInvalidArgument,
                name + (" is " + to_text(given)) + ", but must be " + to_text(length));
}

void copy_text(std::string_view from, std::int64_t size, char* text) {
  require(text, "the buffer");
  if (size <= static_cast<std::int64_t>(from.size())) {
    throw Failure(Status::kInvalidArgument, "the buffer has " + to_text(size) +
                                                " bytes, but the text needs " +
                                                to_text(from.size() + 1));
  }
  text[from.copy(text, from.size())] = '\0';
}

const LastSolve& last_solve(const pdnet_solver& solver, Status outcome) {
  if (!solver.last) throw Failure(Status::kNoResult, "nothing has been solved yet");
  const auto status = static_cast<Status>(solver.last->status);
  if (solver.last->was_of_batch) {
    throw Failure(Status::kNoResult, "the last solve was of a batch, which keeps no results");
  }
  if (status == outcome) return *solver.last;
  throw Failure(Status::kNoResult, std::string("the status of the last solve is ") +
                                       name_of(status) + ", not " + name_of(outcome));
}

const ProblemFile& file_of(const pdnet_solver& solver) {
  if (!solver.file) throw Failure(Status::kNoResult, "no problem has been read from a file");
  return *solver.file;
}

}  // namespace pdn

pdnet_solver* pdnet_create() {
  auto* solver = new (std::nothrow) pdnet_solver;
  if (solver != nullptr) solver->callbacks.log = pdn::log_to_standard_error;
  return solver;
}

void pdnet_destroy(pdnet_solver* solver) { delete solver; }

const char* pdnet_message(const pdnet_solver* solver) {
  return solver == nullptr ? "the handle is NULL" : solver->message.data();
}

const char* pdnet_version() { return PDNET_VERSION; }

const char* pdnet_statusname(int32_t code) { return pdn::name_of(static_cast<pdn::Status>(code)); }

int32_t pdnet_setlog(pdnet_solver* solver, pdnet_log_callback callback, void* user) {
  return pdn::guard_change(solver, [&] {
    solver->callbacks.log = pdn::log_to_standard_error;
    if (callback == nullptr) return;
    solver->callbacks.log = [callback, user](const char* line) {
      const pdn::FloatingPointShield shield;  // from whatever modes the callback sets
      callback(user, line);
    };
  });
}

int32_t pdnet_setprogress(pdnet_solver* solver, pdnet_progress_callback callback, void* user) {
  return pdn::guard_change(solver, [&] {
    solver->callbacks.progress = nullptr;
    if (callback == nullptr) return;
    solver->callbacks.progress = [callback, user](const pdn::Progress& progress) {
      const pdn::FloatingPointShield shield;
      return callback(user, progress.iterations, progress.seconds, progress.gap) != 0;
    };
  });
}

#include <algorithm>
#include <array>
#include <cmath>

#include "arrays.hpp"
#include "io/file_system.hpp"
#include "io/parallel_arcs.hpp"
#include "io/solution_check.hpp"
#include "io/system_failure.hpp"
#include "solve_call.hpp"

namespace pdn {
namespace {

static_assert(static_cast<std::int32_t>(kWrongSolution) == PDNET_WRONG_SOLUTION);

Monitor monitor_of(const pdnet_solver& solver, double time_limit) {
  return {solver.callbacks, time_limit, solver.settings.log_level};
}

// The barrier for a call that opens a file. It sets errno last, when nothing can change it again.
template <class Call>
std::int32_t guard_file(pdnet_solver* solver, Call call) {
  int error = 0;
  const std::int32_t code = guard_change(solver, [&] {
    try {
      call();
    } catch (const SystemFailure& failure) {
      error = failure.error();
      throw;
    }
  });
  if (code == PDNET_FILE_ERROR) publish_errno(error);
  return code;
}

template <class MakeInput>
std::int32_t read_into(pdnet_solver* solver, const char* argument, const char* name,
                       MakeInput input) {
  return guard_file(solver, [&] {
    solver->file.reset();
    solver->last.reset();
    require(argument, name);
    Monitor monitor = monitor_of(*solver, solver->settings.time_limit);
    solver->file = read_problem(input(), monitor);
  });
}

const LastSolve& file_solve(const pdnet_solver& solver) {
  if (solver.last && solver.last->was_of_file && solver.last->status >= 0) return *solver.last;
  throw Failure(Status::kNoResult, "the last solve was not of the file, or ended in an error");
}

FileOutcome outcome_of(const pdnet_solver& solver) {
  const LastSolve& last = file_solve(solver);
  return {static_cast<Status>(last.status),
          last.objective.value_or(Decimal{}),
          solver.optimum,
          static_cast<const RoundingErrors&>(last),
          last.was_refined,
          file_of(solver).has_real_flows(solver.settings),
          last.routes ? &*last.routes : nullptr};
}

// The first fault of the claim, or nothing.
std::optional<std::string> fault_of(const Claim& claim, const pdnet_solver& solver,
                                    Monitor& monitor) try {
  const ProblemFile& file = file_of(solver);
  const SupplyMode mode = file.mode_under(solver.settings);
  Statistics unused;
  const RoundingAllowance allowance =
      rounding_allowance(file, mode, {solver.settings, monitor, unused});
  check_solution(claim, file, mode, outcome_of(solver), allowance, monitor);
  return std::nullopt;
} catch (const Failure& failure) {
  if (failure.status() != kWrongSolution) throw;
  return failure.what();
}

// Not every solver lists parallel arcs in input order, so their cheapest order gets a try too.
void check_in_any_order(Claim& claim, const pdnet_solver& solver) {
  Monitor monitor = monitor_of(solver, INFINITY);
  std::optional<std::string> fault = fault_of(claim, solver, monitor);
  if (!fault) return;
  if (reorder_flows(file_of(solver), claim.flow, monitor)) {
    const std::optional<std::string> other = fault_of(claim, solver, monitor);
    if (!other) return;
    if (other != fault) *fault += "; with parallel arcs in another order, " + *other;
  }
  throw Failure(kWrongSolution, *fault);
}

void copy_nodes(const Array<Node>& nodes, std::int64_t base, Node* output) {
  if (output == nullptr) return;
  std::transform(nodes.begin(), nodes.end(), output,
                 [&](Node node) { return static_cast<Node>(node - 1 + base); });
}

template <class T>
struct ColumnCopy {
  const Column& column;
  T* output;
  const char* name;

  [[nodiscard]] std::span<T> array() const { return optional_array(output, column.size()); }
  Decimal operator()(int index) const { return column[index]; }
};

template <class T>
std::int32_t get_problem(const pdnet_solver* solver, std::int64_t nn, std::int64_t na, Node* strn,
                         Node* endn, T* b, T* c, T* l, T* u) {
  return guard(solver, [&] {
    const ProblemFile& file = file_of(*solver);
    require_length("nn", nn, file.supply.size());
    require_length("na", na, file.tail.size());
    const std::array<ColumnCopy<T>, 4> copies{
        {{file.supply, b, "b"}, {file.cost, c, "c"}, {file.lower, l, "l"}, {file.upper, u, "u"}}};
    for (const ColumnCopy<T>& copy : copies) require_fit(copy.array(), copy, copy.name);
    for (const ColumnCopy<T>& copy : copies) fill(copy.array(), copy);
    copy_nodes(file.tail, solver->settings.index_base, strn);
    copy_nodes(file.head, solver->settings.index_base, endn);
  });
}

template <class T>
std::int32_t get_quadratic(const pdnet_solver* solver, std::int64_t na, T* q) {
  return guard(solver, [&] {
    const ProblemFile& file = file_of(*solver);
    require_length("na", na, file.tail.size());
    const std::span array = required_array(q, na, "q");
    const auto value_at = [&](Arc arc) { return file.quadratic_of(arc); };
    require_fit(array, value_at, "q");
    fill(array, value_at);
  });
}

}  // namespace
}  // namespace pdn

int32_t pdnet_readfile(pdnet_solver* solver, const char* path) {
  return pdn::read_into(solver, path, "path", [&] { return pdn::Input{path}; });
}

int32_t pdnet_readtext(pdnet_solver* solver, const char* text) {
  return pdn::read_into(solver, text, "text", [&] { return pdn::Input{"<text>", text}; });
}

int32_t pdnet_getproblem(const pdnet_solver* solver, int64_t nn, int64_t na, int32_t* strn,
                         int32_t* endn, int64_t* b, int64_t* c, int64_t* l, int64_t* u) {
  return pdn::get_problem(solver, nn, na, strn, endn, b, c, l, u);
}

int32_t pdnet_getproblem_real(const pdnet_solver* solver, int64_t nn, int64_t na, int32_t* strn,
                              int32_t* endn, double* b, double* c, double* l, double* u) {
  return pdn::get_problem(solver, nn, na, strn, endn, b, c, l, u);
}

int32_t pdnet_getquadratic(const pdnet_solver* solver, int64_t na, int64_t* q) {
  return pdn::get_quadratic(solver, na, q);
}

int32_t pdnet_getquadratic_real(const pdnet_solver* solver, int64_t na, double* q) {
  return pdn::get_quadratic(solver, na, q);
}

int32_t pdnet_solvefile(pdnet_solver* solver) {
  return pdn::SolveCall::run(solver, [](pdn::SolveCall& call) { call.solve_file(); });
}

int32_t pdnet_writesolution(pdnet_solver* solver, const char* path, int32_t options) {
  return pdn::guard_file(solver, [&] {
    pdn::require(path, "path");
    if ((options & ~(PDNET_WRITE_DUALS | PDNET_WRITE_NONZERO)) != 0) {
      throw pdn::Failure(pdn::Status::kInvalidArgument, "unknown options " + pdn::to_text(options));
    }
    // An answer that was found in time is not thrown away for the time it takes to write.
    pdn::Monitor monitor = pdn::monitor_of(*solver, INFINITY);
    write_solution(path, pdn::file_of(*solver), pdn::outcome_of(*solver),
                   {(options & PDNET_WRITE_DUALS) != 0, (options & PDNET_WRITE_NONZERO) != 0},
                   monitor);
  });
}

int32_t pdnet_checksolution(pdnet_solver* solver, const char* path) {
  pdn::Claim claim;
  const int32_t read = pdn::guard_file(solver, [&] {
    pdn::require(path, "path");
    pdn::Monitor monitor = pdn::monitor_of(*solver, solver->settings.time_limit);
    claim = read_solution(path, pdn::file_of(*solver), monitor);
  });
  if (read != PDNET_OPTIMAL) return read;
  const int32_t solved = pdnet_solvefile(solver);
  if (solved < PDNET_OPTIMAL || solved > PDNET_UNBALANCED) return solved;
  return pdn::guard_change(solver, [&] { pdn::check_in_any_order(claim, *solver); });
}

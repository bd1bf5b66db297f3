#include <algorithm>
#include <utility>

#include "model/solve_batch.hpp"
#include "model/solve_transport.hpp"
#include "solve_call.hpp"

namespace pdn {
namespace {

constexpr std::int32_t kTypeBits = 3;
static_assert(PDNET_FLOAT64 == static_cast<int>(EntryType::kFloat64) &&
              PDNET_FLOAT32 == static_cast<int>(EntryType::kFloat32) &&
              PDNET_INT64 == static_cast<int>(EntryType::kInt64) &&
              PDNET_INT32 == static_cast<int>(EntryType::kInt32));
static_assert(PDNET_SQEUCLIDEAN == static_cast<int>(Metric::kSquaredEuclidean) &&
              PDNET_EUCLIDEAN == static_cast<int>(Metric::kEuclidean) &&
              PDNET_CITYBLOCK == static_cast<int>(Metric::kCityBlock));

void require_within(const char* name, std::int64_t value, std::int64_t most, Status beyond) {
  if (value >= 0 && value <= most) return;
  throw Failure(value < 0 ? Status::kInvalidArgument : beyond,
                name + (" is " + to_text(value)) + ", but must be from 0 to " + to_text(most));
}

// One more node may be needed, for what stays unmatched.
void require_sides(std::int64_t nr, std::int64_t nc) {
  require_within("the number of rows", nr, kMaxNodes - 1, Status::kOutOfRange);
  require_within("the number of columns", nc, kMaxNodes - 1 - nr, Status::kOutOfRange);
}

TransportProblem matrix_problem(const pdnet_solver& solver, std::int64_t nr, std::int64_t nc,
                                std::int32_t form, const void* cost, const std::int64_t* start,
                                const Node* index, const double* unmatched) {
  require_sides(nr, nc);
  require_within("form", form, kTypeBits | PDNET_BY_COLUMNS | PDNET_MAXIMIZE,
                 Status::kInvalidArgument);
  TransportProblem problem;
  problem.is_transposed = (form & PDNET_BY_COLUMNS) != 0;
  problem.unmatched = optional_array(unmatched, nr + nc);
  if (problem.is_transposed) std::swap(nr, nc);
  const auto base = static_cast<Node>(solver.settings.index_base);
  if (start == nullptr ? nr > 0 && nc > 0 : start[nr] != start[0]) {
    require(cost, "cost");
    if (start != nullptr) require(index, "index");
  }
  problem.costs = Matrix{static_cast<Node>(nr),
                         static_cast<Node>(nc),
                         static_cast<EntryType>(form & kTypeBits),
                         cost,
                         (form & PDNET_MAXIMIZE) != 0 ? -1 : 1,
                         start,
                         index,
                         base};
  return problem;
}

// Returns the row and the column of each pair.
const Array<Node>& solve_and_keep(const TransportProblem& problem, SolveCall& call,
                                  pdnet_solver& solver) {
  call.refuse_even_ties("give the pairs as the arcs of a network");
  TransportResult result = solve_transport(problem, call.job());
  Array<Node> pairs = std::move(result.pairs);
  const Node rows = std::visit(
      [&](const auto& costs) { return problem.is_transposed ? costs.columns : costs.rows; },
      problem.costs);
  call.finish(std::move(result), static_cast<Node>(solver.settings.index_base), rows);
  return solver.last->plan.emplace(std::move(pairs));
}

void transport(TransportProblem problem, std::span<const double> supply,
               std::span<const double> demand, std::int64_t* count, SolveCall& call,
               pdnet_solver& solver) {
  require(count, "count");
  problem.supply = supply;
  problem.demand = demand;
  *count = std::ssize(solve_and_keep(problem, call, solver)) / 2;
}

StridedMatrix strided_matrix(std::int64_t nr, std::int64_t nc, std::int32_t form, const void* cost,
                             const std::int64_t* stride) {
  require_sides(nr, nc);
  require_within("form", form, kTypeBits | PDNET_BY_COLUMNS | PDNET_MAXIMIZE,
                 Status::kInvalidArgument);
  if (nr > 0 && nc > 0) require(cost, "cost");
  const bool is_by_columns = (form & PDNET_BY_COLUMNS) != 0;
  return {static_cast<Node>(nr),
          static_cast<Node>(nc),
          static_cast<EntryType>(form & kTypeBits),
          cost,
          stride != nullptr ? stride[0] : (is_by_columns ? 1 : nc),
          stride != nullptr ? stride[1] : (is_by_columns ? nr : 1),
          (form & PDNET_MAXIMIZE) != 0 ? -1 : 1};
}

// Puts the number of the matrix before any message that is about it.
template <class Step>
void at_matrix(std::int64_t number, const Step& step) {
  try {
    step();
  } catch (const Failure& failure) {
    if (failure.is_callers_wish()) throw;
    throw Failure(failure.status(), "matrix " + to_text(number) + ": " + failure.what());
  }
}

}  // namespace
}  // namespace pdn

int32_t pdnet_assign(pdnet_solver* solver, int64_t nr, int64_t nc, int32_t form, const void* cost,
                     const int64_t* start, const int32_t* index, const double* unmatched,
                     int32_t* match) {
  return pdn::SolveCall::run(solver, [&](pdn::SolveCall& call) {
    auto problem = pdn::matrix_problem(*solver, nr, nc, form, cost, start, index, unmatched);
    problem.is_assignment = true;
    const std::span columns = pdn::required_array(match, nr, "match");
    const pdn::Array<pdn::Node>& pairs = pdn::solve_and_keep(problem, call, *solver);
    const auto base = static_cast<int32_t>(solver->settings.index_base);
    std::fill(columns.begin(), columns.end(), base - 1);
    for (std::size_t i = 0; i < pairs.size(); i += 2) columns[pairs[i]] = pairs[i + 1] + base;
  });
}

int32_t pdnet_assign_batch(pdnet_solver* solver, int64_t count, const int64_t* nr,
                           const int64_t* nc, const int32_t* form, const void* const* cost,
                           const int64_t* stride, const double* unmatched, int64_t* pairs,
                           int32_t* rows, int32_t* columns) {
  using namespace pdn;
  return SolveCall::run(solver, [&](SolveCall& call) {
    call.refuse_even_ties("give the pairs as the arcs of a network");
    require_within("count", count, kMaxArcs, Status::kOutOfRange);
    required_array(nr, count, "nr");
    required_array(nc, count, "nc");
    required_array(form, count, "form");
    required_array(cost, count, "cost");
    const std::span sizes = required_array(pairs, count, "pairs");
    const Job job = call.job();
    const auto base = static_cast<Node>(job.settings.index_base);
    Array<StridedMatrix> matrices;
    matrices.reserve(count);
    for (int64_t k = 0; k < count; ++k) {
      at_matrix(k + base, [&] {
        matrices.push_back(strided_matrix(nr[k], nc[k], form[k], cost[k],
                                          stride != nullptr ? stride + 2 * k : nullptr));
      });
    }
    AssignmentBatch batch(matrices, optional_array(unmatched, count), job.settings);
    const std::span all_rows = required_array(rows, batch.most_pairs(), "rows");
    const std::span all_columns = required_array(columns, batch.most_pairs(), "columns");
    batch.solve_small_ones(job.monitor, job.statistics);
    for (int64_t k = 0; k < count; ++k) {
      if (batch.is_solved(k)) continue;
      at_matrix(k + base, [&] {
        TransportResult result = batch.solve(k, job);
        if (!batch.is_solved(k)) call.finish(std::move(result), base, matrices[k].rows);
      });
    }
    solver->last->was_of_batch = true;
    batch.write(sizes, all_rows, all_columns);
  });
}

int32_t pdnet_transport(pdnet_solver* solver, int64_t nr, int64_t nc, int32_t form,
                        const void* cost, const int64_t* start, const int32_t* index,
                        const double* unmatched, const double* supply, const double* demand,
                        int64_t* count) {
  return pdn::SolveCall::run(solver, [&](pdn::SolveCall& call) {
    const auto problem = pdn::matrix_problem(*solver, nr, nc, form, cost, start, index, unmatched);
    const std::span supplies = pdn::required_array(supply, nr, "supply");
    pdn::transport(problem, supplies, pdn::required_array(demand, nc, "demand"), count, call,
                   *solver);
  });
}

int32_t pdnet_transport_points(pdnet_solver* solver, int64_t nr, int64_t nc, int64_t nd,
                               int32_t metric, const double* x, const double* y,
                               const double* unmatched, const double* supply, const double* demand,
                               int64_t* count) {
  return pdn::SolveCall::run(solver, [&](pdn::SolveCall& call) {
    pdn::require_sides(nr, nc);
    pdn::require_within("the number of dimensions", nd, pdn::kMaxNodes, pdn::Status::kOutOfRange);
    pdn::require_within("metric", metric, PDNET_CITYBLOCK, pdn::Status::kInvalidArgument);
    pdn::TransportProblem problem;
    problem.costs = pdn::Clouds{static_cast<pdn::Node>(nr),
                                static_cast<pdn::Node>(nc),
                                static_cast<int>(nd),
                                static_cast<pdn::Metric>(metric),
                                pdn::required_array(x, nr * nd, "x").data(),
                                pdn::required_array(y, nc * nd, "y").data()};
    problem.unmatched = pdn::optional_array(unmatched, nr + nc);
    const std::span supplies = pdn::required_array(supply, nr, "supply");
    pdn::transport(problem, supplies, pdn::required_array(demand, nc, "demand"), count, call,
                   *solver);
  });
}

int32_t pdnet_getplan(const pdnet_solver* solver, int64_t count, int32_t* rows, int32_t* columns) {
  return pdn::guard(solver, [&] {
    const auto& plan = last_solve(*solver, pdn::Status::kOptimal).plan;
    if (!plan) {
      throw pdn::Failure(pdn::Status::kNoResult, "the last solve was not of a matrix or of points");
    }
    pdn::require_length("count", count, plan->size() / 2);
    const std::span row = pdn::required_array(rows, count, "rows");
    const std::span column = pdn::required_array(columns, count, "columns");
    const auto base = static_cast<int32_t>(solver->settings.index_base);
    for (std::size_t i = 0; i < row.size(); ++i) {
      row[i] = (*plan)[2 * i] + base;
      column[i] = (*plan)[2 * i + 1] + base;
    }
  });
}

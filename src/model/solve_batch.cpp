#include "model/solve_batch.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>

#include "model/solve_transport.hpp"
#include "support/thread_count.hpp"

namespace pdn {
namespace {

// A larger matrix can use several threads, and would keep a time limit waiting.
constexpr std::int64_t kMostSharedEntries = 300'000;
// In entries: the fixed cost of a matrix, a share that repays starting a thread, and one that
// repays claiming it.
constexpr std::int64_t kWorkPerMatrix = 100;
constexpr double kLeastWorkPerThread = 40'000;
constexpr std::int64_t kWorkPerClaim = 2000;
// An entry is scanned about this often.
constexpr int kTicksPerEntry = 8;

std::int64_t size_of(const StridedMatrix& matrix) {
  return std::int64_t{matrix.rows} * matrix.columns;
}

// The general solve reads rows or columns that follow each other. Any other matrix is copied.
TransportProblem problem_of(const StridedMatrix& matrix, Array<std::int64_t>& copy) {
  const bool is_by_rows = matrix.column_step == 1 && matrix.row_step == matrix.columns;
  const bool is_by_columns = matrix.row_step == 1 && matrix.column_step == matrix.rows;
  TransportProblem problem;
  problem.is_assignment = true;
  problem.is_transposed = is_by_columns && !is_by_rows;
  Matrix view{matrix.rows, matrix.columns, matrix.type, matrix.entries, matrix.sign};
  if (problem.is_transposed) std::swap(view.rows, view.columns);
  if (!is_by_rows && !is_by_columns) {
    const int bytes = matrix.entry_bytes();
    copy.resize((size_of(matrix) * bytes + 7) / 8);
    view.entries = copy.data();
    char* to = reinterpret_cast<char*>(copy.data());
    for (Node row = 0; row < matrix.rows; ++row) {
      for (Node column = 0; column < matrix.columns; ++column, to += bytes) {
        std::memcpy(to, matrix.address(row, column), bytes);
      }
    }
  }
  problem.costs = view;
  return problem;
}

}  // namespace

AssignmentBatch::AssignmentBatch(std::span<const StridedMatrix> matrices,
                                 std::span<const double> unmatched, const Settings& settings)
    : matrices_(matrices), unmatched_(unmatched), settings_(settings), slots_(matrices.size()) {
  std::int64_t first = 0;
  for (std::size_t index = 0; index < matrices.size(); ++index) {
    slots_[index] = {first, -1};
    first += std::min(matrices[index].rows, matrices[index].columns);
  }
  found_.resize(2 * first);
}

void AssignmentBatch::solve_small_ones(Monitor& monitor, Statistics& statistics) {
  const auto work_of = [](const StridedMatrix& matrix) {
    return size_of(matrix) <= kMostSharedEntries ? kWorkPerMatrix + size_of(matrix) : 0;
  };
  const std::int64_t count = std::ssize(matrices_);
  std::int64_t work = 1;
  for (const StridedMatrix& matrix : matrices_) work += work_of(matrix);
  const double useful =
      std::min(static_cast<double>(work) / kLeastWorkPerThread, static_cast<double>(count));
  Team team(threads_for(useful, settings_.threads));
  statistics.threads = team.parts();
  const std::int64_t claimed = 1 + kWorkPerClaim * count / work;
  std::atomic<std::int64_t> next{0};
  team.run([&](int part) {
    SmallAssignment small(chosen_isa(settings_.simd));
    try {
      for (std::int64_t first = 0; (first = next.fetch_add(claimed)) < count;) {
        for (std::int64_t index = first; index < std::min(first + claimed, count); ++index) {
          if (work_of(matrices_[index]) == 0) continue;
          if (part == 0) monitor.tick(kTicksPerEntry * work_of(matrices_[index]));
          solve_alone(index, small);
          if (!is_solved(index)) next = count;
        }
      }
    } catch (...) {
      next = count;
      throw;
    }
  });
}

// On any thread, so it has neither callbacks nor a team.
void AssignmentBatch::solve_alone(std::size_t index, SmallAssignment& small) {
  const StridedMatrix& matrix = matrices_[index];
  const bool matches_most = settings_.supply_mode == SupplyMode::kDeliverMost && unmatched_.empty();
  if ((settings_.supply_mode == SupplyMode::kExact || matches_most) &&
      settings_.algorithm == Algorithm::kAuto && SmallAssignment::suits(matrix)) {
    std::optional<double> price;
    if (!unmatched_.empty()) price = matrix.sign * unmatched_[index];
    if (small.solve(matrix, price, matches_most)) {
      slots_[index].pairs = small.write_pairs(rows_of(index), columns_of(index),
                                              static_cast<Node>(settings_.index_base));
      return;
    }
  }
  Settings alone = settings_;
  alone.threads = 1;
  Monitor unwatched;
  Statistics unused;
  try {
    solve(index, {alone, unwatched, unused});
  } catch (const Failure&) {
    // The caller meets it again, in its turn.
  }
}

TransportResult AssignmentBatch::solve(std::size_t index, const Job& job) {
  const StridedMatrix& matrix = matrices_[index];
  Array<std::int64_t> copy;
  TransportProblem problem = problem_of(matrix, copy);
  Array<double> prices;
  if (!unmatched_.empty()) prices.assign(matrix.rows + matrix.columns, unmatched_[index]);
  problem.unmatched = prices;
  TransportResult result = solve_transport(problem, job);
  if (result.status != Status::kOptimal) return result;
  const auto base = static_cast<Node>(settings_.index_base);
  slots_[index].pairs = count_of(result.pairs) / 2;
  for (int pair = 0; pair < slots_[index].pairs; ++pair) {
    rows_of(index)[pair] = result.pairs[2 * pair] + base;
    columns_of(index)[pair] = result.pairs[2 * pair + 1] + base;
  }
  return result;
}

void AssignmentBatch::write(std::span<std::int64_t> pairs, std::span<Node> rows,
                            std::span<Node> columns) const {
  std::int64_t written = 0;
  for (std::size_t index = 0; index < slots_.size(); ++index) {
    const auto [first, count] = slots_[index];
    std::copy_n(found_.begin() + first, count, rows.begin() + written);
    std::copy_n(found_.begin() + most_pairs() + first, count, columns.begin() + written);
    written += pairs[index] = count;
  }
}

}  // namespace pdn

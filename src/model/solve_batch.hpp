#pragma once

// Many assignments in one call. The small ones are shared out among the threads, one matrix each at
// a time. What that leaves, the caller solves in order with all threads: the large matrices, and
// any that has failed, so that the first fault is the one reported.

#include <vector>

#include "methods/assignment/small_assignment.hpp"
#include "model/transport_problem.hpp"

namespace pdn {

class AssignmentBatch {
 public:
  // `unmatched` is empty, or has a price for each matrix. Pairs count from the parameter
  // index_base.
  AssignmentBatch(std::span<const StridedMatrix> matrices, std::span<const double> unmatched,
                  const Settings& settings);

  void solve_small_ones(Monitor& monitor, Statistics& statistics);
  [[nodiscard]] bool is_solved(std::size_t index) const { return slots_[index].pairs >= 0; }
  // Keeps the pairs, if the result is an optimum.
  TransportResult solve(std::size_t index, const Job& job);

  // Once all are solved: the number of pairs of each, and the pairs of one after another.
  void write(std::span<std::int64_t> pairs, std::span<Node> rows, std::span<Node> columns) const;
  // The most that there can be.
  [[nodiscard]] std::int64_t most_pairs() const { return std::ssize(found_) / 2; }

 private:
  struct Slot {
    std::int64_t first;  // in both halves of found_
    int pairs;           // negative until it is solved
  };

  Node* rows_of(std::size_t index) { return found_.data() + slots_[index].first; }
  Node* columns_of(std::size_t index) { return rows_of(index) + most_pairs(); }
  void solve_alone(std::size_t index, SmallAssignment& small);

  std::span<const StridedMatrix> matrices_;
  std::span<const double> unmatched_;
  const Settings& settings_;
  Array<Slot> slots_;
  Array<Node> found_;  // the rows, and then the columns
};

}  // namespace pdn

#pragma once

// An assignment so small that setting up rounds and decimals would take longer than the search.
//
// The costs are rounded to 47 bits of the largest, and dense_search.hpp solves that. The final
// check then prices every pair in integers, and meets those that are within all rounding of tight.
// The matching stands if they close no alternating cycle, for it is then the only optimum of the
// costs as given. It stands too if every such cycle is an exact tie. Otherwise the rounding may
// have decided, and the matrix is left to the general solve, as is any that is invalid or
// infeasible.
//
// One object serves many matrices in turn, without allocating anew.

#include <bitset>
#include <span>

#include "methods/assignment/dense_search.hpp"

namespace pdn {

// A view of a dense matrix, whose rows and columns lie so many entries apart.
struct StridedMatrix {
  Node rows = 0;
  Node columns = 0;
  EntryType type = EntryType::kFloat64;
  const void* entries = nullptr;
  std::int64_t row_step = 0;
  std::int64_t column_step = 0;
  int sign = 1;  // a cost is the entry times this

  [[nodiscard]] int entry_bytes() const {
    return type == EntryType::kFloat64 || type == EntryType::kInt64 ? 8 : 4;
  }
  [[nodiscard]] const char* address(Node row, Node column) const {
    return static_cast<const char*>(entries) +
           (row * row_step + column * column_step) * entry_bytes();
  }
};

class SmallAssignment {
 public:
  explicit SmallAssignment(Isa isa) : kernels_(row_kernels_for(isa)), search_(isa) {}

  [[nodiscard]] static bool suits(const StridedMatrix& matrix);

  // With a price, that is the cost of each row or column that stays unmatched. Without one, the
  // smaller side is matched or, if `matches_most`, as much of it as can be. False if the matrix is
  // left to the general solve.
  bool solve(const StridedMatrix& matrix, std::optional<double> price, bool matches_most);
  // By row, and counted from `base`. Returns how many there are.
  int write_pairs(Node* rows, Node* columns, Node base) const;

  // For the search.
  [[nodiscard]] Costs::Line line(Node node) const { return {lines_ + node * line_step_, factor_}; }
  [[nodiscard]] double ceiling(Node /*node*/) const { return ceiling_; }

 private:
  // Of the near side. A set of those and the hub fits two words.
  static constexpr int kMostNear = 127;
  using Vertices = std::bitset<kMostNear + 1>;

  // An arc of the residual network with a reduced cost near zero. Its ends are near nodes, each
  // standing for its mate too, or the hub, which stands for all that is unmatched on the far side.
  struct NearTight {
    Node from;
    Node to;
    bool is_exact_tie;
  };

  void read_lines(const StridedMatrix& matrix);
  bool choose_scale(const StridedMatrix& matrix, std::optional<double> price, bool matches_most);
  bool list_near_tight();
  [[nodiscard]] bool has_only_exact_ties();
  void prefer_diagonal();

  [[nodiscard]] double entry(Node near, Node far) const {
    return lines_[near * line_step_ + far - near_];
  }
  [[nodiscard]] double units_of(double entry) const {
    return entry * factor_ + kRounder - kRounder;
  }
  [[nodiscard]] bool is_exact(double entry) const {
    return are_entries_exact_ && units_of(entry) * unit_ == entry;
  }

  RowKernels kernels_;
  DenseSearch search_;
  Node near_ = 0;  // the nodes of each side; the near ones come first
  Node far_ = 0;
  bool are_rows_near_ = true;
  const double* lines_ = nullptr;
  std::int64_t line_step_ = 0;
  double factor_ = 1;  // a power of two, with the sign
  double unit_ = 1;
  double ceiling_ = 0;
  bool is_ceiling_exact_ = true;
  bool are_entries_exact_ = true;  // as doubles
  bool may_far_stay_single_ = false;
  Array<double> copy_;
  Array<Node> listed_;
  Array<NearTight> near_tight_;
  Array<Vertices> successors_;
};

}  // namespace pdn

#include "methods/assignment/small_assignment.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

namespace pdn {
namespace {

// The copy of a matrix stays within the second-level cache.
constexpr std::int64_t kMostSmallEntries = 1 << 16;
constexpr int kEntriesPerBlock = 2048;
// Duals span a few times the largest cost, and must stay within kMostUnits.
constexpr int kCostBits = 47;
// Beyond this, the factor or its inverse would not be a normal double.
constexpr int kMostExponent = 900;

}  // namespace

bool SmallAssignment::suits(const StridedMatrix& matrix) {
  const Node near = std::min(matrix.rows, matrix.columns);
  return near > 0 && near <= kMostNear &&
         std::int64_t{matrix.rows} * matrix.columns <= kMostSmallEntries;
}

bool SmallAssignment::solve(const StridedMatrix& matrix, std::optional<double> price,
                            bool matches_most) {
  read_lines(matrix);
  search_.reset({0, near_}, {near_, near_ + far_});
  if (!choose_scale(matrix, price, matches_most)) return false;
  may_far_stay_single_ = far_ > near_ || std::isfinite(ceiling_);
  if (!may_far_stay_single_ && !search_.start_at_least_costs(*this)) return false;
  for (Node root = 0; root < near_; ++root) {
    if (search_.mate[root] == kNone && !search_.search_from(*this, root)) return false;
  }
  if (!list_near_tight() || !has_only_exact_ties()) return false;
  if (!price) prefer_diagonal();
  return true;
}

int SmallAssignment::write_pairs(Node* rows, Node* columns, Node base) const {
  const Node first_row = are_rows_near_ ? 0 : near_;
  const Node first_column = are_rows_near_ ? near_ : 0;
  int pairs = 0;
  for (Node row = 0; row < (are_rows_near_ ? near_ : far_); ++row) {
    const Node mate = search_.mate[first_row + row];
    if (mate == kNone) continue;
    rows[pairs] = row + base;
    columns[pairs++] = mate - first_column + base;
  }
  return pairs;
}

void SmallAssignment::read_lines(const StridedMatrix& matrix) {
  are_rows_near_ = matrix.rows <= matrix.columns;
  near_ = std::min(matrix.rows, matrix.columns);
  far_ = std::max(matrix.rows, matrix.columns);
  const std::int64_t step = are_rows_near_ ? matrix.column_step : matrix.row_step;
  if (matrix.type == EntryType::kFloat64 && step == 1) {
    lines_ = static_cast<const double*>(matrix.entries);
    line_step_ = are_rows_near_ ? matrix.row_step : matrix.column_step;
    return;
  }
  copy_.resize(std::size_t{1} * near_ * far_);
  lines_ = copy_.data();
  line_step_ = far_;
  // In blocks, so that a transposed matrix comes from memory in order, and only once.
  const Node block = step == 1 ? far_ : std::max(kEntriesPerBlock / near_, kRowLanes);
  for (Node first = 0; first < far_; first += block) {
    for (Node node = 0; node < near_; ++node) {
      const char* from = are_rows_near_ ? matrix.address(node, first) : matrix.address(first, node);
      kernels_.convert(matrix.type, from, nullptr, step, std::min(block, far_ - first),
                       copy_.data() + node * line_step_ + first);
    }
  }
}

// False if a cost is NaN or -infinity. The far nodes stay single for nothing, and the near ones pay
// both prices, which changes the objective by a constant.
bool SmallAssignment::choose_scale(const StridedMatrix& matrix, std::optional<double> price,
                                   bool matches_most) {
  listed_.resize(far_);
  double largest = 0;
  for (Node node = 0; node < near_; ++node) {
    const RowView view{line(node).entries,
                       search_.dual.data() + near_,
                       1.0 * matrix.sign,
                       -DBL_MAX / 2,
                       far_,
                       node};
    if (kernels_.screen(view, 0, listed_.data(), largest) > 0) return false;
  }
  are_entries_exact_ = matrix.type != EntryType::kInt64 || largest < 0x1p53;
  if (price && !(std::abs(*price) < DBL_MAX / 2)) return false;
  if (price) largest = std::max(largest, 2 * std::abs(*price));
  // One more pair must be worth more than any change of the others.
  if (matches_most) largest *= near_;
  const int exponent = largest > 0 ? std::ilogb(largest) : 0;
  if (std::abs(exponent) > kMostExponent) return false;
  factor_ = std::ldexp(matrix.sign, kCostBits - 1 - exponent);
  unit_ = 1 / factor_;
  ceiling_ = matches_most ? std::ldexp(2, kCostBits) : HUGE_VAL;
  if (price) ceiling_ = units_of(2 * matrix.sign * *price);
  is_ceiling_exact_ = !price || ceiling_ * std::abs(unit_) == 2 * *price;
  return true;
}

// The final check. All numbers are whole and within 2^52, so their sums in doubles are exact.
bool SmallAssignment::list_near_tight() {
  const Array<double>& dual = search_.dual;
  const Array<Node>& mate = search_.mate;
  const Node hub = near_;
  // A cycle has two terms for each vertex, and each is right to little more than half a unit.
  const double reach = 2.0 * (near_ + 1);
  near_tight_.clear();
  double unused = 0;
  int unpaired_far = far_;
  for (Node node = 0; node < near_; ++node) {
    const Node own = mate[node];
    const double to_ceiling = ceiling_ - dual[node];
    if (own == kNone ? to_ceiling != 0 : to_ceiling < 0 || mate[own] != node) return false;
    const bool is_own_exact = own == kNone ? is_ceiling_exact_ : is_exact(entry(node, own));
    const auto note = [&](Node from, Node to, double reduced, bool is_other_exact) {
      if (reduced <= reach)
        near_tight_.push_back({from, to, reduced == 0 && is_own_exact && is_other_exact});
    };
    if (own == kNone) {
      note(hub, node, 0, true);
    } else {
      --unpaired_far;
      if (units_of(entry(node, own)) != dual[node] + dual[own]) return false;
      if (may_far_stay_single_ && dual[own] > 0) return false;
      if (may_far_stay_single_) note(hub, node, -dual[own], true);
      note(node, hub, to_ceiling, is_ceiling_exact_);
    }
    const RowView view{
        line(node).entries, dual.data() + near_, factor_, dual[node] + reach + 1, far_, node};
    const int count = kernels_.screen(view, near_, listed_.data(), unused);
    for (const Node other : std::span(listed_).first(count)) {
      const double reduced = units_of(entry(node, other)) - dual[node] - dual[other];
      if (!(reduced >= 0)) return false;
      if (other != own)
        note(node, mate[other] == kNone ? hub : mate[other], reduced, is_exact(entry(node, other)));
    }
  }
  for (Node node = near_; node < near_ + far_; ++node) {
    unpaired_far -= static_cast<int>(mate[node] == kNone && dual[node] == 0);
  }
  return unpaired_far == 0;
}

bool SmallAssignment::has_only_exact_ties() {
  if (std::ranges::all_of(near_tight_, &NearTight::is_exact_tie)) return true;
  successors_.assign(near_ + 1, Vertices());
  Vertices left;
  for (const NearTight& arc : near_tight_) {
    successors_[arc.from][arc.to] = true;
    left[arc.from] = true;
  }
  // A vertex without a successor is on no cycle. As a rule, none is left.
  for (Vertices before; left != before;) {
    before = left;
    for (Node vertex = 0; vertex <= near_; ++vertex) {
      if (left[vertex] && (successors_[vertex] & left).none()) left[vertex] = false;
    }
  }
  if (left.none()) return true;
  // The transitive closure, by Warshall's algorithm.
  for (Node via = 0; via <= near_; ++via) {
    for (Node vertex = 0; left[via] && vertex <= near_; ++vertex) {
      if (successors_[vertex][via]) successors_[vertex] |= successors_[via];
    }
  }
  return std::ranges::all_of(near_tight_, [&](const NearTight& arc) {
    return arc.is_exact_tie || !successors_[arc.to][arc.from];
  });
}

// If the diagonal costs just the same, pair by pair, it is the answer that people expect.
void SmallAssignment::prefer_diagonal() {
  Array<Node>& mate = search_.mate;
  for (Node node = 0; node < near_; ++node) {
    if (!are_entries_exact_ || mate[node] == kNone ||
        entry(node, mate[node]) != entry(node, near_ + node))
      return;
  }
  std::fill(mate.begin(), mate.end(), kNone);
  for (Node node = 0; node < near_; ++node) mate[mate[node] = near_ + node] = node;
}

}  // namespace pdn

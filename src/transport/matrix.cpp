#include "transport/matrix.hpp"

#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "support/random.hpp"
#include "transport/dense_costs.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {
namespace {

template <class T>
T entry_as(const Matrix& matrix, std::int64_t place) {
  return static_cast<const T*>(matrix.entries)[place];
}

double cost_at(const Matrix& matrix, std::int64_t place) {
  const double sign = matrix.sign;
  if (matrix.type == EntryType::kFloat64) return sign * entry_as<double>(matrix, place);
  if (matrix.type == EntryType::kFloat32) return sign * entry_as<float>(matrix, place);
  if (matrix.type == EntryType::kInt32) return sign * entry_as<std::int32_t>(matrix, place);
  const auto entry = entry_as<std::int64_t>(matrix, place);
  const bool is_infinite = entry == INT64_MAX || entry <= -INT64_MAX;
  return sign * static_cast<double>(entry) * (is_infinite ? HUGE_VAL : 1);
}

std::optional<Int128> whole_cost_at(const Matrix& matrix, std::int64_t place) {
  if (matrix.type != EntryType::kInt64) return std::nullopt;
  return Int128{matrix.sign} * entry_as<std::int64_t>(matrix, place);
}

class DenseMatrix final : public DenseCosts {
 public:
  // `chosen` has the rows and then the columns of a sample, or is empty for the whole matrix.
  DenseMatrix(const Matrix& matrix, Node rows, Node columns, Array<Node> chosen,
              const Context& context)
      : DenseCosts(rows, columns, matrix.sign, 1, context),
        matrix_(matrix),
        chosen_(std::move(chosen)) {}

  [[nodiscard]] double cost(Node row, Node column) const override {
    return cost_at(matrix_, place_of(row, column));
  }
  [[nodiscard]] std::optional<Int128> whole_cost(Node row, Node column) const override {
    return whole_cost_at(matrix_, place_of(row, column));
  }

  [[nodiscard]] bool has_lines() const override { return chosen_.empty(); }
  Line line(Node node, double* buffer) const override {
    const double factor = matrix_.sign;
    if (node < rows()) return {read_row(node, buffer), factor};
    kernels_.convert(matrix_.type, address_of(node - rows()), nullptr, columns(), rows(), buffer);
    return {buffer, factor};
  }

  [[nodiscard]] std::unique_ptr<Costs> sample(std::span<const Node> nodes,
                                              Node rows) const override {
    Array<Node> chosen(nodes.size());
    std::transform(nodes.begin(), nodes.end(), chosen.begin(),
                   [&](Node node) { return number_of(node); });
    return std::make_unique<DenseMatrix>(matrix_, rows, count_of(nodes) - rows, std::move(chosen),
                                         context_);
  }

 private:
  [[nodiscard]] Node number_of(Node node) const {
    if (!chosen_.empty()) return chosen_[node];
    return node < rows() ? node : node - rows();
  }
  [[nodiscard]] std::int64_t start_of(Node row) const {
    return std::int64_t{number_of(row)} * matrix_.columns;
  }
  [[nodiscard]] std::int64_t place_of(Node row, Node column) const {
    return start_of(row) + number_of(column);
  }

  [[nodiscard]] const void* address_of(std::int64_t place) const {
    const bool is_long = matrix_.type == EntryType::kFloat64 || matrix_.type == EntryType::kInt64;
    return static_cast<const char*>(matrix_.entries) + place * (is_long ? 8 : 4);
  }
  [[nodiscard]] bool is_read_in_place() const {
    return matrix_.type == EntryType::kFloat64 && chosen_.empty();
  }

  const double* read_row(Node row, double* buffer) const {
    const void* entries = address_of(start_of(row));
    if (is_read_in_place()) return static_cast<const double*>(entries);
    const Node* index = chosen_.empty() ? nullptr : chosen_.data() + rows();
    kernels_.convert(matrix_.type, entries, index, 1, columns(), buffer);
    return buffer;
  }

  Tile read(std::span<const Node> wanted, Array<double>& buffer) const override {
    const std::size_t length = is_read_in_place() ? 0 : columns();
    buffer.resize(kTileRows * length);
    Tile tile{};
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      tile[i] = read_row(wanted[i], buffer.data() + i * length);
    }
    return tile;
  }

  Matrix matrix_;
  Array<Node> chosen_;
};

// Spreads the slots among pairs that tie. Infinity takes no slot, as NaN or as itself.
double with_random_last_bits(double value, Random& random) {
  constexpr std::uint64_t kMask = 0xffff;
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(value) ^ (random.next() & kMask));
}

class SparseMatrix final : public Costs {
 public:
  SparseMatrix(const Matrix& matrix, const Context& context)
      : Costs(matrix.rows, matrix.columns, context), matrix_(matrix), last_found_(matrix.rows, 0) {}

  [[nodiscard]] double cost(Node row, Node column) const override {
    const std::int64_t place = place_of(row, column);
    return place == kNone ? HUGE_VAL : cost_at(matrix_, place);
  }
  [[nodiscard]] std::optional<Int128> whole_cost(Node row, Node column) const override {
    return whole_cost_at(matrix_, place_of(row, column));
  }

  void find_candidates(std::span<const double> dual, double cutoff,
                       CandidateLists& lists) const override {
    std::fill(lists.slots.begin(), lists.slots.end(), CandidateLists::Slot{cutoff, kNone});
    Random random(0);
    for (Node row = 0; row < rows(); ++row) {
      price_row(row, dual, [&](Node column, double /*cost*/, double reduced_cost) {
        const double key = with_random_last_bits(reduced_cost, random);
        insert_sorted(lists.of(row), {key, column});
        insert_sorted(lists.of(column), {key, row});
      });
    }
  }

  double screen(std::span<const double> dual, const Visit& visit) const override {
    Array<Node> list;
    double largest = 0;
    for (Node row = 0; row < rows(); ++row) {
      list.clear();
      price_row(row, dual, [&](Node column, double cost, double reduced_cost) {
        if (!(reduced_cost > 0)) list.push_back(column);
        if (std::isfinite(cost)) largest = std::max(largest, std::abs(cost));
      });
      if (!visit(0, row, list)) break;
    }
    return largest;
  }

  [[nodiscard]] std::optional<std::int64_t> sparse_entries() const override {
    return start_of(rows()) - start_of(0);
  }
  [[nodiscard]] double any_cost(Random& random) const override {
    return cost_at(matrix_, random.between(start_of(0), start_of(rows()) - 1));
  }

  [[nodiscard]] SparseLines sparse_lines(bool of_rows, const FixedPoint& scale) const override {
    SparseLines lines{Array<std::int64_t>((of_rows ? rows() : columns()) + 2, 0), {}, {}};
    for (Node row = 0; row < rows(); ++row) {
      if (of_rows) {
        lines.first[row + 2] = start_of(row + 1) - start_of(row);
      } else {
        for_each_entry(row, [&](Node column, double /*cost*/) { ++lines.first[column + 2]; });
      }
    }
    std::partial_sum(lines.first.begin(), lines.first.end(), lines.first.begin());
    lines.partner.resize(lines.first.back());
    lines.cost.resize(lines.first.back());
    for (Node row = 0; row < rows(); ++row) {
      for_each_entry(row, [&, scale, first = rows()](Node column, double cost) {
        const std::int64_t place = lines.first[(of_rows ? row : column) + 1]++;
        lines.partner[place] = of_rows ? first + column : row;
        lines.cost[place] = scale.units_of(cost);
      });
    }
    return lines;
  }

  [[nodiscard]] std::unique_ptr<Costs> sample(std::span<const Node> /*nodes*/,
                                              Node /*rows*/) const override {
    return nullptr;
  }

 private:
  [[nodiscard]] std::int64_t start_of(Node row) const {
    return matrix_.start[row] - matrix_.index_base;
  }
  [[nodiscard]] std::int64_t place_of(Node row, Node column) const {
    const Node wanted = column - rows() + matrix_.index_base;
    const Node* first = matrix_.index + start_of(row);
    const Node* end = matrix_.index + start_of(row + 1);
    const Node* found = first + last_found_[row];
    if (found == end || *found != wanted) found = std::lower_bound(first, end, wanted);
    if (found == end || *found != wanted) return kNone;
    last_found_[row] = static_cast<Node>(found - first);
    return found - matrix_.index;
  }

  // Calls take(column, cost) for the entries of a row, with columns from 0.
  template <class Take>
  void for_each_entry(Node row, const Take& take) const {
    const std::int64_t end = start_of(row + 1);
    context_.monitor.tick(1 + end - start_of(row));
    // A copy, whose fields no store can alias, so that the type is tested only once.
    const Matrix matrix = matrix_;
    for (std::int64_t place = start_of(row); place < end; ++place) {
      take(matrix.index[place] - matrix.index_base, cost_at(matrix, place));
    }
  }

  template <class Take>
  void price_row(Node row, std::span<const double> dual, const Take& take) const {
    for_each_entry(row, [&, first = rows(), own = dual[row]](Node column, double cost) {
      take(first + column, cost, cost - dual[first + column] - own);
    });
  }

  Matrix matrix_;
  // For each row, the place in it of the last pair that was found, which is often asked for again.
  // Only one thread reads a sparse matrix.
  mutable Array<Node> last_found_;
};

}  // namespace

std::unique_ptr<Costs> costs_of(const Matrix& matrix, const Context& context) {
  if (matrix.start != nullptr) return std::make_unique<SparseMatrix>(matrix, context);
  return std::make_unique<DenseMatrix>(matrix, matrix.rows, matrix.columns, Array<Node>{}, context);
}

}  // namespace pdn

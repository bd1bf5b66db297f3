#pragma once

// The costs of a transportation problem, which are too many to list as arcs.
//
// Nodes are the rows and then the columns. Each has a dual, and the reduced cost of a pair is its
// cost less both duals. A dual of -infinity leaves its node out. A forbidden pair costs +infinity.

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "support/context.hpp"
#include "support/integers.hpp"
#include "support/random.hpp"

namespace pdn {

// The most partners that one pass finds for a node.
inline constexpr int kMostPartners = 8;

// Partners of low reduced cost: a few slots for each node, the best first.
struct CandidateLists {
  struct Slot {
    double reduced_cost;  // only roughly
    Node partner;         // kNone in an empty slot
  };

  CandidateLists(Node row_count, Node columns, int row_length, int column_length)
      : rows(row_count),
        lengths{row_length, column_length},
        slots(std::size_t{1} * rows * row_length + std::size_t{1} * columns * column_length) {}

  [[nodiscard]] std::size_t first_of(std::size_t node) const {
    const std::size_t row = std::min<std::size_t>(node, rows);
    return row * lengths[0] + (node - row) * lengths[1];
  }
  std::span<Slot> of(Node node) { return {slots.data() + first_of(node), count_at(node)}; }
  [[nodiscard]] std::span<const Slot> of(Node node) const {
    return {slots.data() + first_of(node), count_at(node)};
  }
  [[nodiscard]] std::size_t count_at(Node node) const { return lengths[node < rows ? 0 : 1]; }

  Node rows;
  std::array<int, 2> lengths;  // a row, and a column
  Array<Slot> slots;
};

// Puts a slot in its place among sorted ones, if it is better than the last.
inline void insert_sorted(std::span<CandidateLists::Slot> slots, CandidateLists::Slot slot) {
  if (slots.empty() || !(slot.reduced_cost < slots.back().reduced_cost)) return;
  std::size_t place = slots.size() - 1;
  for (; place > 0 && slot.reduced_cost < slots[place - 1].reduced_cost; --place) {
    slots[place] = slots[place - 1];
  }
  slots[place] = slot;
}

// The allowed pairs of each node of one side, with their costs in units, or kOffScale.
struct SparseLines {
  Array<std::int64_t> first;
  Array<Node> partner;
  Array<Cost> cost;
};

class FixedPoint;

class Costs {
 public:
  // Is told of some columns of one row, as nodes, by one part of the team. Returns whether that
  // part should go on.
  using Visit = std::function<bool(int part, Node row, std::span<const Node> columns)>;

  Costs(const Costs&) = delete;
  Costs& operator=(const Costs&) = delete;
  virtual ~Costs() = default;

  [[nodiscard]] Node rows() const { return rows_; }
  [[nodiscard]] Node columns() const { return columns_; }
  [[nodiscard]] Node nodes() const { return rows_ + columns_; }

  // Of a pair of nodes. This value defines the problem; the passes below only point to pairs.
  [[nodiscard]] virtual double cost(Node row, Node column) const = 0;
  // The same, where the entries are integers that a double may not hold.
  [[nodiscard]] virtual std::optional<Int128> whole_cost(Node /*row*/, Node /*column*/) const {
    return std::nullopt;
  }

  // Fills the slots with pairs whose reduced costs are below the cutoff: the lowest, and others
  // that are among the lowest.
  virtual void find_candidates(std::span<const double> dual, double cutoff,
                               CandidateLists& lists) const = 0;
  // Visits every pair whose cost, as `cost` gives it, is no more than the sum of its duals, or is
  // NaN. It may visit others too. Only the rounding of that sum is for the caller to allow for.
  // Returns a bound on the magnitude of the finite costs, unless it was stopped.
  virtual double screen(std::span<const double> dual, const Visit& visit) const = 0;

  // The costs between a node and all of the other side are these entries times the factor.
  struct Line {
    const double* entries;
    double factor;
  };
  // Whether `line` is there, at about the speed of memory. It may use the buffer.
  [[nodiscard]] virtual bool has_lines() const { return false; }
  virtual Line line(Node /*node*/, double* /*buffer*/) const { return {}; }

  // How many a sparse matrix has, and empty for any other form.
  [[nodiscard]] virtual std::optional<std::int64_t> sparse_entries() const { return std::nullopt; }
  // Of a sparse matrix.
  [[nodiscard]] virtual SparseLines sparse_lines(bool /*of_rows*/,
                                                 const FixedPoint& /*scale*/) const {
    return {};
  }
  // That of a random pair; in a sparse matrix, of one that it has. There must be one.
  [[nodiscard]] virtual double any_cost(Random& random) const {
    const auto row = static_cast<Node>(random.fraction() * rows_);
    return cost(row, rows_ + static_cast<Node>(random.fraction() * columns_));
  }

  // All nodes, the rows first, in an order in which neighbours are alike.
  [[nodiscard]] virtual Array<Node> similar_order() const;
  // The costs among some nodes, the rows first. Null if a sample says nothing of the whole.
  [[nodiscard]] virtual std::unique_ptr<Costs> sample(std::span<const Node> nodes,
                                                      Node rows) const = 0;

 protected:
  Costs(Node rows, Node columns, const Context& context)
      : context_(context), rows_(rows), columns_(columns) {}

  // Calls body(part, range) for shares of [0, count), in batches short enough for the monitor.
  // An item is so much work, in entries of a matrix. At most `parts` take a share.
  void share_out(int count, std::int64_t work, int parts,
                 const std::function<void(int, Range)>& body) const;

  Context context_;

 private:
  Node rows_;
  Node columns_;
};

}  // namespace pdn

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

namespace pdn {

// The most partners that one pass finds for a node.
inline constexpr int kMostSeats = 8;

// Partners of low reduced cost: a few seats for each node, the best first.
struct Offers {
  struct Seat {
    double reduced_cost;  // only roughly
    Node partner;         // kNone in an empty seat
  };

  Offers(Node row_count, Node columns, int row_seats, int column_seats)
      : rows(row_count),
        seats_at{row_seats, column_seats},
        seats(std::size_t{1} * rows * row_seats + std::size_t{1} * columns * column_seats) {}

  [[nodiscard]] std::size_t first_of(std::size_t node) const {
    const std::size_t row = std::min<std::size_t>(node, rows);
    return row * seats_at[0] + (node - row) * seats_at[1];
  }
  std::span<Seat> of(Node node) { return {seats.data() + first_of(node), count_at(node)}; }
  [[nodiscard]] std::span<const Seat> of(Node node) const {
    return {seats.data() + first_of(node), count_at(node)};
  }
  [[nodiscard]] std::size_t count_at(Node node) const { return seats_at[node < rows ? 0 : 1]; }

  Node rows;
  std::array<int, 2> seats_at;  // a row, and a column
  Array<Seat> seats;
};

// Puts a seat in its place among sorted ones, if it is better than the last.
inline void take_seat(std::span<Offers::Seat> seats, Offers::Seat seat) {
  if (seats.empty() || !(seat.reduced_cost < seats.back().reduced_cost)) return;
  std::size_t place = seats.size() - 1;
  for (; place > 0 && seat.reduced_cost < seats[place - 1].reduced_cost; --place) {
    seats[place] = seats[place - 1];
  }
  seats[place] = seat;
}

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

  // Fills the seats with pairs whose reduced costs are below the cutoff: the lowest, and others
  // that are among the lowest.
  virtual void offer(std::span<const double> dual, double cutoff, Offers& offers) const = 0;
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

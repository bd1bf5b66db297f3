#pragma once

// Assignment and transport as users pose them. These files lead from there to the methods.
//
//   solve_transport   Checks the data, and puts the answer in the caller's terms.
//   solve_batch       Many assignments, side by side.
//   transport_rounds  The Form for costs that are priced in place, among all pairs.
//     tight_pairs       The assessment of such a round, from the pairs that its final check meets.
//     wide_masses       Computed masses for points on a line.
//     shifted_costs     The costs of a later round: the reduced costs so far, in a finer unit.
//   pair_list         Some pairs as the arcs of a network: all of a sparse matrix, or those that
//                     are left in doubt. From there on, every step is that of any network.

#include <functional>
#include <optional>
#include <span>
#include <variant>

#include "scaling/result.hpp"
#include "transport/clouds.hpp"
#include "transport/matrix.hpp"

namespace pdn {

// Views of the caller's data. The nodes are the caller's rows and then the columns.
struct TransportProblem {
  std::variant<Matrix, Clouds> costs;
  // The matrix is the transpose of the caller's, which is stored column after column.
  bool is_transposed = false;
  bool is_assignment = false;  // every mass is 1, and none is given
  std::span<const double> supply;
  std::span<const double> demand;
  std::span<const double> unmatched;  // empty, or a price for each node
};

// The solution has a flow for each pair.
struct TransportResult : DecimalResult {
  Array<Node> pairs;  // the row and the column of each, both from 0
};

// The problem as it is solved: a minimum, in which the rows of its Costs ship to the columns.
struct Transport {
  const Costs& costs;
  bool is_matrix;
  const Clouds* line;   // null unless the costs are those of points on a line
  SupplyMode mode;      // with prices, as in RealNetwork
  Array<double> mass;   // for each node; finite
  Array<double> price;  // empty, or for each node
  // The final check of a round finds this out in passing.
  mutable std::optional<double> known_largest_cost = {};

  // As much as possible, and then the cheapest.
  [[nodiscard]] bool delivers_most() const {
    return mode == SupplyMode::kDeliverMost && price.empty();
  }
  // A limit is a mass that may stay unmatched at a price of zero. Empty if there are neither.
  [[nodiscard]] Array<double> prices_and_limits() const;
  // Bounds on all that is shipped or left, on the magnitude of a cost or price, and on that of a
  // path.
  [[nodiscard]] double most_flow() const;
  [[nodiscard]] double largest_cost() const;
  [[nodiscard]] Decimal dearest_path() const;
};

// A row and a column, as nodes of the Costs.
struct Pair {
  Node row;
  Node column;

  // NOLINTNEXTLINE(modernize-use-nullptr): Clang 14 takes the implied "< 0" for a pointer
  auto operator<=>(const Pair&) const = default;
};

// The solution has a flow for each pair.
struct PairsResult : DecimalResult {
  Array<Pair> pairs;
};

}  // namespace pdn

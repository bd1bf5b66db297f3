#pragma once

// Assignment and transport as users pose them. These files lead from there to transport/.
//
//   solve_transport    Checks the data, and solves with costs and masses on one scale each.
//     scaled_transport Chooses the scales, and judges whether the rounding could have mattered.
//     explicit_pairs   If so, and for sparse or infeasible problems: solve_decimals on a growing
//                      list of pairs, so that every guarantee of real data holds here too.

#include <span>
#include <variant>

#include "model/model.hpp"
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

// The problem as it is solved: a minimum, with the nodes numbered as its Costs do.
struct Transport {
  const Costs& costs;
  bool is_transposed;
  SupplyMode mode;      // kExact if there are prices
  Array<double> mass;   // for each node
  Array<double> price;  // empty, or for each node

  [[nodiscard]] bool is_supply(Node node) const { return (node < costs.rows()) != is_transposed; }
  [[nodiscard]] Node supplies() const { return is_transposed ? costs.columns() : costs.rows(); }
  // The caller's number for a node.
  [[nodiscard]] Node outer(Node node) const {
    if (!is_transposed) return node;
    return node < costs.rows() ? node + costs.columns() : node - costs.rows();
  }
};

// A row and a column, as nodes of the Costs.
struct Pair {
  Node row;
  Node column;

  // NOLINTNEXTLINE(modernize-use-nullptr): Clang 14 takes the implied "< 0" for a pointer
  auto operator<=>(const Pair&) const = default;
};

// The potentials and any cut are by the caller's numbers, and the flows by the pairs.
struct PairsResult : DecimalResult {
  Array<Pair> pairs;
};

}  // namespace pdn

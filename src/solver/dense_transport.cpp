#include "solver/dense_transport.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "solver/transport_choice.hpp"
#include "transport/matrix.hpp"

namespace pdn {
namespace {

// With more entries for each arc, the passes over the matrix cost about as much as it saves.
constexpr int kMostEntriesPerArc = 3;

// The costs of the arcs from supplies to demands, row after row.
class PairTable {
 public:
  PairTable(const Network& network, Node rows)
      : network_(network), rows_(rows), columns_(network.nodes() - rows) {
    Node row = 0;
    Node column = rows;
    mass_.resize(network.nodes());
    for (const Flow supply : network.supply) {
      number_.push_back(supply > 0 ? row++ : column++);
      mass_[number_.back()] = std::abs(supply);
    }
  }

  // False if an arc does not fit. Of parallel arcs, the cheapest counts.
  bool fill(Team& team) {
    if (!fits(0)) return false;
    cost_ = filled(rows_ * columns_, HUGE_VAL, team);
    arc_.resize(cost_.size());
    for (Arc arc = 0; arc < network_.arcs(); ++arc) {
      if (!fits(arc)) return false;
      const int place = place_of(number_[network_.tail[arc]], number_[network_.head[arc]]);
      const auto cost = static_cast<double>(network_.cost[arc]);
      if (cost >= cost_[place]) continue;
      cost_[place] = cost;
      arc_[place] = arc;
    }
    return true;
  }

  [[nodiscard]] Matrix matrix() const {
    return {rows_, columns_, EntryType::kFloat64, cost_.data()};
  }
  [[nodiscard]] Masses masses() const { return {mass_, {}}; }

  [[nodiscard]] Solution solution_of(const Plan& plan, Team& team) const {
    Solution solution{filled(network_.arcs(), Flow{0}, team), {}};
    for (const auto& [row, column, amount] : plan.shipments)
      solution.flow[arc_[place_of(row, column)]] = amount;
    for (const Node node : number_)
      solution.potential.push_back(node < rows_ ? plan.dual[node] : -plan.dual[node]);
    return solution;
  }

 private:
  [[nodiscard]] int place_of(Node row, Node column) const {
    return row * columns_ + (column - rows_);
  }
  [[nodiscard]] bool fits(Arc arc) const {
    const Flow most =
        std::min(network_.supply[network_.tail[arc]], -network_.supply[network_.head[arc]]);
    return most > 0 && network_.capacity[arc] >= most && std::abs(network_.cost[arc]) <= kMostUnits;
  }

  const Network& network_;
  Node rows_;
  Node columns_;
  Array<Node> number_;  // of each node: the rows first
  Array<Flow> mass_;
  Array<double> cost_;
  Array<Arc> arc_;
};

}  // namespace

Outcome solve_as_matrix(const Network& network, const Context& context) {
  const std::int64_t rows = std::ranges::count_if(network.supply, [](Flow own) { return own > 0; });
  const std::int64_t entries = rows * (network.nodes() - rows);
  if (entries == 0 || entries > INT32_MAX || entries / kMostEntriesPerArc > network.arcs() ||
      std::ranges::count(network.supply, 0) > 0 || total_supply(network) > kMostMass) {
    return {};
  }
  PairTable table(network, static_cast<Node>(rows));
  if (!table.fill(context.team)) return {};
  context.monitor.log(1, "trying: the transport as a matrix");
  const ScaledOptimum optimum = solve_on_scale(*costs_of(table.matrix(), context), table.masses(),
                                               FixedPoint(0), 0, nullptr, context);
  if (!optimum.proof.holds()) return {};
  context.monitor.log(
      1, "method: %s, on the matrix",
      context.statistics.method == Method::kSimplex ? "column generation" : "augmenting paths");
  return {Verdict::kOptimal, table.solution_of(optimum.plan, context.team), {}};
}

}  // namespace pdn

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/decimal_problem.hpp"
#include "model/model.hpp"
#include "numbers/big_decimal.hpp"

namespace pdn {

// A problem whose numbers may lie any distance apart. Nodes count from 0, all bounds and costs are
// finite, and the supplies sum to zero.
struct WideNetwork {
  Array<Node> tail;
  Array<Node> head;
  std::vector<BigDecimal> supply;
  Column cost;
  Column lower;
  Column upper;

  [[nodiscard]] Node nodes() const { return count_of(supply); }
  [[nodiscard]] Arc arcs() const { return count_of(tail); }
};

// An exact flow on such a network, made optimal for 64-bit costs by capacity scaling.
//
// The flow always lies within its bounds, but nodes may have an excess: supply that is not yet
// shipped. A round first moves every arc to the bound that its reduced cost calls for. If E is the
// total excess then, some optimum differs from the flow by at most E on any arc. So the residual
// capacities can be clamped at E, rounded to 15 digits of E, and handed to the solver. What
// rounding leaves over is the excess of the next round.
class WideFlow {
 public:
  // Starts from `flow`, moved within the bounds.
  WideFlow(const WideNetwork& network, const std::vector<BigDecimal>& flow, const Job& job);

  // Returns potentials that prove the flow optimal, or nothing if there is no feasible flow.
  std::optional<Array<Cost>> optimise(std::span<const Cost> cost);

  [[nodiscard]] const std::vector<BigDecimal>& flow() const { return flow_; }
  [[nodiscard]] bool is_at_lower(Arc arc) const { return is_at(arc, network_.lower[arc]); }
  [[nodiscard]] bool is_at_upper(Arc arc) const { return is_at(arc, network_.upper[arc]); }
  // After optimise() found no flow: nodes that must ship more than their arcs allow, rising.
  [[nodiscard]] const Array<Node>& cut() const { return cut_; }

 private:
  // The residual network in units of 10^place. Arc i stands for origin[i], or for ~origin[i]
  // backwards.
  struct Residual {
    OwnedProblem problem;
    Array<Arc> origin;
    int place = 0;
    Flow excess = 0;
  };

  [[nodiscard]] bool is_at(Arc arc, const Decimal& bound) const;
  [[nodiscard]] BigDecimal within_bounds(Arc arc, const BigDecimal& amount) const;
  void push(Arc arc, const BigDecimal& amount);
  void saturate(std::span<const Cost> cost, std::span<const Cost> potential);
  [[nodiscard]] Residual residual(std::span<const Cost> cost, const BigDecimal& excess) const;
  void apply(const Residual& residual, std::span<const Flow> units);
  void find_cut(Residual& residual);

  const WideNetwork& network_;
  const Job& job_;
  std::vector<BigDecimal> flow_;
  std::vector<BigDecimal> excess_;
  int last_place_ = kMaxOrder;  // every supply, bound and flow is a multiple of 10^last_place_
  Array<Node> cut_;
};

// value / 10^place, rounded and held within -limit to limit.
std::int64_t nearest_units(const BigDecimal& value, int place, std::int64_t limit);

// The work of a few operations on BigDecimal, as Monitor counts it.
inline constexpr int kWideWork = 32;

}  // namespace pdn

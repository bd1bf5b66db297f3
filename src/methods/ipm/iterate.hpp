#pragma once

#include <span>
#include <vector>

#include "methods/ipm/arc_passes.hpp"
#include "methods/ipm/partial_sums.hpp"
#include "network/forest.hpp"
#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// An interior point and the arithmetic of a Newton step from it; see ArcArrays for the letters.
// Neither Ax = b nor the dual equation need hold: a full step would restore both.
class Iterate {
 public:
  // Centres each arc on xz = sw = mu, as the paper does. A capacity counts as at most the arc's
  // `reach`, unless that is empty. `curvature` is empty if all costs are linear.
  Iterate(const Network& network, Array<double> potentials, double mu, Array<float> reach, Isa isa,
          Team& team, std::span<const double> curvature = {});
  // Centres each arc on a larger mu. Flows near a bound move away from it, and the others stay.
  void recentre(double mu);

  // The right-hand side f of A Theta A' dy = f. Unless both the target and the correction are zero,
  // predict must have run since the last step.
  void right_side(double target, double correction, std::span<double> f) const;
  Indicators predict(std::span<const double> dy);
  [[nodiscard]] Shrinkage measure(const Direction& direction);
  void advance(const Direction& direction, const Step& step);
  // Works the reduced costs out afresh. They keep the rounding errors of the first, long steps.
  void reprice();
  // Sets least_weight so that no weight is more than this multiple of another.
  void limit_range_of_weights(float widest);

  [[nodiscard]] Endpoints endpoints() const { return {count_of(y), network_.tail, network_.head}; }
  [[nodiscard]] bool is_linear() const { return curvature_.empty(); }
  [[nodiscard]] double gap() const { return totals_.gap; }
  [[nodiscard]] double mu() const { return totals_.gap / (2.0 * count_of(x)); }
  [[nodiscard]] double primal_objective() const { return primal_objective_; }
  [[nodiscard]] double dual_objective() const { return dual_objective_; }
  // The dual objective plus the gap, less the primal: what the residuals make the flow seem to
  // save. Prices count from the first potentials.
  [[nodiscard]] double priced_residuals() const { return priced_residuals_; }
  // The sum of |b - Ax|.
  [[nodiscard]] double infeasibility() const { return infeasibility_; }
  // That, as a share of the first iterate's.
  [[nodiscard]] double share_left() const { return infeasibility_ / first_infeasibility_; }
  // What the last step added to that, at most, by holding arcs back.
  [[nodiscard]] double clipping_error() const { return 2 * totals_.held_back; }
  // The sum of x.
  [[nodiscard]] double flow() const { return totals_.flow; }
  // The nearest integer flows.
  [[nodiscard]] Array<Flow> rounded_flow() const;

  Array<double> x;
  Array<double> s;
  Array<double> reduced_cost;
  Array<float> z;
  Array<float> w;
  Array<float> theta;
  Array<float> predicted_dx;
  Array<double> y;
  double least_curvature = 0;  // from the next step on
  // The Newton system weighs no arc less. Otherwise, as mu vanishes, rounding errors throw about
  // the potentials of a group of nodes that only such arcs tie to the rest.
  float least_weight = 0;

 private:
  struct alignas(64) Part {
    Indicators indicators{};
    Shrinkage shrinkage{};
    ArcTotals totals{};
    double priced_supply = 0;
    double priced_shortfall = 0;
    double first_priced_shortfall = 0;
  };

  [[nodiscard]] double range_of(Arc arc) const;
  ArcArrays arrays();
  template <class T>
  T total(T Part::*member) const;

  const Network& network_;
  std::span<const double> curvature_;
  Array<float> reach_;
  const ArcPasses& passes_;
  Team& team_;
  bool are_ends_scattered_;
  std::vector<Part> parts_;
  PartialSums sums_;
  Array<double> first_y_;
  // The right-hand side is base + target per_target + correction per_correction.
  Array<double> base_;
  Array<double> per_target_;
  Array<double> per_correction_;
  ArcTotals totals_{};
  double primal_objective_ = 0;
  double dual_objective_ = 0;
  double priced_residuals_ = 0;
  double infeasibility_ = 0;
  double first_infeasibility_ = 1;
};

}  // namespace pdn

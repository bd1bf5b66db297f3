#pragma once

// A primal-dual interior point method with Mehrotra's predictor and corrector (1992).
// arc_passes.hpp has the letters and the Newton step.
//
// The central path is where xz = sw = mu on every arc. The predictor aims at mu = 0, and shows
// which arcs head for a bound. The corrector aims at a share of mu. It is taken whole, and an arc
// that would cross a bound is held back by itself, since a few such outliers would otherwise cut
// every step short. Where that does more harm than good, safeguard.hpp steps in.
//
// Invariant: x, s, z and w are positive. Neither the primal nor the dual equations need hold: each
// step would restore both, and so mends what holding arcs back did in the last.
//
// Cost: ten to thirty iterations, each of three passes over the arcs and two Laplacian systems.

#include <optional>
#include <span>

#include "methods/ipm/newton_system.hpp"
#include "methods/ipm/safeguard.hpp"
#include "network/flow_method.hpp"

namespace pdn {

// The iterations. A derived class says when the iterate is good enough, and makes a solution of it.
//
// It always starts cold. The arcs come sorted by their lower-numbered end. Unless the network is
// known to be feasible, a maximum flow settles that once the iterates give cause for doubt.
class PredictorCorrector : public FlowMethod {
 public:
  [[nodiscard]] double share_left() const override { return iterate_.share_left(); }
  // Whether the steps have become slow, though the potentials are right to about a unit of
  // cost. Ties are the usual cause, and another method may do better from here.
  [[nodiscard]] bool is_held_up_by_ties() const;
  // The iterate in integers, as a start for such a method. The iterations can go on afterwards.
  [[nodiscard]] Solution pause();

 protected:
  PredictorCorrector(const Network& network, std::span<const double> curvature, bool is_feasible,
                     const Context& context);

  // Both are called after the predictor. `is_last` means that no further iteration would help.
  [[nodiscard]] virtual bool is_ready(const Indicators& indicators) = 0;
  // Writes solution_. Unless it is undecided, this ends the method.
  virtual Verdict finish(bool is_last) = 0;

  Iterate iterate_;
  std::optional<NewtonSystem> system_;  // a finish may drop it, for its memory
  Solution solution_;
  int slow_iterations_ = 0;  // those that did not halve mu

 private:
  Verdict advance() final;
  void write(Outcome& outcome) final;

  [[nodiscard]] bool is_damped() const { return safeguard_.stage() >= Safeguard::Stage::kDamped; }
  [[nodiscard]] double tolerance() const;
  bool solve_for(double target, double correction, double energy, double reduction);
  Indicators predict();
  void recentre();
  void correct_and_step(const Indicators& indicators);
  [[nodiscard]] double centring(const Indicators& indicators) const;
  [[nodiscard]] bool looks_infeasible() const;
  bool finds_cut(Work most);

  bool is_feasible_;
  Array<Node> cut_;
  bool has_failed_ = false;
  bool must_recentre_ = false;
  int iterations_ = 0;
  int steps_among_ties_ = 0;
  double dual_rise_ = 0;  // in the last step
  Safeguard safeguard_;
  // What the last step left, but for the error of PCG; empty once that step is judged.
  std::optional<double> own_imbalance_;
};

}  // namespace pdn

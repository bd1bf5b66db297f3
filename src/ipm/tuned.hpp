#pragma once

// A primal-dual interior point method with Mehrotra's predictor and corrector (1992), and a
// crossover to the exact optimum. arc_passes.hpp has the letters and the Newton step.
//
// The central path is where xz = sw = mu on every arc. The predictor aims at mu = 0, and shows
// which arcs head for a bound. The corrector aims at a share of mu. It is taken whole, and an arc
// that would cross a bound is held back by itself, since a few such outliers would otherwise cut
// every step short.
//
// Invariant: x, s, z and w are positive. Neither the primal nor the dual equations need hold: each
// step would restore both, and so mends what holding arcs back did in the last.
//
// Cost: ten to thirty iterations, each of three passes over the arcs and two Laplacian systems.

#include <memory>

#include "crossover/crossover.hpp"

namespace pdn {

class InteriorPoint : public FlowMethod {
 public:
  // For how many iterations neither mu nor the imbalance has halved: the iterates have left the
  // central path, and another method may do better from where they are.
  [[nodiscard]] virtual int stalls() const = 0;
  // The iterate in integers, as a start for such a method. The iterations can go on afterwards.
  [[nodiscard]] virtual Solution pause() = 0;

 protected:
  using FlowMethod::FlowMethod;
};

// It always starts cold. The arcs come sorted by their lower-numbered end. Unless the network is
// known to be feasible, a maximum flow settles that once the iterates give cause for doubt.
// If it gives up, its outcome is the last iterate, rounded and improved by the crossover.
std::unique_ptr<InteriorPoint> make_interior_point(const Network& network, bool is_feasible,
                                                   CoreSolver solve_core, const Context& context);

}  // namespace pdn

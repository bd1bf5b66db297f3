#pragma once

#include <memory>

#include "methods/laplacian/solver.hpp"
#include "network/network.hpp"
#include "support/context.hpp"

namespace pdn {

// PCG that chooses its preconditioner from counted work, for weights that spread ever wider. It
// moves from the diagonal to the strong edges (on expanders only) to approximate Cholesky, each
// time the cheaper one needs too many steps, and it drops more or fewer light edges so as to
// balance factoring and solving. The parameter `preconditioner` can fix the kind.
//
// The arcs are sorted by their lower-numbered end, and none is a loop.
std::unique_ptr<LaplacianSolver> make_adaptive_solver(const Endpoints& arcs,
                                                      const Context& context);

}  // namespace pdn

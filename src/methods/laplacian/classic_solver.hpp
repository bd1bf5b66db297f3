#pragma once

#include <memory>

#include "methods/laplacian/solver.hpp"
#include "network/network.hpp"
#include "support/context.hpp"

namespace pdn {

// PCG as in the PDNET paper. The preconditioner is the diagonal until a solve needs more than
// classic_switch_factor sqrt(nodes) steps, or classic_diagonal_iterations sets of weights have
// passed, and from then on the maximum spanning forest. The parameter `preconditioner` can fix it.
//
// The arcs are sorted by their lower-numbered end, and none is a loop.
std::unique_ptr<LaplacianSolver> make_classic_solver(const Endpoints& arcs, const Context& context);

}  // namespace pdn

#pragma once

// The choice of method for a solve without a start. It goes by counted work, never by the clock. I
// is the forecast for the interior point method. The rows are taken in turn until one decides.
//
//       If                                    Then                    A wrong guess costs at most
//    1  tiny                                  the simplex
//    2  a maximum flow, or a dense transport  solved in that form     that solve (in pipeline.cpp)
//    3  lopsided                              a sample of the leaves  the sample, and 4 I
//    4  long, with a hub                      stretches, then race    2 I
//    5  primal-dual forecast below 1.5 I      it races alone          1.5 I
//    6  simplex forecast below 3.5 I          it races                1.5 I
//    7  assignment, or paths forecast below I they race               1.5 I
//    8  several components                    each starts again       a pass
//    9  otherwise                             the interior point method
//   10  ties hold that up, or it fails        a race from its iterate 1.5 times its work, for each
//
// Rows 8 to 10 start on the other threads as soon as the last entrant is in doubt. Before them, a
// maximum flow gets a short time to find the network infeasible.

#include "network/flow_method.hpp"

namespace pdn {

// So few arcs that the simplex is done before presolve or a forecast would be.
bool is_tiny(const Network& network);

// It may renumber the network, and answers in the old numbers. It is undecided only if the
// potentials cannot fit their range.
Outcome solve_cold(Network& network, const Context& context);

}  // namespace pdn

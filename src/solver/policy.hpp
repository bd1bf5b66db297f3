#pragma once

// The choice of method for a solve without a start. It goes by counted work, never by the clock. I
// is the forecast for the interior point method. The rows are taken in turn until one decides.
//
//       If                                    Then                    A wrong guess costs at most
//    1  tiny                                  the simplex
//    2  a maximum flow, or a dense transport  solved in that form     that solve (in pipeline.cpp)
//    3  lopsided                              a sample of the leaves  the sample, and 4 I
//    4  long, with a hub                      stretches, then race    3 I
//    5  primal-dual forecast below 1.5 I      it races alone          1.5 I
//    6  assignment, or paths forecast below I they race               1.5 I
//    7  no paths, or simplex below 1.5 I      the simplex races       1.5 I
//    8  several components                    each starts again       a pass
//    9  otherwise                             the interior point method
//   10  ties hold that up, or it fails        a race from its iterate 1.5 times its work, for each
//
// The simplex stays out of row 7 if local searches are forecast to be 3.5 times as fast.
//
// Rows 8 to 10 start on the other threads as soon as the last entrant is in doubt, and at once if
// that is a simplex forecast above 1.5 I. Before them, a maximum flow gets a short time to find the
// network infeasible.

#include "support/budget.hpp"

namespace pdn {

// A method is tried, and goes on, only within this factor of the alternative.
inline constexpr double kMargin = 1.5;
// A forecast may be out by this factor.
inline constexpr double kForecastError = 3.5;
// Shares of the alternative that a method may use before it is judged: any method, and one that is
// expected to win.
inline constexpr double kFirstShare = 0.05;
inline constexpr double kLongPatience = 0.4;

// For each arc: the work of one search of the whole network, or of setting two methods up...
inline constexpr Work kSearchWork = 60;
// ...and that of the quickest solves, which is what a short trial gets.
inline constexpr Work kQuickWork = 2 * kSearchWork;
// Less than this does not repay the overheads of a trial, or of a meeting of the threads.
inline constexpr Work kLeastWork = 100'000;
// The threads meet after no more than this, which keeps time limits prompt.
inline constexpr Work kLongestRound = 4'000'000;

// A smaller share does not repay the cost of starting a thread and meeting it at every step.
inline constexpr int kLeastArcsPerThread = 8000;

}  // namespace pdn

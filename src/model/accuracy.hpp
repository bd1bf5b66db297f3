#pragma once

#include "model/scaled_problem.hpp"

namespace pdn {

// Whether a result of the scaled problem also answers the problem as given. It does if it does
// not rest on a value that was clamped, and if rounding is small beside what the flow carries and
// pays: below 10^(kGuardDigits - digits) of that.
bool is_accurate(const ScaledProblem& problem, const Result& result, int digits, Sweep& sweep);

}  // namespace pdn

#pragma once

#include "network/problem.hpp"

namespace pdn {

// Throws a Failure that names the first node or arc which is invalid or beyond a limit.
void validate(const Problem& problem);

}  // namespace pdn

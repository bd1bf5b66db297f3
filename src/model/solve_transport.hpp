#pragma once

#include "model/transport_problem.hpp"

namespace pdn {

// Errors name the row or column, counted from the parameter index_base.
TransportResult solve_transport(const TransportProblem& given, const Job& job);

}  // namespace pdn

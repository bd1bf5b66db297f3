#pragma once

#include <optional>
#include <span>
#include <string>

#include "network/problem.hpp"
#include "support/team.hpp"

namespace pdn {

// The exact check of a flow and its potentials against a valid problem.
struct Audit {
  Audit(const Problem& problem, std::span<const Flow> flow, std::span<const Cost> potential,
        Team& team);

  // The first violation of a bound or of conservation, as a sentence.
  std::optional<std::string> flow_fault;
  // If the flow has none, the first arc that breaks complementary slackness.
  std::optional<std::string> slackness_fault;
  // Empty if the sum leaves 128 bits. Quadratic terms count only if they have no tolerance.
  std::optional<Int128> cost;
};

}  // namespace pdn

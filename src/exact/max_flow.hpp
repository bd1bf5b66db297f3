#pragma once

#include <cstdint>
#include <span>

#include "exact/pseudoflow.hpp"
#include "support/monitor.hpp"

namespace pdn {

// What the exact finish has done, and how much it may do.
struct Effort {
  std::int64_t paths = 0;
  std::int64_t scans = 0;  // arcs and nodes looked at
  std::int64_t scan_limit = INT64_MAX;

  [[nodiscard]] bool is_spent() const { return scans > scan_limit; }
};

// Sends as much excess to the deficits as the given arcs can carry (Dinic), or as the effort
// allows. Returns the nodes that are cut off from every deficit, if one of them holds excess.
Array<Node> route_maximum_flow(Pseudoflow& pseudoflow, std::span<const Arc> arcs, Effort& effort,
                               Monitor& monitor);

// Decides feasibility, starting from any flow within the bounds. The "optimum" is one for zero
// costs.
Outcome find_feasible_flow(const Network& network, Array<Flow> flow, Effort& effort,
                           Monitor& monitor);

}  // namespace pdn

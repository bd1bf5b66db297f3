#pragma once

#include <optional>

#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// Merges twins: arcs with the same tail, head and cost. Nodes, potentials and cuts stay as they
// are.
class TwinArcs {
 public:
  // Empty unless a sample shows enough twins to repay the copy. The original must outlive it.
  static std::optional<TwinArcs> of(const Network& original, Team& team);

  [[nodiscard]] Network& network() { return network_; }
  // Fills each arc's twins in their order.
  [[nodiscard]] Array<Flow> restore(Array<Flow> merged) const;

 private:
  explicit TwinArcs(const Network& original);

  const Network* original_;
  Network network_;
  Array<Arc> merged_into_;
};

}  // namespace pdn

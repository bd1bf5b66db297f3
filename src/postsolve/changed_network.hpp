#pragma once

// Carries an optimum over to a network that has gained or lost arcs and nodes. A node is known by
// its number, and an arc by its ends; parallel arcs are taken in their order.

#include <optional>

#include "network/problem.hpp"
#include "numbers/values.hpp"

namespace pdn {

// The arcs of a network, as the caller gave them; they have not been validated.
struct Topology {
  Node nodes;
  std::span<const Node> tail;
  std::span<const Node> head;
  Node index_base;
};

// A copy of the topology that an optimum belongs to.
class KeptTopology {
 public:
  explicit KeptTopology(const Topology& topology);

  [[nodiscard]] bool has_arcs_of(const Topology& topology) const;
  // New arcs are empty, and new nodes lack a potential. Empty if the two networks have little in
  // common.
  [[nodiscard]] std::optional<DecimalSolution> carry_over(const DecimalSolution& optimum,
                                                          const Topology& topology) const;

 private:
  [[nodiscard]] bool is_same(Arc own, const Topology& topology, Arc arc) const;
  // For each arc of the topology, the kept one that it is, or kNone.
  [[nodiscard]] Array<Arc> origins_of(const Topology& topology) const;

  Node nodes_;
  Array<Node> tail_;
  Array<Node> head_;
  Node index_base_;
};

// The potentials of the first nodes, followed by such for the others as keep their arcs empty, or
// just open the best one to a supply or a demand.
Array<Cost> with_new_potentials(std::span<const Cost> known, const Problem& problem);

}  // namespace pdn

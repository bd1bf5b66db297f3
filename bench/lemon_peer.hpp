#pragma once

#include "support/integers.hpp"

namespace pdn::bench {

enum class Lemon { kNetworkSimplex, kCostScaling };

// Nodes count from 1.
struct PeerInput {
  Node nodes;
  Arc arcs;
  const Node* tail;
  const Node* head;
  const Flow* supply;
  const Cost* cost;
  const Flow* lower;
  const Flow* upper;
};

struct PeerResult {
  Int128 cost;
  double seconds;
  bool is_optimal;
  bool is_unbounded;
};

// The median of as many solves as fit in a moment. Building the graph is not timed.
// SIGALRM ends the process once the solves have taken `most_seconds`.
PeerResult run_lemon(Lemon solver, const PeerInput& input, unsigned most_seconds);

}  // namespace pdn::bench

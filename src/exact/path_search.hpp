#pragma once

#include <span>

#include "exact/max_flow.hpp"
#include "exact/pseudoflow.hpp"
#include "network/incidence.hpp"

namespace pdn {

// Thrown when a potential would pass kMaxPotential.
struct PotentialOverflow {};

// Dijkstra's algorithm on the reduced costs of a pseudoflow that satisfies complementary
// slackness. Every search moves the potentials so that the paths it found cost nothing, which
// keeps slackness intact.
class PathSearch {
 public:
  enum class End { kProgress, kTooLong, kCutOff };

  PathSearch(Pseudoflow& pseudoflow, Team& team, Effort& effort, Monitor& monitor);

  // Sends flow between an unbalanced node and the nearest nodes of the opposite sign, looking at
  // no more than `most_scans` arcs.
  End augment_from(Node root, std::int64_t most_scans);
  // Opens a free path from some excess to every deficit (or, backwards, from every excess to some
  // deficit), but sends nothing.
  End open_paths(std::span<const Node> unbalanced, bool forwards);
  // After kCutOff: the nodes that cannot ship their supply.
  [[nodiscard]] Array<Node> cut() const;

 private:
  static constexpr Cost kUnreached = INT64_MAX;
  struct Queued {
    Cost distance;
    Node node;
  };

  void begin(bool forwards);
  void add_root(Node root);
  Node settle_next();
  void scan(Node node);
  void push_heap(Queued entry);
  Queued pop_heap();
  bool augment(Node root, Node target);
  void move_potentials();
  // Positive at the roots of a search and negative at its targets.
  [[nodiscard]] Int128 surplus(Node node) const {
    return forwards_ ? pseudoflow_.excess[node] : -pseudoflow_.excess[node];
  }
  [[nodiscard]] bool raises_flow(const Link& link) const { return link.is_outgoing() == forwards_; }

  Pseudoflow& pseudoflow_;
  Incidence incidence_;
  Effort& effort_;
  Monitor& monitor_;
  Array<Cost> distance_;
  Array<Link> reached_by_;  // the neighbour is the node before
  Array<Node> reached_;
  // In order of distance; those from next_ on are at the radius, and have yet to be scanned.
  Array<Node> settled_;
  int next_ = 0;
  Array<Queued> heap_;
  Cost radius_ = 0;
  // The search will end at this distance at the latest.
  Cost horizon_ = kUnreached;
  bool seeks_nearest_ = false;
  bool forwards_ = true;
};

}  // namespace pdn

#pragma once

#include <span>

#include "paths/residual_graph.hpp"
#include "support/monitor.hpp"

namespace pdn {

// Dijkstra's algorithm on the reduced costs of a pseudoflow that satisfies complementary
// slackness. Every search moves the potentials so that the paths it found cost nothing, which
// keeps slackness intact.
//
// A search ends where flow could cross the border of its region, and touches nothing beyond. So
// searches in separate regions can run side by side.
class alignas(64) PathSearch {
 public:
  enum class End { kProgress, kTooLong, kCutOff };

  // The monitor is null for a search that may run on another thread.
  PathSearch(ResidualGraph& graph, Range region, Monitor* monitor)
      : graph_(graph), labels_(graph.labels()), region_(region), monitor_(monitor) {}

  // Sends flow between an unbalanced node and the nearest nodes of the opposite sign, looking at
  // no more than about `most_scans` arcs.
  End augment_from(Node root, std::int64_t most_scans);
  // Opens a free path from some excess to every deficit (or, backwards, from every excess to some
  // deficit), but sends nothing.
  End open_paths(std::span<const Node> unbalanced, bool forwards);
  // After kCutOff: the nodes that cannot ship their supply.
  [[nodiscard]] Array<Node> cut() const;

  // Work done, for the caller to collect.
  std::int64_t scans = 0;
  std::int64_t paths = 0;

 private:
  void begin(bool forwards);
  void add_root(Node root);
  Node settle_next();
  bool scan(Node node);
  void reach(Node from, const ResidualGraph::Edge& edge, Cost distance);
  bool augment(Node root, Node target);
  void move_potentials();
  void clear_labels();
  [[nodiscard]] bool is_target(Node node) const { return labels_[node].excess_sign == -direction_; }

  ResidualGraph& graph_;
  ResidualGraph::Label* labels_;
  Range region_;
  Monitor* monitor_;
  Array<Node> reached_;
  Frontier frontier_;
  bool seeks_nearest_ = false;
  int direction_ = 1;  // the sign of the roots' excess
};

}  // namespace pdn

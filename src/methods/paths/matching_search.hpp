#pragma once

#include "methods/paths/frontier.hpp"
#include "methods/paths/matching.hpp"

namespace pdn {

// Dijkstra's algorithm from a single node of a matching. It changes nothing, and only lists what
// should change, so that several can search at once.
template <class EdgeCost>
class alignas(64) MatchingSearch {
 public:
  using Edge = typename Matching<EdgeCost>::Edge;
  using Mate = typename Matching<EdgeCost>::Mate;
  struct Change {
    Node node;  // on the side opposite the root
    Edge mate;  // the new one, or to kNone
    Cost rise;
  };
  struct Plan {
    Node root;
    Range changes;
    Cost fall;        // of the root's price
    bool is_cut_off;  // no mate can be reached, and nothing is to change
  };

  MatchingSearch(const Matching<EdgeCost>& matching, Node nodes)
      : matching_(matching), start_(nodes), labels_(nodes + 1, {Frontier::kUnreached, {}}) {}

  // Plans to give the root a mate if scanning `share` nodes finds one, and to bring one nearer if
  // not.
  void search_from(Node root, std::int64_t share);
  // The nodes opposite the root that the last search came to.
  [[nodiscard]] const Array<Node>& reached() const { return reached_; }

  [[nodiscard]] std::span<const Change> changes_of(const Plan& plan) const {
    return std::span(changes).subspan(plan.changes.begin, plan.changes.size());
  }

  // For the caller to collect.
  Array<Plan> plans;
  Array<Change> changes;
  std::int64_t scans = 0;

 private:
  struct Label {
    Cost distance;
    Edge previous;  // the node whose mate has the edge that leads here, and its cost
  };

  Node settle_next();
  void scan(Node from);
  void reach(Node node, Cost distance, Edge previous);
  void write_plan(Node end);
  [[nodiscard]] const Mate& mate_of(Node node) const {
    return node == start_ ? root_ : matching_.mate(node);
  }

  const Matching<EdgeCost>& matching_;
  Node start_;  // an extra node, which has the root as its mate
  Mate root_{};
  Array<Label> labels_;
  Frontier frontier_;
  Array<Node> reached_;
};

}  // namespace pdn

#pragma once

// Maximum flow by push and relabel (Goldberg and Tarjan, 1988), from all excesses to all deficits,
// with the global and the gap relabelling of Cherkassky and Goldberg (1997).
//
// A node's label is a lower bound on the number of residual edges between it and a deficit. A node
// with excess is active. It pushes to neighbours whose label is one less, and is relabelled when it
// has none. Active nodes are served in waves from the highest label down, so that excesses merge on
// their way. Excess that can reach no deficit is stranded, and stays where it is.
//
// One lump of excess would visit scattered deficits one by one, and need new labels for each. So
// when the deficits far outnumber the excesses, the method turns into its mirror image, in which
// the deficits travel. The words here and in the code are for the first direction.
//
// Invariant: label[u] <= label[v] + 1 on every edge that can send from u to v, and deficits have
// the label 0.
//
// Cost: O(n^2 m) at worst for n nodes and m arcs, and a few passes over the arcs as a rule.

#include "methods/maxflow/flow_graph.hpp"
#include "support/bit_set.hpp"

namespace pdn {

class PushRelabel {
 public:
  enum class Goal {
    kMaximumFlow,
    kFeasibility,  // the first stranded excess ends the search, or a level that is too narrow
  };

  PushRelabel(FlowGraph& graph, Array<Int128>& excess, Goal goal);

  // Returns false if the budget ran out first; it can then be called again. Once it has returned
  // true, a further call starts afresh, for a graph whose blocked edges have changed.
  bool run(Budget& budget);
  // After a run that left excess: nodes that hold more than they can use or send.
  [[nodiscard]] Array<Node> cut() const;

 private:
  struct NodeState {
    int current;  // the edges before it need no second look until the node is relabelled
    Node next;    // active, with the same label
  };

  // Sign is 1 if excesses travel, and -1 if deficits do.
  template <int Sign>
  Work relabel_all();
  template <int Sign>
  bool can_carry(Range places, Int128 amount, Work& work) const;
  template <int Sign>
  Work serve_wave();
  template <int Sign>
  Work discharge(Node node);
  template <int Sign>
  bool relabel(Node node, Work& work);
  void choose_direction();
  void strand_above(int gap);
  void activate(Node node);

  FlowGraph& graph_;
  Array<Int128>& excess_;
  Goal goal_;
  int unreachable_;  // the label of a node that can reach no deficit
  Array<int> label_;
  Array<NodeState> state_;
  Array<Node> queue_;
  Array<int> population_;  // of each label
  Array<Node> first_active_;
  BitSet active_labels_;
  int sign_ = 1;
  int turns_ = 0;
  int wave_ = 0;  // the label being served
  int highest_ = 0;
  int narrow_level_ = kNone;  // the excess from this label up cannot pass to the next lower
  Work until_relabelling_ = 0;
  Work until_gap_sweep_ = 0;
  bool has_stranded_ = false;
};

}  // namespace pdn

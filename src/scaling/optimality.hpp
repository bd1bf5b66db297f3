#pragma once

// The assessment of a flow and its potentials against the costs as given.
//
// After a round, no reduced cost has the wrong sign by a unit or more. An arc is tight if its
// reduced cost is within a unit of zero, and resolved if a unit is past the digits that its cost
// must keep. Moving the cost of each resolved tight arc by less than a unit makes it exactly tight.
// The unresolved ones are made tight by moving the potentials instead. That works if they close no
// cycle of tight arcs, and if no other arc's reduced cost is as small as those moves. Then the flow
// is exactly optimal for costs that keep their digits.

#include <climits>

#include "scaling/reduced_costs.hpp"
#include "support/job.hpp"

namespace pdn {

// The tight arcs that a pass has met, and the least reduced cost of the others.
class TightArcs {
 public:
  void add_slack(double units) { least_slack_ = std::min(least_slack_, units); }
  void add_resolved(Node tail, Node head) { resolved_.push_back({tail, head}); }
  void add_unresolved(Node tail, Node head, double units) {
    unresolved_.push_back({{tail, head}, units});
  }
  TightArcs& operator+=(const TightArcs& other);

  // Whether the potentials can be moved as described above.
  [[nodiscard]] bool can_be_made_exact(Node nodes) const;

 private:
  struct Ends {
    Node tail;
    Node head;
  };
  struct Unresolved : Ends {
    double units;
  };

  Array<Ends> resolved_;
  Array<Unresolved> unresolved_;
  double least_slack_ = HUGE_VAL;
};

// Potentials say nothing of a cost of fewer units than this, so it is refined even on a forest.
inline constexpr double kFewUnits = 1000;

// What the costs must keep.
struct CostRules {
  int digits;
  bool must_be_exact;  // no cost has more digits than that
  // Whether the arcs are all there are, so that the potentials may be taken to move on a forest.
  bool has_all_arcs = true;
};

// The fewest units of a cost that is resolved.
inline double resolved_units(const CostRules& rules) {
  return rules.must_be_exact ? HUGE_VAL : estimate_of({2, rules.digits - 1});
}

struct Doubts {
  // The flow could move towards the side, at a gain of so many units.
  struct Violation {
    Arc arc;
    int side;
    double units;
  };

  Array<Violation> violations;
  bool is_accepted = true;
  // A round in units of ten to this power would resolve every tight arc.
  int needed_place = INT_MAX;
  // Of the marginal costs of the quadratic arcs that carry flow, and of the padded tight arcs.
  double largest_size = 0;
};

Doubts assess_optimality(const ReducedCosts& reduced, const CostRules& rules, const Job& job);

}  // namespace pdn

#pragma once

// The maximum flow from the supplies to the demands, both taken as limits, and the minimum cut.
//
//   paired_graph       lays the arcs out, with those of the sources and sinks already full
//   greedy_matching    gives a start if most capacities are 1
//   search_trees       settles networks whose paths are short; where it gives up,
//   pseudoflow_method  goes on from its flow, in turns with push_relabel
//   acyclic_flow       cancels the cycles, and gives the order in which what is stranded goes back

#include "network/network.hpp"
#include "network/problem.hpp"
#include "support/context.hpp"
#include "support/status.hpp"

namespace pdn {

struct MaximumFlow {
  // kOptimal, kUnbounded, or kOutOfRange for a value of kPlenty or more.
  Status status = Status::kOutOfRange;
  Flow value = 0;
  // A flow without cycles. The potential is 1 on the source side of the minimum cut, and else 0.
  // That side is the smallest: the nodes to which more could be sent.
  Solution solution;
  Array<Arc> path;  // unbounded: without upper bounds, from an unlimited supply to such a demand
};

// Costs and lower bounds are not looked at. A supply may be +-kUnlimited. The flow and the cut are
// checked against the problem as given. Bad arcs and limits are thrown as Failure.
MaximumFlow find_maximum_flow(Problem problem, const Context& context);
// With a team of its own.
MaximumFlow find_maximum_flow(const Problem& problem, const Parameters& parameters,
                              Monitor& monitor, Statistics& statistics);

// Whether the most that can be delivered is found that way, and not as a minimum-cost flow.
inline bool delivers_by_maximum_flow(const Parameters& parameters, bool has_lower_bounds) {
  return parameters.algorithm == Algorithm::kAuto && !has_lower_bounds;
}

}  // namespace pdn

#pragma once

#include "network/network.hpp"
#include "network/problem.hpp"
#include "support/job.hpp"

namespace pdn {

// The arcs on which the optima of a problem differ, and one optimal flow on them.
class TiedArcs {
 public:
  explicit TiedArcs(Node nodes) : number_(nodes, kNone) {}

  // Nodes count from 0. The flow on an arc that is not counted, such as a hub's, may be anything.
  void add(Arc arc, Node tail, Node head, Flow least, Flow flow, Flow most, bool is_counted);
  // Calls take(arc, flow) with the flows of the least sum of squares.
  template <class Take>
  void even_out(const Job& job, const Take& take) const {
    const Array<Flow> flow = least_squares(job);
    for (Arc arc = 0; arc < count_of(flow); ++arc) take(origin_[arc], flow[arc]);
  }

 private:
  Node number_of(Node node);
  [[nodiscard]] Array<Flow> least_squares(const Job& job) const;

  Array<Node> number_;
  Array<Arc> origin_;
  OwnedProblem problem_;  // its supplies are in shipped_
  Array<Cost> weight_;
  Array<Int128> shipped_;
  Flow largest_ = 0;
};

// Moves an optimum to the one with the least sum of squares on the first `counted` arcs. The
// potentials stay, since they prove every optimum.
void share_ties(const Problem& problem, Arc counted, Solution& optimum, const Job& job);

// How closely the marginal costs of real flows are met, as a share of a typical one.
double precision_of(const Settings& settings);

}  // namespace pdn

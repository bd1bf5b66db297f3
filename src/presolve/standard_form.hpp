#pragma once

#include <algorithm>
#include <span>

#include "network/network.hpp"
#include "network/problem.hpp"
#include "network/validate.hpp"
#include "support/team.hpp"

namespace pdn {

// A valid, balanced problem as a Network, and the way back.
//
// Self-loops and fixed arcs are settled and lower bounds are shifted to zero. Capacities are cut
// down to one more than any flow that an optimum needs, which changes neither the optimal cost nor
// the optimal potentials. That fails only if the problem is unbounded or needs flows beyond
// kMaxFlow, and then the final check against the problem fails too. With quadratic costs it is
// for the caller to cut the bounds down, and to add the quadratic terms to the network.
class StandardForm {
 public:
  StandardForm(const Problem& problem, const ArcTraits& traits, Team& team);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  // Its user may change it, or take it, once `adopt` is no longer needed.
  [[nodiscard]] Network& network() { return network_; }
  // Calls body(arc, the problem's arc) for every arc of the network, in parallel.
  template <class Body>
  void for_each_arc(Team& team, const Body& body) const {
    team.run([&](int part) {
      const Body local = body;  // no store can alias its captures
      const Range share = team.share(arcs_, part);
      auto next = std::ranges::upper_bound(kept_before_, share.begin);
      for (Arc arc = share.begin; arc < share.end; ++next) {
        const auto skipped = static_cast<int>(next - kept_before_.begin());
        for (const Arc end = std::min(*next, share.end); arc < end; ++arc)
          local(arc, arc + skipped);
      }
    });
  }
  // The problem's cost less the network's, roughly.
  [[nodiscard]] double cost_offset() const { return cost_offset_; }

  // A solution of the network from a guess at the problem's. Either part may be empty.
  [[nodiscard]] Solution adopt(std::span<const Flow> flow, std::span<const Cost> potential,
                               Team& team) const;
  [[nodiscard]] Solution restore(Solution solution, Team& team) const;

 private:
  [[nodiscard]] Int128 flow_on_negative_cycles(Team& team) const;
  void shift_supplies();
  void copy_arcs(Flow limit, Team& team);

  Problem problem_;  // without lower bounds if all are zero
  Network network_;
  Arc arcs_ = 0;
  // For each settled arc, and then for the end, the arcs of the network that come before it.
  Array<Arc> kept_before_;
  double cost_offset_ = 0;
};

}  // namespace pdn

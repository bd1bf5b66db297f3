#include "exact/repair.hpp"

#include <utility>

#include "exact/path_search.hpp"

namespace pdn {
namespace {

// A sweep of local searches that all fail costs this many passes over the arcs: about what the
// global round does that it tries to avoid.
constexpr double kSweepPasses = 2;
// Enough to get past a node's own neighbourhood, however many nodes are unbalanced.
constexpr double kLeastSearchScans = 200;
// Sweeps go on while each leaves no more than this share of the nodes unbalanced.
constexpr double kSweepProgress = 0.8;

class Repair {
 public:
  Repair(Pseudoflow& pseudoflow, Team& team, Effort& effort, Monitor& monitor)
      : pseudoflow_(pseudoflow),
        effort_(effort),
        monitor_(monitor),
        search_(pseudoflow, team, effort, monitor) {
    for (Node node = 0; node < pseudoflow.network.nodes(); ++node) {
      if (pseudoflow.excess[node] != 0) unbalanced_.push_back(node);
    }
  }

  Outcome run() {
    bool forwards = true;
    while (!unbalanced_.empty()) {
      if (effort_.is_spent()) return {};
      const int before = count_of(unbalanced_);
      if (!sweep()) return {std::nullopt, search_.cut()};
      if (count_of(unbalanced_) <= kSweepProgress * before || effort_.is_spent()) continue;
      if (search_.open_paths(unbalanced_, forwards) == PathSearch::End::kCutOff) {
        return {std::nullopt, search_.cut()};
      }
      forwards = !forwards;
      route_maximum_flow(pseudoflow_, pseudoflow_.arcs_of_zero_reduced_cost(), effort_, monitor_);
      forget_balanced_nodes();
    }
    return {std::move(pseudoflow_.solution), {}};
  }

 private:
  // Gives each unbalanced node its share of searching. False if one is cut off.
  bool sweep() {
    const double all_scans = kSweepPasses * 2 * pseudoflow_.network.arcs();
    const auto share =
        static_cast<std::int64_t>(kLeastSearchScans + all_scans / count_of(unbalanced_));
    for (const Node node : unbalanced_) {
      const std::int64_t stop = effort_.scans + share;
      while (pseudoflow_.excess[node] != 0 && effort_.scans < stop && !effort_.is_spent()) {
        const PathSearch::End end = search_.augment_from(node, share);
        if (end == PathSearch::End::kCutOff) return false;
        if (end == PathSearch::End::kTooLong) break;
      }
    }
    forget_balanced_nodes();
    return true;
  }

  void forget_balanced_nodes() {
    std::erase_if(unbalanced_, [&](Node node) { return pseudoflow_.excess[node] == 0; });
  }

  Pseudoflow& pseudoflow_;
  Effort& effort_;
  Monitor& monitor_;
  PathSearch search_;
  Array<Node> unbalanced_;
};

}  // namespace

Outcome repair(const Network& network, Solution start, Team& team, Effort& effort,
               Monitor& monitor) {
  enforce_slackness(network, start, team);
  Pseudoflow pseudoflow(network, std::move(start));
  if (pseudoflow.unbalanced_nodes() == 0) return {std::move(pseudoflow.solution), {}};
  try {
    return Repair(pseudoflow, team, effort, monitor).run();
  } catch (const PotentialOverflow&) {
    return {};
  }
}

}  // namespace pdn

#include "paths/shortest_paths.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "paths/path_search.hpp"

namespace pdn {
namespace {

// A sweep of local searches that all fail costs this many passes over the arcs: about what the
// global round does that it tries to avoid.
constexpr double kSweepPasses = 2;
// Enough to get past a node's own neighbourhood, however many nodes are unbalanced.
constexpr double kLeastSearchScans = 200;
// Sweeps go on while each leaves no more than this share of the nodes unbalanced.
constexpr double kSweepProgress = 0.8;
// With fewer, searches go far and mostly end at a border.
constexpr int kLeastRootsPerRegion = 32;
// A few milliseconds of searching.
constexpr int kScansBetweenPolls = 1 << 19;

class Repair {
 public:
  Repair(Pseudoflow& pseudoflow, Team& team, Effort& effort, Monitor& monitor)
      : pseudoflow_(pseudoflow),
        team_(team),
        effort_(effort),
        monitor_(monitor),
        graph_(pseudoflow, team),
        search_(graph_, {0, graph_.nodes()}, &monitor) {
    for (Node node = 0; node < pseudoflow.network.nodes(); ++node) {
      if (pseudoflow.excess[node] != 0) unbalanced_.push_back(node);
    }
  }

  Outcome run() {
    bool forwards = true;
    bool uses_regions = team_.parts() > 1;
    while (!unbalanced_.empty()) {
      if (effort_.is_spent()) return {};
      const int before = count_of(unbalanced_);
      if (uses_regions && before >= kLeastRootsPerRegion * team_.parts()) {
        sweep_regions();
        uses_regions = count_of(unbalanced_) <= kSweepProgress * before;
        continue;
      }
      if (!sweep()) return {std::nullopt, search_.cut()};
      if (count_of(unbalanced_) <= kSweepProgress * before || effort_.is_spent()) continue;
      if (search_.open_paths(unbalanced_, forwards) == PathSearch::End::kCutOff) {
        return {std::nullopt, search_.cut()};
      }
      forwards = !forwards;
      fill_free_paths();
    }
    graph_.write_potentials(team_);
    return {std::move(pseudoflow_.solution), {}};
  }

 private:
  struct Region {
    PathSearch search;
    Range roots;  // of the unbalanced nodes, those that have yet to be served
  };

  [[nodiscard]] std::int64_t share_of_scans() const {
    const double all_scans = kSweepPasses * 2 * pseudoflow_.network.arcs();
    return static_cast<std::int64_t>(kLeastSearchScans + all_scans / count_of(unbalanced_));
  }

  // False if the node is cut off.
  bool serve(Node node, PathSearch& search, std::int64_t share) const {
    const std::int64_t stop = search.scans + share;
    while (graph_.excess(node) != 0 && search.scans < stop) {
      const PathSearch::End end = search.augment_from(node, share);
      if (end != PathSearch::End::kProgress) return end == PathSearch::End::kTooLong;
    }
    return true;
  }

  // Gives each unbalanced node its share of searching. False if one is cut off.
  bool sweep() {
    const std::int64_t share = share_of_scans();
    for (int i = 0; i < count_of(unbalanced_) && !effort_.is_spent(); ++i) {
      const bool is_cut_off = !serve(unbalanced_[i], search_, share);
      collect_work(search_);
      if (is_cut_off) return false;
    }
    forget_balanced_nodes();
    return true;
  }

  // The same in parallel, for paths that stay within a range of nodes. A node that is cut off waits
  // for a sweep of the whole.
  void sweep_regions() {
    const std::int64_t share = share_of_scans();
    const auto border = [&](int root) {
      return root < count_of(unbalanced_) ? unbalanced_[root] : graph_.nodes();
    };
    std::vector<Region> regions;
    for (int part = 0; part < team_.parts(); ++part) {
      const Range roots = team_.share(count_of(unbalanced_), part);
      const Range nodes{part == 0 ? 0 : border(roots.begin), border(roots.end)};
      regions.push_back({{graph_, nodes, nullptr}, roots});
    }
    const auto is_busy = [](const Region& region) { return region.roots.size() > 0; };
    while (!effort_.is_spent() && std::any_of(regions.begin(), regions.end(), is_busy)) {
      team_.run([&](int part) {
        Region& region = regions[part];
        while (is_busy(region) && region.search.scans < kScansBetweenPolls) {
          serve(unbalanced_[region.roots.begin++], region.search, share);
        }
      });
      for (Region& region : regions) collect_work(region.search);
      monitor_.poll();
    }
    forget_balanced_nodes();
  }

  void fill_free_paths() {
    collect_work(search_);
    graph_.write_potentials(team_);
    const Array<Arc> free_arcs = pseudoflow_.arcs_of_zero_reduced_cost();
    route_maximum_flow(pseudoflow_, free_arcs, effort_, monitor_);
    for (const Arc arc : free_arcs) graph_.reread_arc(arc);
    for (const Node node : unbalanced_) graph_.reread_excess(node);
    forget_balanced_nodes();
  }

  void collect_work(PathSearch& search) {
    effort_.scans += std::exchange(search.scans, 0);
    effort_.paths += std::exchange(search.paths, 0);
  }

  void forget_balanced_nodes() {
    std::erase_if(unbalanced_, [&](Node node) { return pseudoflow_.excess[node] == 0; });
  }

  Pseudoflow& pseudoflow_;
  Team& team_;
  Effort& effort_;
  Monitor& monitor_;
  ResidualGraph graph_;
  PathSearch search_;
  Array<Node> unbalanced_;  // in rising order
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

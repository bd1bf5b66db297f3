#include "methods/paths/shortest_paths.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "methods/paths/local_search.hpp"
#include "methods/paths/search_forest.hpp"

namespace pdn {
namespace {

constexpr int kWorkToBuildAnArc = 25;
constexpr int kWorkPerScan = 6;
// A sweep of local searches that all fail costs this many passes over the arcs.
constexpr double kSweepPasses = 2;
// Enough to get past a node's own neighbourhood, however many nodes are unbalanced.
constexpr double kLeastSearchScans = 200;
// With fewer roots at the start, searches go far, and the forest's from both ends are shorter.
constexpr int kLeastRootsPerRegion = 128;
// A sweep goes on while this share of its roots settle. It may waste this many passes over the arcs
// besides, since hard roots come in clusters.
constexpr double kLeastSettledShare = 0.3;
constexpr double kWastedPasses = 0.25;
// A millisecond of searching.
constexpr int kScansPerInstalment = 1 << 17;

class ShortestPaths final : public FlowMethod {
 public:
  ShortestPaths(const Network& network, Solution start, const Context& context)
      : FlowMethod(network, context),
        pseudoflow_(network, with_slackness(network, std::move(start), context.team)),
        first_excess_(total_excess(pseudoflow_.excess)),
        parts_(context.team.parts()) {
    budget_.spend(Work{kWorkToBuildAnArc} * network.arcs());
    for (Node node = 0; node < network.nodes(); ++node) {
      if (pseudoflow_.excess[node] != 0) unbalanced_.push_back(node);
    }
    if (!unbalanced_.empty()) graph_.emplace(network, pseudoflow_.solution.flow, context.team);
  }

  // The ground of the forest hides one side's share, so the other counts.
  [[nodiscard]] double share_left() const override {
    Int128 excess = 0;
    Int128 deficit = 0;
    for (const Node node : unbalanced_) {
      (pseudoflow_.excess[node] > 0 ? excess : deficit) += pseudoflow_.excess[node];
    }
    return static_cast<double>(std::max(excess, -deficit)) / std::max(first_excess_, 1.0);
  }

 private:
  struct Region {
    LocalSearch search;
    Range roots;  // of the unbalanced nodes, those that have yet to be served
    double spare_roots;
    int served = 0;
    int settled = 0;

    [[nodiscard]] bool is_fruitful() const {
      return settled >= kLeastSettledShare * (served - spare_roots);
    }
    [[nodiscard]] bool is_busy() const { return roots.size() > 0 && is_fruitful(); }
  };

  Verdict advance() override {
    try {
      while (!forest_ && !is_balanced_ && !budget_.is_spent())
        regions_.empty() ? plan_sweep() : go_on_sweeping();
    } catch (const PotentialOverflow&) {
      return Verdict::kGaveUp;
    }
    if (!forest_) return is_balanced_ ? Verdict::kOptimal : Verdict::kUndecided;
    const Verdict verdict = forest_->run(budget_);
    return verdict == Verdict::kOptimal && !forest_->write_potentials() ? Verdict::kGaveUp
                                                                        : verdict;
  }

  void write(Outcome& outcome) override {
    if (outcome.verdict == Verdict::kInfeasible) outcome.cut = forest_->cut();
    if (outcome.verdict != Verdict::kOptimal) {
      leave_labels();
      forest_ ? forest_->write_potentials() : fit_potentials(pseudoflow_.solution.potential);
    }
    outcome.solution = std::move(pseudoflow_.solution);
  }

  // Each thread gets a range of nodes, or one gets all, or the forest takes over.
  void plan_sweep() {
    std::erase_if(unbalanced_, [&](Node node) { return pseudoflow_.excess[node] == 0; });
    const int roots = count_of(unbalanced_);
    if (roots < kLeastRootsPerRegion * parts_) parts_ = std::min(parts_, 1);
    if (roots == 0 || parts_ == 0 || (labels_.empty() && roots < kLeastRootsPerRegion)) {
      leave_labels();
      is_balanced_ = roots == 0;
      if (!is_balanced_) forest_.emplace(*graph_, pseudoflow_, context_.statistics);
      return;
    }
    if (labels_.empty()) make_labels();
    scans_per_root_ =
        static_cast<std::int64_t>(kLeastSearchScans + kSweepPasses * network_.arcs() / roots);
    const auto border = [&](int root) {
      return root < roots ? unbalanced_[root] : network_.nodes();
    };
    for (int part = 0; part < parts_; ++part) {
      const Range share = parts_ == 1 ? Range{0, roots} : context_.team.share(roots, part);
      const Range nodes{part == 0 ? 0 : border(share.begin), border(share.end)};
      regions_.push_back({{*graph_, pseudoflow_.excess, labels_, nodes},
                          share,
                          kWastedPasses * network_.arcs() / static_cast<double>(scans_per_root_)});
    }
  }

  void go_on_sweeping() {
    const std::int64_t instalment = std::min<Work>(kScansPerInstalment, budget_.left());
    if (parts_ == 1) {
      sweep(regions_[0], instalment);
    } else {
      context_.team.run([&](int part) { sweep(regions_[part], instalment); });
    }
    int served = 0;
    int settled = 0;
    for (Region& region : regions_) {
      context_.statistics.repair_paths += std::exchange(region.search.paths, 0);
      context_.statistics.repair_scans += region.search.scans;
      budget_.spend(1 + kWorkPerScan * std::exchange(region.search.scans, 0) / parts_);
      served += region.served;
      settled += region.settled;
    }
    const auto is_busy = [](const Region& region) { return region.is_busy(); };
    if (std::any_of(regions_.begin(), regions_.end(), is_busy)) return;
    if (settled <= kLeastSettledShare * served) parts_ = parts_ > 1 ? 1 : 0;
    regions_.clear();
  }

  void sweep(Region& region, std::int64_t instalment) const {
    LocalSearch& search = region.search;
    while (region.is_busy() && search.scans < instalment) {
      const Node root = unbalanced_[region.roots.begin++];
      if (pseudoflow_.excess[root] == 0) continue;
      const std::int64_t stop = search.scans + scans_per_root_;
      while (pseudoflow_.excess[root] != 0 && search.augment_from(root, stop - search.scans)) {
      }
      ++region.served;
      region.settled += static_cast<int>(pseudoflow_.excess[root] == 0);
    }
  }

  void make_labels() {
    labels_.resize(network_.nodes());
    context_.team.for_each(network_.nodes(), [&](Node node) {
      const Int128 excess = pseudoflow_.excess[node];
      labels_[node] = {pseudoflow_.solution.potential[node], Frontier::kUnreached, kNone, 0,
                       int{excess > 0} - int{excess < 0}};
    });
  }

  void leave_labels() {
    for (Node node = 0; node < count_of(labels_); ++node) {
      pseudoflow_.solution.potential[node] = labels_[node].potential;
    }
    labels_ = Array<LocalSearch::Label>();
  }

  Pseudoflow pseudoflow_;
  double first_excess_;
  std::optional<ResidualGraph> graph_;  // none if there is nothing to ship
  Array<Node> unbalanced_;              // in rising order; some may have settled since
  Array<LocalSearch::Label> labels_;
  int parts_;  // of the next sweep; 0 once sweeps no longer pay
  std::vector<Region> regions_;
  std::int64_t scans_per_root_ = 0;
  bool is_balanced_ = false;
  std::optional<SearchForest> forest_;
};

}  // namespace

std::unique_ptr<FlowMethod> make_shortest_paths(const Network& network, Solution start,
                                                const Context& context) {
  return std::make_unique<ShortestPaths>(network, std::move(start), context);
}

}  // namespace pdn

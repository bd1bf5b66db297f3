#include "paths/assignment.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <functional>
#include <utility>
#include <vector>

#include "paths/matching_search.hpp"

namespace pdn {
namespace {

// In the first sweep a search scans this many nodes, and in each later one this many times more.
constexpr int kFirstShare = 4;
constexpr int kShareGrowth = 4;
// A batch scans about this fraction of the arcs. Larger ones clash more, and smaller ones wait
// more.
constexpr int kBatchesPerPass = 128;
// Below this many arcs for each thread, a batch is over before the threads have met.
constexpr int kLeastBatchScans = 1000;
// A sweep goes on alone once this share of its plans has clashed, and a few more.
constexpr double kMostClashes = 0.25;
constexpr int kFewClashes = 8;
// More threads would only clash more.
constexpr int kMostSearchers = 4;

class Assignment {
 public:
  Assignment(const Network& network, const Solution& start, Team& team, Effort& effort,
             Monitor& monitor)
      : network_(network),
        team_(team),
        effort_(effort),
        monitor_(monitor),
        matching_(network, start, team),
        searchers_(count_searchers(), {{matching_, network.nodes()}, {}}),
        changed_in_(searchers_.size() > 1 ? network.nodes() : 0, 0) {}

  Outcome run() {
    std::array<Array<Node>, 2> sides;
    for (Node node = 0; node < network_.nodes(); ++node) {
      sides[static_cast<int>(network_.supply[node] < 0)].push_back(node);
    }
    for (share_ = kFirstShare; !sides[0].empty(); share_ *= kShareGrowth) {
      for (Array<Node>& singles : sides) {
        std::erase_if(singles, [&](Node node) { return !matching_.is_single(node); });
        for (const Node root : sweep_in_batches(singles)) {
          if (effort_.is_spent()) return {};
          if (!serve(root)) return {std::nullopt, cut_around(root)};
        }
      }
    }
    return {matching_.solution(team_), {}};
  }

 private:
  using Changes = std::span<const MatchingSearch::Change>;
  struct Searcher {
    MatchingSearch search;
    std::span<const Node> roots;  // that it has yet to search from
  };

  [[nodiscard]] int batch_scans() const { return network_.arcs() / kBatchesPerPass; }
  [[nodiscard]] int count_searchers() const {
    return std::clamp(batch_scans() / kLeastBatchScans, 1, std::min(team_.parts(), kMostSearchers));
  }

  // Returns the roots that are left to be served one by one.
  Array<Node> sweep_in_batches(std::span<const Node> roots) {
    const int parts = count_of(searchers_);
    for (int part = 0; part < parts; ++part) {
      searchers_[part].roots =
          roots.first((part + 1) * roots.size() / parts).subspan(part * roots.size() / parts);
    }
    Array<Node> left;
    for (int tried = 0; parts > 1 && tried < count_of(roots) && !effort_.is_spent() &&
                        count_of(left) <= kFewClashes + kMostClashes * tried;) {
      team_.run([&](int part) {
        if (part < parts) plan_batch(searchers_[part]);
      });
      ++batch_;
      for (Searcher& searcher : searchers_) {
        for (const MatchingSearch::Plan& plan : searcher.search.plans) {
          if (!try_plan(plan, searcher.search.changes_of(plan))) left.push_back(plan.root);
          ++tried;
        }
        collect(searcher.search);
      }
    }
    for (const Searcher& searcher : searchers_) {
      left.insert(left.end(), searcher.roots.begin(), searcher.roots.end());
    }
    return left;
  }

  void plan_batch(Searcher& searcher) const {
    const int quota = batch_scans() / count_of(searchers_);
    for (; searcher.search.scans < quota && !searcher.roots.empty();
         searcher.roots = searcher.roots.subspan(1)) {
      searcher.search.search_from(searcher.roots.front(), share_);
    }
  }

  // Searches from one side only raise the prices of the other, so plans that change different nodes
  // leave each other valid.
  bool try_plan(const MatchingSearch::Plan& plan, Changes changes) {
    const auto clashes = [&](const auto& change) { return changed_in_[change.node] == batch_; };
    if (plan.is_cut_off || std::any_of(changes.begin(), changes.end(), clashes)) return false;
    for (const MatchingSearch::Change& change : changes) changed_in_[change.node] = batch_;
    carry_out(plan, changes);
    return true;
  }

  // False if the root is cut off.
  bool serve(Node root) {
    MatchingSearch& search = searchers_[0].search;
    search.search_from(root, share_);
    const MatchingSearch::Plan plan = search.plans[0];
    if (!plan.is_cut_off) carry_out(plan, search.changes);
    collect(search);
    return !plan.is_cut_off;
  }

  void carry_out(const MatchingSearch::Plan& plan, Changes changes) {
    bool is_in_range = matching_.raise_price(plan.root, -plan.fall);
    for (const MatchingSearch::Change& change : changes) {
      if (change.mate.to == kNone) {
        is_in_range &= matching_.raise_price(change.node, change.rise);
      } else {
        matching_.pair(change.node, change.mate);
      }
    }
    if (!is_in_range) throw PotentialOverflow{};
    effort_.paths += static_cast<int>(!matching_.is_single(plan.root));
  }

  void collect(MatchingSearch& search) {
    effort_.scans += search.scans;
    monitor_.tick(std::exchange(search.scans, 0));
    search.plans.clear();
    search.changes.clear();
  }

  // The search has come to one more node on the root's side than on the other.
  [[nodiscard]] Array<Node> cut_around(Node root) const {
    Array<std::uint8_t> is_reached(network_.nodes(), 0);
    is_reached[root] = 1;
    for (const Node node : searchers_[0].search.reached())
      is_reached[node] = is_reached[matching_.mate(node).node] = 1;
    return cut_of(is_reached, network_.supply[root] > 0);
  }

  const Network& network_;
  Team& team_;
  Effort& effort_;
  Monitor& monitor_;
  Matching matching_;
  std::vector<Searcher> searchers_;
  Array<std::uint16_t> changed_in_;  // the last batch, which may wrap around to a false clash
  std::uint16_t batch_ = 0;
  std::int64_t share_ = 0;
};

}  // namespace

bool is_assignment(const Network& network, Team& team) {
  const auto is_unit = [](Flow supply) { return std::abs(supply) == 1; };
  const auto all_fit = [&](Range arcs) {
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      if (network.supply[network.tail[arc]] <= network.supply[network.head[arc]]) return 0;
      if (std::abs(network.cost[arc]) > INT32_MAX) return 0;
    }
    return 1;
  };
  return std::all_of(network.supply.begin(), network.supply.end(), is_unit) &&
         team.reduce(network.arcs(), all_fit, std::bit_and()) != 0;
}

Outcome solve_assignment(const Network& network, const Solution& start, Team& team, Effort& effort,
                         Monitor& monitor) {
  try {
    return Assignment(network, start, team, effort, monitor).run();
  } catch (const PotentialOverflow&) {
    return {};
  }
}

}  // namespace pdn

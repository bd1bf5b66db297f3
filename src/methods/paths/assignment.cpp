#include "methods/paths/assignment.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <functional>
#include <utility>
#include <vector>

#include "methods/paths/matching_search.hpp"
#include "network/pseudoflow.hpp"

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
constexpr int kWorkToListAPair = 15;
constexpr int kWorkPerScannedPair = 8;

template <class EdgeCost>
class Assignment final : public FlowMethod {
 public:
  Assignment(const Network& network, const Solution& start, const Context& context)
      : FlowMethod(network, context),
        matching_(network, start, context.team),
        searchers_(count_searchers(), {{matching_, network.nodes()}, {}}),
        changed_in_(searchers_.size() > 1 ? network.nodes() : 0, 0) {
    budget_.spend(Work{kWorkToListAPair} * network.arcs());
    for (Node node = 0; node < network.nodes(); ++node) {
      singles_[static_cast<int>(network.supply[node] < 0)].push_back(node);
    }
  }

  [[nodiscard]] double share_left() const override {
    const auto is_single = [&](Node row) { return matching_.is_single(row); };
    return 2.0 *
           static_cast<double>(std::count_if(singles_[0].begin(), singles_[0].end(), is_single)) /
           network_.nodes();
  }

 private:
  using Change = typename MatchingSearch<EdgeCost>::Change;
  using Plan = typename MatchingSearch<EdgeCost>::Plan;
  using Changes = std::span<const Change>;
  struct Searcher {
    MatchingSearch<EdgeCost> search;
    std::span<const Node> roots;  // that it has yet to search from
  };

  Verdict advance() override {
    try {
      while (!budget_.is_spent()) {
        if (next_ == count_of(waiting_)) {
          if (!begin_sweep()) return Verdict::kOptimal;
        } else if (!serve(waiting_[next_++])) {
          return Verdict::kInfeasible;
        }
      }
    } catch (const PotentialOverflow&) {
      return Verdict::kGaveUp;
    }
    return Verdict::kUndecided;
  }

  void write(Outcome& outcome) override {
    if (outcome.verdict == Verdict::kInfeasible) outcome.cut = cut_around(waiting_[next_ - 1]);
    if (outcome.verdict != Verdict::kGaveUp) outcome.solution = matching_.solution(context_.team);
  }

  // Returns false if no node is single.
  bool begin_sweep() {
    side_ = 1 - side_;
    if (side_ == 0) share_ = share_ == 0 ? kFirstShare : share_ * kShareGrowth;
    Array<Node>& roots = singles_[side_];
    std::erase_if(roots, [&](Node node) { return !matching_.is_single(node); });
    next_ = 0;
    waiting_.clear();
    sweep_in_batches(roots);
    return !roots.empty();
  }

  [[nodiscard]] int batch_scans() const { return network_.arcs() / kBatchesPerPass; }
  [[nodiscard]] int count_searchers() const {
    return std::clamp(batch_scans() / kLeastBatchScans, 1,
                      std::min(context_.team.parts(), kMostSearchers));
  }

  // The threads plan searches side by side, on a matching that stands still. Their plans are then
  // carried out in turn. A root whose plan clashes with an earlier one waits to be served alone,
  // and once too many do, so do all the rest.
  void sweep_in_batches(std::span<const Node> roots) {
    const std::size_t parts = searchers_.size();
    for (std::size_t part = 0; part < parts; ++part) {
      const std::size_t begin = part * roots.size() / parts;
      searchers_[part].roots = roots.subspan(begin, (part + 1) * roots.size() / parts - begin);
    }
    int planned = 0;
    const auto batches_pay = [&] {
      return count_of(waiting_) <= kFewClashes + kMostClashes * planned;
    };
    while (parts > 1 && planned < count_of(roots) && batches_pay() && !budget_.is_spent()) {
      context_.team.run([&](int part) {
        if (part < count_of(searchers_)) plan_batch(searchers_[part]);
      });
      planned += carry_out_batch();
    }
    for (const Searcher& searcher : searchers_) {
      waiting_.insert(waiting_.end(), searcher.roots.begin(), searcher.roots.end());
    }
  }

  void plan_batch(Searcher& searcher) const {
    const int quota = batch_scans() / count_of(searchers_);
    for (; searcher.search.scans < quota && !searcher.roots.empty();
         searcher.roots = searcher.roots.subspan(1)) {
      searcher.search.search_from(searcher.roots.front(), share_);
    }
  }

  // Returns how many plans there were.
  int carry_out_batch() {
    ++batch_;
    int plans = 0;
    for (Searcher& searcher : searchers_) {
      for (const Plan& plan : searcher.search.plans) {
        if (!try_plan(plan, searcher.search.changes_of(plan))) waiting_.push_back(plan.root);
      }
      plans += count_of(searcher.search.plans);
      collect(searcher.search);
    }
    return plans;
  }

  // Searches from one side only raise the prices of the other, so plans that change different nodes
  // leave each other valid.
  bool try_plan(const Plan& plan, Changes changes) {
    const auto clashes = [&](const auto& change) { return changed_in_[change.node] == batch_; };
    if (plan.is_cut_off || std::any_of(changes.begin(), changes.end(), clashes)) return false;
    for (const Change& change : changes) changed_in_[change.node] = batch_;
    carry_out(plan, changes);
    return true;
  }

  // False if the root is cut off.
  bool serve(Node root) {
    MatchingSearch<EdgeCost>& search = searchers_[0].search;
    search.search_from(root, share_);
    const Plan plan = search.plans[0];
    if (!plan.is_cut_off) carry_out(plan, search.changes);
    collect(search);
    return !plan.is_cut_off;
  }

  void carry_out(const Plan& plan, Changes changes) {
    bool is_in_range = matching_.raise_price(plan.root, -plan.fall);
    for (const Change& change : changes) {
      if (change.mate.to == kNone) {
        is_in_range &= matching_.raise_price(change.node, change.rise);
      } else {
        matching_.pair(change.node, change.mate);
      }
    }
    if (!is_in_range) throw PotentialOverflow{};
    context_.statistics.repair_paths += static_cast<int>(!matching_.is_single(plan.root));
  }

  void collect(MatchingSearch<EdgeCost>& search) {
    context_.statistics.repair_scans += search.scans;
    budget_.spend(kWorkPerScannedPair * std::exchange(search.scans, 0));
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

  Matching<EdgeCost> matching_;
  std::vector<Searcher> searchers_;
  Array<std::uint16_t> changed_in_;  // the last batch, which may wrap around to a false clash
  std::uint16_t batch_ = 0;
  std::int64_t share_ = 0;              // the nodes that a search of this sweep may scan
  std::array<Array<Node>, 2> singles_;  // rows and columns; some may have found a mate since
  int side_ = 1;
  Array<Node> waiting_;  // the roots of this sweep that are served one by one
  int next_ = 0;
};

}  // namespace

bool is_assignment(const Network& network, Team& team) {
  const auto is_unit = [](Flow supply) { return std::abs(supply) == 1; };
  const Cost most = kMaxCost / std::max(network.nodes(), 1);
  const auto all_fit = [&](Range arcs) {
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      if (network.supply[network.tail[arc]] <= network.supply[network.head[arc]]) return 0;
      if (std::abs(network.cost[arc]) > most) return 0;
    }
    return 1;
  };
  return std::all_of(network.supply.begin(), network.supply.end(), is_unit) &&
         team.reduce(network.arcs(), all_fit, std::bit_and()) != 0;
}

std::unique_ptr<FlowMethod> make_assignment(const Network& network, const Solution& start,
                                            const Context& context) {
  const auto is_narrow = [](Cost cost) { return std::abs(cost) <= INT32_MAX; };
  if (std::all_of(network.cost.begin(), network.cost.end(), is_narrow))
    return std::make_unique<Assignment<std::int32_t>>(network, start, context);
  return std::make_unique<Assignment<Cost>>(network, start, context);
}

}  // namespace pdn

#include "methods/paths/feasible_potentials.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "network/problem.hpp"

namespace pdn {
namespace {

class LabelCorrecting {
 public:
  LabelCorrecting(const Network& network, std::span<const Arc> arcs, Array<Cost>& potential)
      : first_(network.nodes() + 2, 0),
        edges_(arcs.size()),
        potential_(potential),
        state_(network.nodes(), kUnseen),
        negatives_(network.nodes()),
        is_changed_(network.nodes(), 1),
        changed_(network.nodes()) {
    for (const Arc arc : arcs) ++first_[network.tail[arc] + 2];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (const Arc arc : arcs) {
      edges_[first_[network.tail[arc] + 1]++] = {network.head[arc], network.cost[arc]};
    }
    std::iota(changed_.begin(), changed_.end(), 0);
  }

  // Whether the potentials have become feasible.
  bool run(std::int64_t most_scans) {
    while (!changed_.empty()) {
      if (scans_ > most_scans) return false;
      for (const Node node : changed_) {
        is_changed_[node] = 0;
        if (state_[node] == kUnseen && has_negative_edge(node) && finds_cycle_from(node))
          return false;
      }
      changed_.clear();
      for (; !finished_.empty(); finished_.pop_back()) {
        if (potential_[finished_.back()] > kMaxPotential) return false;
        scan(finished_.back());
      }
    }
    return std::ranges::all_of(potential_, [](Cost value) { return value <= kMaxPotential; });
  }

 private:
  enum State : std::uint8_t { kUnseen, kOnPath, kFinished };
  struct OutEdge {
    Node to;
    Cost cost;
  };
  struct Visit {
    Node node;
    int next_edge;
  };

  [[nodiscard]] Cost reduced_cost(Node from, int edge) const {
    return edges_[edge].cost - potential_[from] + potential_[edges_[edge].to];
  }

  bool has_negative_edge(Node node) {
    for (int edge = first_[node]; edge < first_[node + 1]; ++edge, ++scans_) {
      if (reduced_cost(node, edge) < 0) return true;
    }
    return false;
  }

  bool finds_cycle_from(Node root) {
    const auto enter = [&](Node node, int negatives) {
      state_[node] = kOnPath;
      negatives_[node] = negatives;
      path_.push_back({node, first_[node]});
    };
    for (enter(root, 0); !path_.empty();) {
      const auto [node, edge] = path_.back();
      if (edge == first_[node + 1]) {
        state_[node] = kFinished;
        finished_.push_back(node);
        path_.pop_back();
        continue;
      }
      ++path_.back().next_edge;
      const Cost cost = reduced_cost(node, edge);
      if (cost > 0) continue;
      const Node to = edges_[edge].to;
      const int negatives = negatives_[node] + int{cost < 0};
      if (state_[to] == kOnPath && negatives > negatives_[to]) return true;
      if (state_[to] == kUnseen) enter(to, negatives);
    }
    return false;
  }

  void scan(Node node) {
    state_[node] = kUnseen;
    for (int edge = first_[node]; edge < first_[node + 1]; ++edge, ++scans_) {
      const Cost cost = reduced_cost(node, edge);
      if (cost >= 0) continue;
      const Node to = edges_[edge].to;
      potential_[to] -= cost;
      if (is_changed_[to] == 0) changed_.push_back(to);
      is_changed_[to] = 1;
    }
  }

  Array<int> first_;
  Array<OutEdge> edges_;
  Array<Cost>& potential_;
  Array<State> state_;
  Array<int> negatives_;  // on the path to each node that is on it
  Array<std::uint8_t> is_changed_;
  Array<Node> changed_;
  Array<Node> finished_;  // in reverse topological order
  Array<Visit> path_;
  std::int64_t scans_ = 0;
};

}  // namespace

std::optional<Array<Cost>> feasible_potentials(const Network& network, std::span<const Arc> arcs,
                                               Array<Cost> start, int most_passes) {
  if (!LabelCorrecting(network, arcs, start).run(std::int64_t{most_passes} * count_of(arcs)))
    return std::nullopt;
  return start;
}

}  // namespace pdn

#include "postsolve/routes.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>
#include <vector>

#include "numbers/big_decimal.hpp"

namespace pdn {
namespace {

int sign_of(Int128 value) { return int{value > 0} - int{value < 0}; }
int sign_of(const BigDecimal& value) { return value.sign(); }

// Amount is Int128 for units, and BigDecimal for flows that no one scale holds.
template <class Amount>
class Splitter {
 public:
  template <class FlowOf>
  Splitter(const Topology& topology, const FlowOf& flow_of, Monitor& monitor)
      : monitor_(monitor),
        excess_(topology.nodes),
        first_(topology.nodes, kNone),
        place_(topology.nodes, kNone) {
    for (Arc arc = count_of(topology.tail) - 1; arc >= 0; --arc) {
      Amount flow = flow_of(arc);
      if (sign_of(flow) == 0) continue;
      Node from = topology.tail[arc] - topology.index_base;
      Node to = topology.head[arc] - topology.index_base;
      if (sign_of(flow) < 0) {
        std::swap(from, to);
        flow = Amount{} - flow;
      }
      excess_[from] += flow;
      excess_[to] -= flow;
      steps_.push_back({std::move(flow), arc, to, std::exchange(first_[from], count_of(steps_))});
    }
  }

  Routes run() {
    for (Node node = 0; node < count_of(excess_); ++node) {
      while (sign_of(excess_[node]) > 0) walk_from(node);
    }
    // What is left is a circulation.
    for (Node node = 0; node < count_of(excess_); ++node) {
      while (next_step(node) != kNone) walk_from(node);
    }
    return std::move(routes_);
  }

 private:
  struct Step {
    Amount left;
    Arc arc;
    Node to;
    int next;  // from the same node
  };

  int next_step(Node node) {
    int& step = first_[node];
    while (step != kNone && sign_of(steps_[step].left) == 0) step = steps_[step].next;
    return step;
  }

  // Until it has found a path, or a cycle through the origin.
  void walk_from(Node origin) {
    Node node = origin;
    do {
      place_[node] = count_of(walk_);
      walk_.push_back(next_step(node));
      node = steps_[walk_.back()].to;
      if (place_[node] != kNone) take(node, least_from(place_[node]));
    } while (node != origin && sign_of(excess_[node]) >= 0);
    if (node == origin) return;
    const Amount amount = std::min({least_from(0), excess_[origin], Amount{} - excess_[node]});
    excess_[origin] -= amount;
    excess_[node] += amount;
    take(origin, amount);
  }

  [[nodiscard]] Amount least_from(int place) const {
    const auto has_less = [&](int a, int b) { return steps_[a].left < steps_[b].left; };
    return steps_[*std::min_element(walk_.begin() + place, walk_.end(), has_less)].left;
  }

  // Makes a route of the walk from this node on.
  void take(Node origin, const Amount& amount) {
    const int place = std::exchange(place_[origin], kNone);
    for (int i = place; i < count_of(walk_); ++i) {
      Step& step = steps_[walk_[i]];
      step.left -= amount;
      place_[step.to] = kNone;
      routes_.arcs.push_back(step.arc);
      routes_.nodes.push_back(step.to);
    }
    monitor_.tick(count_of(walk_) - place);
    walk_.resize(place);
    routes_.origin.push_back(origin);
    routes_.start.push_back(static_cast<std::int64_t>(routes_.arcs.size()));
    if constexpr (std::is_same_v<Amount, BigDecimal>) {
      routes_.amount.wide.push_back(amount.rounded());
    } else {
      routes_.amount.units.push_back(static_cast<Flow>(amount));
    }
  }

  Monitor& monitor_;
  std::vector<Step> steps_;
  std::vector<Amount> excess_;
  Array<int> first_;  // of the steps from each node
  Array<int> place_;  // of each node on the walk
  Array<int> walk_;
  Routes routes_;
};

}  // namespace

Routes split_into_routes(const Topology& topology, const Values& flow, Monitor& monitor) {
  Routes routes = flow.wide.empty()
                      ? Splitter<Int128>(
                            topology, [&](Arc arc) { return flow.units[arc]; }, monitor)
                            .run()
                      : Splitter<BigDecimal>(
                            topology, [&](Arc arc) { return flow.wide[arc]; }, monitor)
                            .run();
  routes.amount.decimals = flow.decimals;
  routes.amount.factor = flow.factor;
  return routes;
}

}  // namespace pdn

#include "methods/maxflow/search_trees.hpp"

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

namespace pdn {
namespace {

using Edge = FlowGraph::Edge;

constexpr int kWorkPerTreeNode = 10;
constexpr int kWorkPerStep = 4;  // along a path
// For each edge, if all nodes are out of balance: about half of what the pseudoflow method needs
// then.
constexpr double kMostWorkPerEdge = 50;
// Where paths have this many edges on average, they only get longer, and the limit is lower.
constexpr int kLongPath = 13;
constexpr double kShareForLongPaths = 0.3;
// Just to grow the forests takes about this much.
constexpr double kLeastWorkPerEdge = 6;
// A path counts as much work as a node, so within this the numbers of the paths fit 32 bits.
constexpr Work kMostWork = Work{kWorkPerTreeNode} << 31;

// In place of a parent.
constexpr Node kRoot = -1;
constexpr Node kOrphan = -2;

struct Branch {
  Node parent;
  int carrier;  // the edge between the node and its parent, in the direction of the flow
  // The node was known to reach its root, at this depth, after the path of this number.
  std::uint32_t stamp;
  int depth;
};

// What the searches share.
struct Forests {
  FlowGraph& graph;
  Flow* excess;
  Branch* branch;
  std::int8_t* side;  // 1 in the forest of the excesses, -1 in that of the deficits, or 0
  std::uint8_t* is_active;
};

// Whether the forest can grow from the edge's node to its neighbour.
template <int Side>
bool extends_tree(const Edge& edge) {
  return edge.has_residual(Side > 0);
}

// The search within one block of nodes.
class alignas(kCacheLine) Search : Forests {
 public:
  Search(const Forests& forests, Range block)
      : Forests(forests), edges_(forests.graph.data()), block_(block), unseen_(block.begin) {}

  void plant_roots() {
    for (Node node = block_.begin; node < block_.end; ++node) {
      side[node] = static_cast<std::int8_t>(int{excess[node] > 0} - int{excess[node] < 0});
      is_active[node] = static_cast<std::uint8_t>(excess[node] != 0);
      branch[node] = {kRoot, kNone, 0, 0};
    }
  }

  // For a search of all nodes, from where one of a block has ended.
  void take_over(const Search& part) {
    unseen_ = block_.end;
    overlength_ += part.overlength_;
    stamp_ = std::max(stamp_, part.stamp_);
    for (const Node node : part.border_) activate(node);
  }

  // Returns the work done.
  Work run(Work most) {
    for (work_ = most; work_ > 0 && !is_done();) {
      const Node node = next_node();
      if (std::exchange(is_active[node], 0) == 0) continue;
      if (side[node] > 0) {
        grow<1>(node);
      } else if (side[node] < 0) {
        grow<-1>(node);
      }
    }
    return most - work_;
  }

  [[nodiscard]] bool is_done() const {
    return unseen_ == block_.end && serving_.empty() && waiting_.empty();
  }
  // The edges of all paths so far, less kLongPath for each.
  [[nodiscard]] std::int64_t overlength() const { return overlength_; }

 private:
  Node next_node() {
    if (unseen_ < block_.end) return unseen_++;
    if (serving_.empty()) {
      serving_.assign(waiting_.rbegin(), waiting_.rend());
      waiting_.clear();
    }
    const Node node = serving_.back();
    serving_.pop_back();
    return node;
  }

  void activate(Node node) {
    if (std::exchange(is_active[node], 1) == 0) waiting_.push_back(node);
  }

  template <int Side>
  void grow(Node node) {
    const Range range = graph.edges_of(node);
    work_ -= kWorkPerTreeNode + kWorkPerEdge * range.size();
    for (int edge = range.begin; edge < range.end; ++edge) {
      const Node other = edges_[edge].neighbour();
      if (!block_.holds(other)) {
        if (border_.empty() || border_.back() != node) border_.push_back(node);
        continue;
      }
      if (side[other] == Side || !extends_tree<Side>(edges_[edge])) continue;
      const int carrier = Side > 0 ? edge : edges_[edge].twin();
      if (side[other] == 0) {
        side[other] = Side;
        branch[other] = {node, carrier, branch[node].stamp, branch[node].depth + 1};
        activate(other);
        continue;
      }
      augment(Side > 0 ? node : other, edges_[carrier], Side > 0 ? other : node);
      if (side[node] != Side) return;
      if (work_ <= 0) return activate(node);
      --edge;
    }
  }

  void augment(Node from, Edge& bridge, Node to) {
    const Flow amount = room_from<-1>(to, room_from<1>(from, bridge.residual()));
    ++stamp_;
    overlength_ -= kLongPath;
    work_ -= kWorkPerTreeNode;
    graph.send(bridge, amount);
    send_along<1>(from, amount);
    adopt_orphans<1>();
    send_along<-1>(to, amount);
    adopt_orphans<-1>();
  }

  template <int Side>
  Flow room_from(Node node, Flow room) {
    for (; branch[node].parent != kRoot; node = branch[node].parent) {
      room = std::min(room, edges_[branch[node].carrier].residual());
      work_ -= 2 * kWorkPerStep;
      ++overlength_;
    }
    return std::min(room, Side * excess[node]);
  }

  template <int Side>
  void send_along(Node node, Flow amount) {
    for (Node parent; (parent = branch[node].parent) != kRoot; node = parent) {
      Edge& carrier = edges_[branch[node].carrier];
      graph.send(carrier, amount);
      if (carrier.residual() == 0) orphan(node);
    }
    if ((excess[node] -= Side * amount) == 0) orphan(node);
  }

  void orphan(Node node) {
    branch[node].parent = kOrphan;
    orphans_.push_back(node);
  }

  template <int Side>
  void adopt_orphans() {
    // Those nearest to the root first, as the others may then keep their way through them.
    std::reverse(orphans_.begin(), orphans_.end());
    for (std::size_t next = 0; next < orphans_.size();) {
      const Node node = orphans_[next++];  // to set it free may add more
      if (!find_parent<Side>(node)) set_free<Side>(node);
    }
    orphans_.clear();
  }

  // The depth of a node, or kNone below an orphan.
  int depth_of(Node node) {
    int depth = 0;
    Node top = node;
    for (; branch[top].stamp != stamp_ && branch[top].parent >= 0; top = branch[top].parent)
      ++depth;
    work_ -= kWorkPerStep * depth;
    if (branch[top].parent == kOrphan) return kNone;
    branch[top].stamp = stamp_;
    depth += branch[top].depth;
    for (int own = depth; node != top; node = branch[node].parent) {
      branch[node].stamp = stamp_;
      branch[node].depth = own--;
    }
    return depth;
  }

  template <int Side>
  bool find_parent(Node node) {
    const Range range = graph.edges_of(node);
    work_ -= kWorkPerTreeNode + kWorkPerEdge * range.size();
    int best = kNone;
    int least = INT32_MAX;
    for (int edge = range.begin; edge < range.end && least > 0; ++edge) {
      const Node other = edges_[edge].neighbour();
      if (!block_.holds(other) || !extends_tree<-Side>(edges_[edge]) || side[other] != Side)
        continue;
      const int depth = depth_of(other);
      if (depth == kNone || depth >= least) continue;
      best = edge;
      least = depth;
    }
    if (best == kNone) return false;
    branch[node] = {edges_[best].neighbour(), Side > 0 ? edges_[best].twin() : best, stamp_,
                    least + 1};
    return true;
  }

  template <int Side>
  void set_free(Node node) {
    const Range range = graph.edges_of(node);
    work_ -= kWorkPerTreeNode + kWorkPerEdge * range.size();
    side[node] = 0;
    for (int edge = range.begin; edge < range.end; ++edge) {
      const Node other = edges_[edge].neighbour();
      if (!block_.holds(other) || side[other] != Side) continue;
      if (extends_tree<-Side>(edges_[edge])) activate(other);
      if (branch[other].parent == node) orphan(other);
    }
  }

  Edge* edges_;
  Range block_;
  Work work_ = 0;  // that is left of this round
  std::uint32_t stamp_ = 0;
  std::int64_t overlength_ = 0;
  // Active nodes come from these three in turn: first the roots, in the order of the memory.
  Node unseen_;
  std::vector<Node> serving_;  // from the back
  std::vector<Node> waiting_;
  std::vector<Node> orphans_;
  std::vector<Node> border_;  // nodes that have yet to look out of the block
};

}  // namespace

std::optional<Array<std::int8_t>> grow_search_trees(FlowGraph& graph, std::span<Flow> excess,
                                                    Team& team, Budget& budget) {
  const auto roots =
      static_cast<double>(std::ssize(excess) - std::count(excess.begin(), excess.end(), 0));
  const double work_per_edge = kMostWorkPerEdge * roots / std::max(graph.nodes(), 1);
  if (work_per_edge < kLeastWorkPerEdge) return std::nullopt;
  // Time passes by the work of the busiest thread.
  const Work start = budget.spent();
  const double most = std::min<double>(work_per_edge * (graph.edges() + graph.nodes()), kMostWork);
  const auto next_round = [&](std::span<const Search> searches) {
    std::int64_t overlength = 0;
    for (const Search& search : searches) overlength += search.overlength();
    const auto limit = static_cast<Work>(overlength > 0 ? kShareForLongPaths * most : most);
    return std::min(kWorkPerRound, start + limit - budget.spent());
  };

  Array<Branch> branch(graph.nodes());
  Array<std::int8_t> side(graph.nodes());
  Array<std::uint8_t> is_active(graph.nodes());
  const Forests forests{graph, excess.data(), branch.data(), side.data(), is_active.data()};
  std::vector<Search> parts;
  parts.reserve(team.parts());
  for (int part = 0; part < team.parts(); ++part) {
    parts.emplace_back(forests, team.share(graph.nodes(), part));
  }
  team.run([&](int part) { parts[part].plant_roots(); });
  while (!std::all_of(parts.begin(), parts.end(), std::mem_fn(&Search::is_done))) {
    const Work round = next_round(parts);
    if (round <= 0) return std::nullopt;
    budget.spend(team.reduce(
        team.parts(), [&](Range part) { return parts[part.begin].run(round); },
        [](Work left, Work right) { return std::max(left, right); }));
  }
  Search whole(forests, {0, graph.nodes()});
  for (const Search& part : parts) whole.take_over(part);
  while (!whole.is_done()) {
    const Work round = next_round({&whole, 1});
    if (round <= 0) return std::nullopt;
    budget.spend(whole.run(round));
  }
  return side;
}

}  // namespace pdn

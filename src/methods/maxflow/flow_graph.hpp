#pragma once

#include <span>
#include <utility>

#include "network/network.hpp"
#include "support/budget.hpp"
#include "support/team.hpp"

namespace pdn {

// What the methods of this folder count for looking at an edge, and for taking up a node.
inline constexpr int kWorkPerEdge = 2;
inline constexpr int kWorkPerNode = 12;
// Their threads meet this often, for the monitor.
inline constexpr Work kWorkPerRound = 1 << 22;
// A search prefetches the edges of the node that is this far ahead in its queue.
inline constexpr int kQueueFetchAhead = 8;

// The residual graph of a flow, laid out for maximum flows. Each arc is an edge at its tail and a
// twin edge at its head, and an edge's residual capacity is how much more can go to its neighbour.
class FlowGraph {
 public:
  class Edge {
   public:
    Edge() = default;
    // With the residual capacities of the edge and of its twin.
    Edge(Node neighbour, int twin, Flow ahead, Flow back)
        : bits_(static_cast<std::uint32_t>(neighbour) << kFlagBits | (ahead > 0 ? kSends : 0) |
                (back > 0 ? kReceives : 0)),
          twin_(twin),
          residual_(ahead) {}

    [[nodiscard]] Node neighbour() const { return static_cast<Node>(bits_ >> kFlagBits); }
    [[nodiscard]] bool can_send() const { return (bits_ & (kSends | kBlocked)) == kSends; }
    [[nodiscard]] bool can_receive() const { return (bits_ & (kReceives | kBlocked)) == kReceives; }
    [[nodiscard]] bool has_residual(bool to_send) const {
      return (bits_ & (to_send ? kSends : kReceives)) != 0;
    }
    [[nodiscard]] int twin() const { return twin_; }
    [[nodiscard]] Flow residual() const { return residual_; }
    void set_twin(int twin) { twin_ = twin; }
    // A blocked edge keeps its flow. Its twin must be blocked as well.
    void set_blocked(bool is_blocked) { bits_ = (bits_ & ~kBlocked) | (is_blocked ? kBlocked : 0); }

   private:
    friend class FlowGraph;
    static constexpr std::uint32_t kSends = 1;
    static constexpr std::uint32_t kReceives = 2;
    static constexpr std::uint32_t kBlocked = 4;
    static constexpr int kFlagBits = 3;  // which leaves enough for kMaxNodes

    std::uint32_t bits_;
    int twin_;
    Flow residual_;
  };

  // Of the listed arcs, which must outlive it, or of all if the list is null.
  FlowGraph(const Network& network, std::span<const Flow> flow, const Array<Arc>* arcs, Team& team,
            Budget& budget);
  // Of edges that are laid out already. It knows no arcs.
  FlowGraph(Array<int> first, Array<Edge> edges)
      : arcs_(nullptr), edges_(std::move(edges)), first_(std::move(first)) {}

  [[nodiscard]] Node nodes() const { return count_of(first_) - 1; }
  [[nodiscard]] int edges() const { return count_of(edges_); }
  [[nodiscard]] Range edges_of(Node node) const { return {first_[node], first_[node + 1]}; }
  [[nodiscard]] Edge* data() { return edges_.data(); }
  // The edge at the tail of the arc in this place of the list.
  [[nodiscard]] int edge_of(int place) const { return forward_[place]; }

  // The amount is positive.
  void send(Edge& edge, Flow amount) {
    Edge& twin = edges_[edge.twin_];
    edge.residual_ -= amount;
    twin.residual_ += amount;
    const std::uint32_t is_full = edge.residual_ == 0 ? 1 : 0;
    edge.bits_ = (edge.bits_ | Edge::kReceives) & ~(is_full * Edge::kSends);
    twin.bits_ = (twin.bits_ | Edge::kSends) & ~(is_full * Edge::kReceives);
  }

  void write_flows(std::span<Flow> flow, Team& team) const;

 private:
  template <class ArcAt>
  void build(const Network& network, const Flow* flow, Team& team, ArcAt arc_at);

  const Array<Arc>* arcs_;
  Array<int> forward_;
  Array<Edge> edges_;
  Array<int> first_;
};

}  // namespace pdn

#include "methods/paths/primal_dual.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "methods/maxflow/push_relabel.hpp"
#include "network/problem.hpp"
#include "network/pseudoflow.hpp"
#include "support/radix_heap.hpp"

namespace pdn {
namespace {

constexpr int kWorkPerCostedArc = 8;
constexpr int kPhaseWorkPerEdge = 3;
constexpr int kPhaseWorkPerNode = 30;

class PrimalDual final : public FlowMethod {
 public:
  PrimalDual(const Network& network, Solution start, const Context& context)
      : FlowMethod(network, context),
        pseudoflow_(network, with_slackness(network, std::move(start), context.team)),
        first_excess_(total_excess(pseudoflow_.excess)),
        graph_(network, pseudoflow_.solution.flow, nullptr, context.team, budget_),
        push_relabel_(graph_, pseudoflow_.excess, PushRelabel::Goal::kMaximumFlow),
        reduced_cost_(graph_.edges()),
        distance_(network.nodes()) {
    context.team.for_each(network.arcs(), [&](Arc arc) {
      const Cost reduced_cost = pseudoflow_.reduced_cost(arc);
      set_reduced_cost(graph_.edge_of(arc), reduced_cost);
      set_reduced_cost(graph_.data()[graph_.edge_of(arc)].twin(), -reduced_cost);
    });
    budget_.spend(Work{kWorkPerCostedArc} * network.arcs());
  }

  [[nodiscard]] double share_left() const override {
    return total_excess(pseudoflow_.excess) / std::max(first_excess_, 1.0);
  }

 private:
  Verdict advance() override {
    while (push_relabel_.run(budget_)) {
      const auto count = [&](const auto& test) {
        return std::count_if(pseudoflow_.excess.begin(), pseudoflow_.excess.end(), test);
      };
      const auto excesses = count([](Int128 excess) { return excess > 0; });
      const auto deficits = count([](Int128 excess) { return excess < 0; });
      if (excesses == 0) return Verdict::kOptimal;
      // From the side with fewer nodes, which opens paths for all the more.
      direction_ = excesses < deficits ? 1 : -1;
      const Cost radius = search(std::max(excesses, deficits));
      if (radius == RadixHeap::kNever) return Verdict::kInfeasible;
      if (radius > kMaxPotential || !move_potentials(radius)) return Verdict::kGaveUp;
    }
    return Verdict::kUndecided;
  }

  void write(Outcome& outcome) override {
    if (outcome.verdict == Verdict::kInfeasible) {
      Array<std::uint8_t> is_reached(network_.nodes());
      for (Node node = 0; node < network_.nodes(); ++node) {
        is_reached[node] = distance_[node] != RadixHeap::kNever ? 1 : 0;
      }
      outcome.cut = cut_of(is_reached, direction_ > 0);
    }
    graph_.write_flows(pseudoflow_.solution.flow, context_.team);
    outcome.solution = std::move(pseudoflow_.solution);
  }

  void set_reduced_cost(int edge, Cost reduced_cost) {
    reduced_cost_[edge] = reduced_cost;
    graph_.data()[edge].set_blocked(reduced_cost != 0);
  }

  // Returns the distance of the last target, or RadixHeap::kNever if one is cut off. It stops early
  // at any distance beyond kMaxPotential.
  Cost search(std::int64_t targets) {
    RadixHeap heap;
    for (Node node = 0; node < network_.nodes(); ++node) {
      const bool is_root = direction_ * pseudoflow_.excess[node] > 0;
      distance_[node] = is_root ? 0 : RadixHeap::kNever;
      if (is_root) heap.push(0, node);
    }
    const FlowGraph::Edge* edges = graph_.data();
    while (!heap.empty()) {
      const Cost radius = heap.least_key();
      const Node node = heap.pop();
      if (radius != distance_[node]) continue;
      targets -= static_cast<int>(direction_ * pseudoflow_.excess[node] < 0);
      if (targets == 0 || radius > kMaxPotential) return radius;
      const Range range = graph_.edges_of(node);
      for (int edge = range.begin; edge < range.end; ++edge) {
        const Node neighbour = edges[edge].neighbour();
        const Cost distance = radius + direction_ * reduced_cost_[edge];
        if ((int{edges[edge].has_residual(direction_ > 0)} &
             int{distance < distance_[neighbour]}) != 0) {
          assert(distance >= radius);
          heap.push(distance_[neighbour] = distance, neighbour);
        }
      }
      context_.statistics.repair_scans += range.size();
      budget_.spend(kPhaseWorkPerNode + Work{kPhaseWorkPerEdge} * range.size());
    }
    return RadixHeap::kNever;
  }

  // False if they leave their range.
  bool move_potentials(Cost radius) {
    Array<Cost>& potential = pseudoflow_.solution.potential;
    Array<Cost>& rise = distance_;
    for (Node node = 0; node < network_.nodes(); ++node) {
      rise[node] = direction_ * (radius - std::min(distance_[node], radius));
      potential[node] += rise[node];
    }
    if (!fit_potentials(potential)) return false;
    context_.team.for_each(network_.nodes(), [&](Node node) {
      const Range range = graph_.edges_of(node);
      for (int edge = range.begin; edge < range.end; ++edge) {
        const Node neighbour = graph_.data()[edge].neighbour();
        set_reduced_cost(edge, reduced_cost_[edge] + (rise[neighbour] - rise[node]));
      }
    });
    budget_.spend(Work{kPhaseWorkPerEdge} * (Work{graph_.edges()} / 2 + network_.nodes()));
    return true;
  }

  Pseudoflow pseudoflow_;  // its flows are in the graph until the end
  double first_excess_;
  FlowGraph graph_;
  PushRelabel push_relabel_;
  Array<Cost> reduced_cost_;  // of each edge
  Array<Cost> distance_;
  int direction_ = 1;  // of the last search: with the flow, or against it
};

}  // namespace

std::unique_ptr<FlowMethod> make_primal_dual(const Network& network, Solution start,
                                             const Context& context) {
  return std::make_unique<PrimalDual>(network, std::move(start), context);
}

}  // namespace pdn

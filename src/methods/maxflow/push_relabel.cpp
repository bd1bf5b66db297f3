#include "methods/maxflow/push_relabel.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

#include "network/pseudoflow.hpp"

namespace pdn {
namespace {

constexpr int kWorkPerPush = 12;
// Labels are renewed once pushing and relabelling have cost this many times the last renewal.
constexpr int kWorkBetweenRelabellings = 1;
// The direction turns when the other side has this many times the nodes. The turns are limited, as
// only a steady direction is sure to end.
constexpr int kTurningRatio = 4;
constexpr int kMostTurns = 64;

// Whether a traveller can cross the edge to its neighbour.
template <int Sign>
int leads_on(const FlowGraph::Edge& edge) {
  return int{Sign > 0 ? edge.can_send() : edge.can_receive()};
}

}  // namespace

PushRelabel::PushRelabel(FlowGraph& graph, Array<Int128>& excess, Goal goal)
    : graph_(graph),
      excess_(excess),
      goal_(goal),
      unreachable_(graph.nodes() + 1),
      label_(graph.nodes()),
      state_(graph.nodes()),
      queue_(graph.nodes() + 1),
      population_(unreachable_ + 1),
      first_active_(unreachable_ + 1),
      active_labels_(unreachable_ + 1) {}

bool PushRelabel::run(Budget& budget) {
  while (!budget.is_spent()) {
    if (until_relabelling_ <= 0) {
      choose_direction();
      const Work work = sign_ > 0 ? relabel_all<1>() : relabel_all<-1>();
      until_relabelling_ = kWorkBetweenRelabellings * work + 1;
      budget.spend(work);
    }
    wave_ = active_labels_.largest_up_to(wave_);
    if (wave_ == kNone) wave_ = active_labels_.largest_up_to(highest_);
    if (wave_ == kNone || (has_stranded_ && goal_ == Goal::kFeasibility)) {
      until_relabelling_ = turns_ = 0;
      return true;
    }
    const Work work = sign_ > 0 ? serve_wave<1>() : serve_wave<-1>();
    until_relabelling_ -= work;
    until_gap_sweep_ -= work;
    budget.spend(work);
  }
  return false;
}

void PushRelabel::choose_direction() {
  std::int64_t travellers = 0;
  std::int64_t goals = 0;
  for (const Int128 excess : excess_) {
    travellers += static_cast<int>(excess > 0);
    goals += static_cast<int>(excess < 0);
  }
  if (sign_ < 0) std::swap(travellers, goals);
  if (goals <= kTurningRatio * travellers || turns_ == kMostTurns) return;
  sign_ = -sign_;
  ++turns_;
}

// A node that is relabelled may push to this label again, which then waits for the next wave.
template <int Sign>
Work PushRelabel::serve_wave() {
  active_labels_.erase(wave_);
  Work work = 0;
  for (Node node = std::exchange(first_active_[wave_--], kNone); node != kNone;) {
    const Node next = state_[node].next;
    if (next != kNone) __builtin_prefetch(graph_.data() + state_[next].current);
    work += discharge<Sign>(std::exchange(node, next));
  }
  return work;
}

// A breadth-first search from the deficits, which stops once it has met every excess.
template <int Sign>
Work PushRelabel::relabel_all() {
  for (int label = 0; (label = active_labels_.largest_up_to(highest_)) != kNone;) {
    active_labels_.erase(label);
  }
  // Raw pointers, since the compiler would fetch the arrays anew after every store.
  int* const label = label_.data();
  Node* const queue = queue_.data();
  const FlowGraph::Edge* const edges = graph_.data();
  const int unreachable = unreachable_;
  int end = 0;
  int unmet = 0;
  Int128 beyond = 0;  // the excess that the search has yet to meet
  for (Node node = 0; node < graph_.nodes(); ++node) {
    const bool is_deficit = Sign * excess_[node] < 0;
    label[node] = is_deficit ? 0 : unreachable;
    state_[node].current = graph_.edges_of(node).begin;
    queue[end] = node;
    end += static_cast<int>(is_deficit);
    if (Sign * excess_[node] <= 0) continue;
    ++unmet;
    beyond += Sign * excess_[node];
  }
  Work work = Work{kWorkPerEdge} * graph_.nodes();
  int next = 0;
  int level = 0;
  for (; next < end && unmet > 0; ++level) {
    if (goal_ == Goal::kFeasibility && level > 0 && !can_carry<Sign>({next, end}, beyond, work)) {
      narrow_level_ = level;
      has_stranded_ = true;
      return work;
    }
    population_[level] = end - next;
    first_active_[level] = kNone;
    for (const int level_end = end; next < level_end; ++next) {
      if (next + kQueueFetchAhead < end) {
        prefetch(std::span(edges + state_[queue[next + kQueueFetchAhead]].current, 8));
      }
      const Node node = queue[next];
      const Range range = graph_.edges_of(node);
      for (int edge = range.begin; edge < range.end; ++edge) {
        const Node neighbour = edges[edge].neighbour();
        const int is_new = leads_on<-Sign>(edges[edge]) & int{label[neighbour] == unreachable};
        label[neighbour] += is_new * (level + 1 - unreachable);
        queue[end] = neighbour;
        end += is_new;
      }
      work += kWorkPerNode + Work{kWorkPerEdge} * range.size();
      if (Sign * excess_[node] <= 0) continue;
      activate(node);
      --unmet;
      beyond -= Sign * excess_[node];
    }
  }
  has_stranded_ = unmet > 0;
  population_[level] = end - next;
  first_active_[level] = kNone;
  wave_ = highest_ = level;
  if (next == end) return work;
  // The search was cut short, so all that it did not reach lies at least this far.
  population_[level] = graph_.nodes() - next;
  for (int& value : label_) value = std::min(value, level);
  return work;
}

// Whether the edges from these places of the queue, which hold a level, to the next lower level
// have room for an amount. As a rule the first few do.
template <int Sign>
bool PushRelabel::can_carry(Range places, Int128 amount, Work& work) const {
  const FlowGraph::Edge* const edges = graph_.data();
  for (int place = places.begin; place < places.end && amount > 0; ++place) {
    const int lower = label_[queue_[place]] - 1;
    const Range range = graph_.edges_of(queue_[place]);
    for (int edge = range.begin; edge < range.end; ++edge) {
      if ((leads_on<Sign>(edges[edge]) & int{label_[edges[edge].neighbour()] == lower}) == 0)
        continue;
      amount -= edges[Sign > 0 ? edge : edges[edge].twin()].residual();
    }
    work += Work{kWorkPerEdge} * range.size();
  }
  return amount <= 0;
}

void PushRelabel::activate(Node node) {
  const int label = label_[node];
  state_[node].next = std::exchange(first_active_[label], node);
  if (state_[node].next == kNone) active_labels_.insert(label);
}

template <int Sign>
Work PushRelabel::discharge(Node node) {
  FlowGraph::Edge* const edges = graph_.data();
  const int* const label = label_.data();
  const int end = graph_.edges_of(node).end;
  Int128 excess = Sign * excess_[node];
  assert(excess > 0);
  Work work = kWorkPerNode;
  for (bool is_live = label[node] != unreachable_; is_live; is_live = relabel<Sign>(node, work)) {
    const int lower = label[node] - 1;
    int edge = state_[node].current;
    for (; edge < end; ++edge) {
      const Node neighbour = edges[edge].neighbour();
      if ((leads_on<Sign>(edges[edge]) & int{label[neighbour] == lower}) == 0) continue;
      FlowGraph::Edge& carrier = edges[Sign > 0 ? edge : edges[edge].twin()];
      const auto amount = static_cast<Flow>(std::min<Int128>(excess, carrier.residual()));
      graph_.send(carrier, amount);
      const Int128 before = Sign * excess_[neighbour];
      excess_[neighbour] += Sign * amount;
      if (before <= 0 && before + amount > 0) activate(neighbour);
      work += kWorkPerPush;
      if ((excess -= amount) == 0) break;
    }
    work += Work{kWorkPerEdge} * (edge - std::exchange(state_[node].current, edge));
    if (excess == 0) break;
  }
  excess_[node] = Sign * excess;
  has_stranded_ |= excess > 0;
  return work;
}

// Returns false if the node can reach no deficit any more.
template <int Sign>
bool PushRelabel::relabel(Node node, Work& work) {
  const int old = label_[node];
  // With no node left on its label, no path leads down past it: a gap.
  if (--population_[old] == 0) {
    label_[node] = unreachable_;
    if (until_gap_sweep_ <= 0) strand_above(old);
    return false;
  }
  const FlowGraph::Edge* const edges = graph_.data();
  const Range range = graph_.edges_of(node);
  // The lowest label, and the first edge that has it.
  std::uint64_t least = UINT64_MAX;
  for (int edge = range.begin; edge < range.end; ++edge) {
    const std::uint64_t candidate = static_cast<std::uint64_t>(label_[edges[edge].neighbour()])
                                        << 32 |
                                    static_cast<std::uint32_t>(edge);
    least = std::min(least, candidate | (leads_on<Sign>(edges[edge]) != 0 ? 0 : UINT64_MAX));
  }
  work += kWorkPerNode + Work{kWorkPerEdge} * range.size();
  const auto label = static_cast<int>(std::min<std::uint64_t>((least >> 32) + 1, unreachable_));
  assert(label > old);
  label_[node] = label;
  if (label == unreachable_) return false;
  for (; highest_ < label; population_[highest_] = 0) first_active_[++highest_] = kNone;
  ++population_[label];
  state_[node].current = static_cast<int>(least & UINT32_MAX);
  return true;
}

// A sweep over all labels, so it waits until as much other work has been done.
void PushRelabel::strand_above(int gap) {
  for (int& label : label_) label = label > gap ? unreachable_ : label;
  std::fill(population_.begin() + gap, population_.begin() + highest_ + 1, 0);
  until_gap_sweep_ = graph_.nodes();
}

Array<Node> PushRelabel::cut() const {
  Array<Node> nodes;
  Array<std::uint8_t> is_reached(graph_.nodes(), 0);
  if (narrow_level_ != kNone) {
    std::transform(label_.begin(), label_.end(), is_reached.begin(),
                   [&](int label) { return label >= narrow_level_ ? 1 : 0; });
    return cut_of(is_reached, sign_ > 0);
  }
  for (Node node = 0; node < graph_.nodes(); ++node) {
    if (sign_ * excess_[node] <= 0 || label_[node] != unreachable_) continue;
    is_reached[node] = 1;
    nodes.push_back(node);
  }
  for (int next = 0; next < count_of(nodes); ++next) {
    assert(sign_ * excess_[nodes[next]] >= 0);
    const Range range = graph_.edges_of(nodes[next]);
    for (const FlowGraph::Edge& edge : std::span(graph_.data() + range.begin, range.size())) {
      if (edge.has_residual(sign_ > 0) && std::exchange(is_reached[edge.neighbour()], 1) == 0) {
        nodes.push_back(edge.neighbour());
      }
    }
  }
  return cut_of(is_reached, sign_ > 0);
}

}  // namespace pdn

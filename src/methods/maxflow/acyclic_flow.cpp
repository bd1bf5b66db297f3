#include "methods/maxflow/acyclic_flow.hpp"

#include <algorithm>
#include <functional>
#include <vector>

namespace pdn {
namespace {

constexpr int kWorkPerCycleStep = 8;

enum class Mark : std::uint8_t { kNew, kLeft, kOnPath, kDone };

struct Marks {
  explicit Marks(Node nodes) : mark(nodes, Mark::kNew), resume(nodes) {}

  Array<Mark> mark;
  Array<int> resume;  // of a node that the search has left unfinished: the place of its next arc
};

// The search within one block of nodes. It can be stopped and taken up again.
class alignas(kCacheLine) CycleSearch {
 public:
  // It starts from the listed nodes, or from all of the block if there is no list.
  CycleSearch(const Problem& problem, const CarryingArcs& carrying, std::span<Flow> flow,
              Marks& marks, Range block, const std::vector<Node>* starts)
      : heads_(problem.head.data()),
        base_(problem.index_base),
        arcs_(carrying.arcs.data()),
        places_(carrying.places.data()),
        flow_(flow.data()),
        marks_(marks.mark.data()),
        resume_(marks.resume.data()),
        block_(block),
        starts_(starts),
        unstarted_(starts != nullptr ? Range{0, count_of(*starts)} : block) {}

  // Calls finish(node) once all to which the node sends flow are finished. Returns the work done.
  template <class Finish>
  Work run(const Finish& finish) {
    for (work_ = 0; work_ < kWorkPerRound && !is_done(); work_ += kWorkPerCycleStep) {
      if (path_.empty()) {
        const int next = unstarted_.begin++;
        const Node start = starts_ != nullptr ? (*starts_)[next] : next;
        if (marks_[start] != Mark::kDone) enter(start, finish);
        continue;
      }
      Step& last = path_.back();
      if (++last.place == last.end) {
        marks_[last.node] = Mark::kDone;
        finish(last.node);
        path_.pop_back();
        continue;
      }
      if (flow_of(last) == 0) continue;
      const Node head = heads_[arcs_[last.place]] - base_;
      if (!block_.holds(head)) {
        exits_.push_back(head);
      } else if (marks_[head] < Mark::kOnPath) {
        enter(head, finish);
      } else if (marks_[head] == Mark::kOnPath) {
        cancel_from(head);
      }
    }
    return work_;
  }

  [[nodiscard]] bool is_done() const { return path_.empty() && unstarted_.size() == 0; }
  // The nodes outside the block to which it sends flow.
  [[nodiscard]] const std::vector<Node>& exits() const { return exits_; }

 private:
  struct Step {
    Node node;
    int place;  // of the arc by which the path goes on
    int end;
  };

  [[nodiscard]] Flow& flow_of(const Step& step) const { return flow_[arcs_[step.place]]; }

  template <class Finish>
  void enter(Node node, const Finish& finish) {
    Range places = places_[node];
    if (marks_[node] == Mark::kLeft) places.begin = resume_[node];
    marks_[node] = places.size() > 0 ? Mark::kOnPath : Mark::kDone;
    if (places.size() == 0) return finish(node);
    path_.push_back({node, places.begin - 1, places.end});
  }

  void cancel_from(Node node) {
    auto first = path_.end() - 1;
    Flow least = flow_of(*first);
    while (first->node != node) least = std::min(least, flow_of(*--first));
    work_ += kWorkPerCycleStep * (path_.end() - first);
    for (auto step = first; step != path_.end(); ++step) flow_of(*step) -= least;
    while (flow_of(*first) > 0) ++first;
    for (auto step = first + 1; step != path_.end(); ++step) {
      marks_[step->node] = Mark::kLeft;
      resume_[step->node] = step->place;
    }
    path_.erase(first + 1, path_.end());
  }

  const Node* heads_;
  Node base_;
  const Arc* arcs_;
  const Range* places_;
  Flow* flow_;
  Mark* marks_;
  int* resume_;
  Range block_;
  const std::vector<Node>* starts_;
  Range unstarted_;
  std::vector<Step> path_;
  std::vector<Node> exits_;
  Work work_ = 0;
};

constexpr auto kIgnore = [](Node /*node*/) {};

// Returns the nodes to which flow crosses a border.
std::vector<Node> clear_blocks(const Problem& problem, const CarryingArcs& carrying,
                               std::span<Flow> flow, Marks& marks, Team& team, Budget& budget) {
  std::vector<CycleSearch> parts;
  parts.reserve(team.parts());
  for (int part = 0; part < team.parts(); ++part) {
    parts.emplace_back(problem, carrying, flow, marks, team.share(problem.nodes(), part), nullptr);
  }
  while (!std::all_of(parts.begin(), parts.end(), std::mem_fn(&CycleSearch::is_done))) {
    budget.spend(team.reduce(
        team.parts(), [&](Range part) { return parts[part.begin].run(kIgnore); }, std::plus()));
  }
  std::vector<Node> exits;
  for (const CycleSearch& part : parts)
    exits.insert(exits.end(), part.exits().begin(), part.exits().end());
  std::fill(marks.mark.begin(), marks.mark.end(), Mark::kNew);
  return exits;
}

}  // namespace

void cancel_cycles(const Problem& problem, const CarryingArcs& carrying, std::span<Flow> flow,
                   Team& team, Budget& budget) {
  Marks marks(problem.nodes());
  const std::vector<Node> starts = clear_blocks(problem, carrying, flow, marks, team, budget);
  CycleSearch whole(problem, carrying, flow, marks, {0, problem.nodes()}, &starts);
  while (!whole.is_done()) budget.spend(whole.run(kIgnore));
}

Array<Node> cancel_cycles_and_sort(const Problem& problem, const CarryingArcs& carrying,
                                   std::span<Flow> flow, Team& team, Budget& budget) {
  Marks marks(problem.nodes());
  clear_blocks(problem, carrying, flow, marks, team, budget);
  Array<Node> order;
  order.reserve(problem.nodes());
  CycleSearch search(problem, carrying, flow, marks, {0, problem.nodes()}, nullptr);
  while (!search.is_done()) budget.spend(search.run([&](Node node) { order.push_back(node); }));
  return order;
}

}  // namespace pdn

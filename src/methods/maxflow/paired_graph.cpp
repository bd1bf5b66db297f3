#include "methods/maxflow/paired_graph.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <utility>

#include "network/validate.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

using Edge = FlowGraph::Edge;

// The opposite arc is not looked for among more edges than a node of a full 3-d grid has, and a
// few.
constexpr int kLongestSearch = 32;
constexpr int kBuildRunLength = 512;

Flow capped_sum(Flow left, Flow right) { return std::min(left + right, kPlenty); }

Range arcs_of_run(int run, Arc arcs) {
  return {run * kBuildRunLength, std::min((run + 1) * kBuildRunLength, arcs)};
}

// The capacity is negative, or an end is no node, for which `validate` has the words.
[[noreturn]] void refuse(const Problem& problem, Arc arc) {
  if (problem.upper[arc] >= 0) {
    const Array<Flow> zeros(std::max(problem.nodes(), arc + 1), 0);
    const std::span<const Flow> none = zeros;
    Team alone(1);
    validate({problem.tail.first(arc + 1),
              problem.head.first(arc + 1),
              none.first(problem.nodes()),
              none.first(arc + 1),
              {},
              {},
              problem.index_base},
             alone);
  }
  throw Failure(Status::kInvalidArgument,
                "arc " + to_text(arc + problem.index_base) + ": the capacity is negative");
}

// A pair is made from its lower node, so no two threads write to one edge. They read only the
// neighbours of other edges, which stay as they are. Returns the number of pairs.
int pair_up(Range block, const int* first, Edge* edges) {
  int pairs = 0;
  for (Node node = block.begin; node < block.end; ++node) {
    for (int edge = first[node]; edge < first[node + 1]; ++edge) {
      const Node other = edges[edge].neighbour();
      if (other < node || first[other + 1] - first[other] > kLongestSearch) continue;
      for (int twin = first[other]; twin < first[other + 1]; ++twin) {
        if (edges[twin].neighbour() != node || edges[twin].twin() != kNone) continue;
        edges[edge].set_twin(twin);
        edges[twin].set_twin(edge);
        ++pairs;
        break;
      }
    }
  }
  return pairs;
}

}  // namespace

PairedGraph::PairedGraph(const Problem& problem, Team& team, Monitor& monitor)
    : problem_(problem),
      role_(problem.nodes()),
      allowances_(problem.nodes()),
      runs_((problem.arcs() + kBuildRunLength - 1) / kBuildRunLength),
      other_arcs_(parts_with_tables(team, problem.arcs(), problem.nodes())),
      graph_(build(team, monitor)) {}

// Calls visit(arc, allowance, is_in, is_out) for the arcs that are no edge and belong to a node of
// the block: to the head if they come from a source, else to the tail. is_in and is_out are 0 or 1.
template <class Visit>
void PairedGraph::visit_other_arcs(Range block, const Visit& visit) {
  const Problem problem = problem_;  // a copy, which no store can alias
  const std::int8_t* const role = role_.data();
  for (const Array<Arc>& arcs : other_arcs_) {
    for (const Arc arc : arcs) {
      const Node tail = problem.tail_of(arc);
      const Node head = problem.head_of(arc);
      // Without branches, as sources and sinks may take turns at random.
      const int is_from_source = int{role[tail] > 0};
      const Node owner = tail + is_from_source * (head - tail);
      if (!block.holds(owner)) continue;
      visit(arc, allowances_[owner], is_from_source & int{role[head] <= 0},
            int{role[tail] == 0} & int{role[head] < 0});
    }
  }
}

FlowGraph PairedGraph::build(Team& team, Monitor& monitor) {
  const Node nodes = problem_.nodes();
  team.for_each(nodes, [supplies = problem_.supply.data(), role = role_.data(),
                        allowances = allowances_.data()](Node node) {
    const Flow supply = supplies[node];
    role[node] = static_cast<std::int8_t>(int{supply == kUnlimited} - int{supply == -kUnlimited});
    // A sink takes in all that the sources send straight to it.
    allowances[node] = {supply == kUnlimited ? 0 : std::clamp<Flow>(supply, 0, kPlenty),
                        -std::clamp<Flow>(supply, -kPlenty, 0)};
  });
  Array<int> first = count_edges(team);
  Array<Edge> edges(first.back());
  arc_of_edge_.resize(edges.size());
  // Shifted by one, so that placing the edges of a node leaves the start of the next.
  std::shift_right(first.begin(), first.end(), 1);
  monitor.poll();
  team.run([&, upper = problem_.upper.data()](int part) {
    const Range block = team.share(nodes, part);
    place_edges(block, first.data() + 1, edges.data());
    visit_other_arcs(block, [upper](Arc arc, Allowance& own, Flow is_in, Flow is_out) {
      const Flow capacity = std::min(upper[arc], kPlenty);
      own = {capped_sum(own.inflow, is_in * capacity), capped_sum(own.outflow, is_out * capacity)};
    });
  });
  monitor.poll();
  const int pairs = team.reduce(
      nodes, [&](Range block) { return pair_up(block, first.data(), edges.data()); }, std::plus());
  if (2 * pairs < count_of(edges)) add_missing_twins(first, edges, team);
  return {std::move(first), std::move(edges)};
}

// Returns where the edges of each node begin, and the end.
Array<int> PairedGraph::count_edges(Team& team) {
  const int parts = count_of(other_arcs_);
  std::vector<Array<int>> degrees(parts);
  const auto survey_share = [&](std::int64_t part) {
    const Range runs{static_cast<int>(count_of(runs_) * part / parts),
                     static_cast<int>(count_of(runs_) * (part + 1) / parts)};
    reserve_for_part(degrees[part], problem_.nodes() + 1, parts);
    degrees[part].assign(problem_.nodes() + 1, 0);
    reserve_for_part(other_arcs_[part], std::min(runs.size() * kBuildRunLength, problem_.nodes()),
                     parts);
    survey(runs, degrees[part].data(), other_arcs_[part]);
  };
  team.run([&](int part) {
    if (part < parts) survey_share(part);
  });
  Array<int> first = std::move(degrees[0]);
  for (int part = 1; part < parts; ++part) {
    std::transform(first.begin(), first.end(), degrees[part].begin(), first.begin(), std::plus());
  }
  std::exclusive_scan(first.begin(), first.end(), first.begin(), 0);
  return first;
}

void PairedGraph::survey(Range runs, int* degree, Array<Arc>& others) {
  const std::int8_t* const role = role_.data();
  const Node* const tails = problem_.tail.data();
  const Node* const heads = problem_.head.data();
  const Flow* const upper = problem_.upper.data();
  const std::uint32_t base = problem_.index_base;
  const std::uint32_t nodes = problem_.nodes();
  std::array<Arc, kBuildRunLength> other;
  for (int run = runs.begin; run < runs.end; ++run) {
    const Range arcs = arcs_of_run(run, problem_.arcs());
    std::uint32_t lowest = nodes;
    std::uint32_t highest = 0;
    int count = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const std::uint32_t tail = tails[arc] - base;
      const std::uint32_t head = heads[arc] - base;
      if (std::max(tail, head) >= nodes || upper[arc] < 0) refuse(problem_, arc);
      if ((role[tail] | role[head]) != 0 || tail == head || upper[arc] == 0) {
        other[count++] = arc;
        continue;
      }
      ++degree[tail];
      lowest = std::min(lowest, tail);
      highest = std::max(highest, tail);
    }
    runs_[run] = {{static_cast<Node>(lowest), static_cast<Node>(highest + 1)}, count == 0};
    others.insert(others.end(), other.begin(), other.begin() + count);
  }
}

void PairedGraph::place_edges(Range block, int* next, Edge* edges) {
  const Problem problem = problem_;
  const std::int8_t* const role = role_.data();
  Arc* const arc_of_edge = arc_of_edge_.data();
  std::array<Arc, kBuildRunLength> own;
  for (int run = 0; run < count_of(runs_); ++run) {
    const auto [tails, has_only_edges] = runs_[run];
    if (tails.end <= block.begin || tails.begin >= block.end) continue;
    const Range arcs = arcs_of_run(run, problem.arcs());
    const auto place = [&](Arc arc) {
      const int edge = next[problem.tail_of(arc)]++;
      // If it gets an opposite arc for a twin, that has a capacity too.
      edges[edge] = Edge(problem.head_of(arc), kNone, std::min(problem.upper[arc], kPlenty), 1);
      arc_of_edge[edge] = arc;
    };
    if (has_only_edges && tails.begin >= block.begin && tails.end <= block.end) {
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) place(arc);
      continue;
    }
    int count = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const Node tail = problem.tail_of(arc);
      const Node head = problem.head_of(arc);
      own[count] = arc;
      count += int{tail >= block.begin} & int{tail < block.end} & int{tail != head} &
               int{(role[tail] | role[head]) == 0} & int{problem.upper[arc] > 0};
    }
    std::for_each_n(own.begin(), count, place);
  }
}

// Lays the edges out anew, with a twin without capacity for each that is alone.
void PairedGraph::add_missing_twins(Array<int>& first, Array<Edge>& edges, Team& team) {
  const Node nodes = problem_.nodes();
  Array<int> shift(nodes + 1, 0);  // of the edges of each node
  for (const Edge& edge : edges) shift[edge.neighbour() + 1] += int{edge.twin() == kNone};
  std::partial_sum(shift.begin(), shift.end(), shift.begin());
  Array<Edge> moved(edges.size() + shift.back());
  Array<Arc> arcs(moved.size());
  Array<int> next(nodes);
  team.run([&](int part) {
    const Range block = team.share(nodes, part);
    for (Node node = block.begin; node < block.end; ++node) {
      next[node] = first[node + 1] + shift[node];
    }
    for (Node node = 0; node < nodes; ++node) {
      for (int edge = first[node]; edge < first[node + 1]; ++edge) {
        const Edge& old = edges[edge];
        const Node other = old.neighbour();
        const int place = edge + shift[node];
        if (old.twin() != kNone) {
          if (!block.holds(node)) continue;
          moved[place] = Edge(other, old.twin() + shift[other], old.residual(), 1);
        } else {
          if (!block.holds(other)) continue;
          const int twin = next[other]++;
          moved[place] = Edge(other, twin, old.residual(), 0);
          moved[twin] = Edge(node, place, 0, 1);
          arcs[twin] = kNone;
        }
        arcs[place] = arc_of_edge_[edge];
      }
    }
  });
  for (Node node = 0; node <= nodes; ++node) first[node] += shift[node];
  edges = std::move(moved);
  arc_of_edge_ = std::move(arcs);
}

// The arcs that carry flow move to the front of their node's place in arc_of_edge_.
CarryingArcs PairedGraph::write_edge_flows(std::span<Flow> flow, Team& team) {
  CarryingArcs carrying{std::move(arc_of_edge_), Array<Range>(graph_.nodes())};
  team.for_each(graph_.nodes(), [&graph = graph_, edges = graph_.data(),
                                 upper = problem_.upper.data(), arcs = carrying.arcs.data(),
                                 places = carrying.places.data(), flows = flow.data()](Node node) {
    const Range range = graph.edges_of(node);
    int end = range.begin;
    for (int edge = range.begin; edge < range.end; ++edge) {
      const Arc arc = arcs[edge];
      if (arc == kNone) break;
      const Flow amount = std::min(upper[arc], kPlenty) - edges[edge].residual();
      flows[arc] = amount & ~(amount >> 63);  // 0 if it is negative, without a branch
      arcs[end] = arc;
      end += int{amount > 0};
    }
    places[node] = {range.begin, end};
  });
  return carrying;
}

// The arcs of a node fill up in their order. What they leave over is its own supply or demand.
void PairedGraph::write_terminal_flows(std::span<const Flow> excess, std::span<Flow> flow,
                                       Team& team) {
  team.run([&, upper = problem_.upper.data(), flows = flow.data()](int part) {
    const Range block = team.share(graph_.nodes(), part);
    for (Node node = block.begin; node < block.end; ++node) {
      const Flow deficit = -excess[node] & (excess[node] >> 63);
      allowances_[node].inflow -= excess[node] + deficit;
      allowances_[node].outflow -= deficit;
    }
    visit_other_arcs(block, [=](Arc arc, Allowance& own, Flow is_in, Flow is_out) {
      const Flow amount = std::min(upper[arc], is_in * own.inflow + is_out * own.outflow);
      own = {own.inflow - is_in * amount, own.outflow - is_out * amount};
      flows[arc] = amount;
    });
  });
}

}  // namespace pdn

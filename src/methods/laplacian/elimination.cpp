#include "methods/laplacian/elimination.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <limits>
#include <numeric>
#include <span>
#include <utility>

#include "support/radix_sort.hpp"

namespace pdn {
namespace {

constexpr int kUnchosen = NodeState::kUnchosen;
// Candidates have at most this multiple of the mean degree. Less means less fill but more rounds.
constexpr double kDegreeSlack = 1.1;
// Parallel edges are merged whenever the mean degree has grown by this factor...
constexpr double kMergeGrowth = 1.6;
// ...from at least this, which is near enough a tree to have few.
constexpr double kLeastMergedDegree = 3;
// A part stops once its edges outnumber the degrees of its nodes this many times: the rest lie
// between its borders, and every round would visit them in vain.
constexpr double kBorderAllowance = 2;
// Thinning keeps about this many edges a node. With 2, the solves took twice the steps.
constexpr double kOversampling = 6;
// Bounds the rise of a weight, in case the edge alone joins two heavy clusters.
constexpr double kLeastChance = 0.15;
// More than the factors of grids in three dimensions need.
constexpr int kEntriesPerEdge = 5;
// Columns are sorted by degree within this many, so that a solve sweeps the nodes once a round.
constexpr int kSortedColumns = 128 * kSliceLanes;
// Edges are sorted into kept and taken in blocks that stay in the first-level cache.
constexpr int kEdgeBlock = 512;

// For a pass over a list of edges: where an edge with the same ends was last put. It is a hash
// table that forgets on collision, so the caller must check each answer. Both the table and the
// edges that it names are read at random, so they are fetched some edges ahead.
class RecentEdges {
 public:
  RecentEdges(std::span<const Edge> edges, Array<int>& table) : edges_(edges) {
    table.assign(edges.size(), 0);
    table_ = table.data();
    for (std::size_t i = 0; i < kAhead; ++i) coming_[i] = slot_of(i);
  }

  // The entry for edge i. To be called for i = 0, 1, ... in turn.
  int& entry_for(std::size_t i) {
    int* entry = std::exchange(coming_[i % kAhead], slot_of(i + kAhead));
    __builtin_prefetch(coming_[i % kAhead]);
    __builtin_prefetch(&edges_[*coming_[(i + kAhead / 2) % kAhead]]);
    return *entry;
  }

 private:
  static constexpr std::size_t kAhead = 32;

  // Fibonacci hashing of the two ends, scaled to the size of the table.
  [[nodiscard]] int* slot_of(std::size_t i) const {
    const Edge& edge = edges_[std::min(i, edges_.size() - 1)];
    const std::uint64_t ends =
        (std::uint64_t{1} << 32) * std::min(edge.a, edge.b) + std::max(edge.a, edge.b);
    return table_ + ((ends * 0x9e3779b97f4a7c15 >> 32) * edges_.size() >> 32);
  }

  std::span<const Edge> edges_;
  int* table_;
  std::array<int*, kAhead> coming_{};  // a ring: the slots of the next edges
};

// 1 or 0, as a number for arithmetic that takes the place of a branch.
int have_same_ends(const Edge& x, const Edge& y) {
  return static_cast<int>(((x.a ^ y.a) | (x.b ^ y.b)) == 0);
}

}  // namespace

void Elimination::reserve(std::size_t most_nodes, std::size_t most_edges, int parts) {
  const std::size_t padded_nodes = 2 * most_nodes + kSortedColumns;
  const std::size_t entries = kEntriesPerEdge * most_edges + kSortedColumns;
  reserve_for_part(nodes, most_nodes, parts);
  reserve_for_part(chosen_, most_nodes, parts);
  reserve_for_part(length_, padded_nodes / kSliceLanes, parts);
  reserve_for_part(pivot_, padded_nodes, parts);
  reserve_for_part(inverse_pivot_, padded_nodes, parts);
  reserve_for_part(neighbour_, entries, parts);
  reserve_for_part(weight_, entries, parts);
  reserve_for_part(edges, 2 * most_edges, parts);
  reserve_for_part(sorted_, 2 * most_edges, parts);
  reserve_for_part(scratch, 2 * most_edges, parts);
  reserve_for_part(fill_weight_, 2 * most_edges, parts);
}

void Elimination::run(const Limits& limits, bool to_the_end, Random random) {
  length_.clear();
  pivot_.clear();
  inverse_pivot_.clear();
  neighbour_.clear();
  weight_.clear();
  visits_ = 0;
  // The parts hand over their edges unmerged.
  double merged_degree = to_the_end
                             ? kLeastMergedDegree
                             : std::clamp(mean_degree(), kLeastMergedDegree, limits.mean_degree);
  while (!nodes.empty()) {
    assert(is_consistent());
    double mean = mean_degree();
    if (!to_the_end && count_of(edges) > kBorderAllowance * mean * count_of(nodes)) return;
    if (mean > kMergeGrowth * merged_degree) {
      merge_parallel_edges();
      if (mean_degree() > limits.mean_degree) {
        if (limits.grounds && !to_the_end) return;
        limits.grounds ? ground_all_but_forest() : thin(random);
      }
      mean = mean_degree();
      merged_degree = std::clamp(mean, kLeastMergedDegree, limits.mean_degree);
    }
    choose(std::clamp(static_cast<int>(kDegreeSlack * mean), 2, limits.degree));
    if (chosen_.empty() && !to_the_end) return;
    if (chosen_.empty()) {
      ground_all_but_forest();
      continue;
    }
    const std::size_t first_slice = length_.size();
    const std::size_t first_entry = weight_.size();
    visits_ += count_of(edges);
    lay_out_columns();
    move_edges_to_columns(first_entry);
    eliminate_columns(first_slice, first_entry, static_cast<std::uint32_t>(random.next()));
  }
}

// A hub counts for no more than a node that is just too large to eliminate.
double Elimination::mean_degree() const {
  std::int64_t degrees = 0;
  for (const Node node : nodes) degrees += std::min(state_.degree[node], kMostEliminatedDegree);
  return static_cast<double>(degrees) / std::max(count_of(nodes), 1);
}

// The invariant between rounds.
bool Elimination::is_consistent() const {
  Array<Node> ends;
  for (const Edge& edge : edges) ends.insert(ends.end(), {edge.a, edge.b});
  std::ranges::sort(ends);
  return std::ranges::all_of(nodes, [&](Node node) {
    const auto [first, last] = std::equal_range(ends.begin(), ends.end(), node);
    return state_.degree[node] == last - first && state_.mark[node] == kUnchosen;
  });
}

// Moves an independent set of nodes of low degree from `nodes` to `chosen_`.
void Elimination::choose(int limit) {
  const int* degree = state_.degree.data();
  int* mark = state_.mark.data();
  for (const Node node : nodes) mark[node] = degree[node] <= limit ? degree[node] : kUnchosen;
  // Of two candidates that meet, the higher degree gives way. Masks keep this free of branches.
  for (const Edge& edge : edges) {
    const int a = mark[edge.a];
    const int b = mark[edge.b];
    const int a_gives_way = -static_cast<int>(a > b);
    mark[edge.a] = a | (a_gives_way & kUnchosen);
    mark[edge.b] = b | (~a_gives_way & kUnchosen);
  }
  chosen_.resize(nodes.size());
  int chosen = 0;
  int left = 0;
  for (const Node node : nodes) {
    const int is_chosen = static_cast<int>(mark[node] != kUnchosen);
    chosen_[chosen] = nodes[left] = node;
    chosen += is_chosen;
    left += 1 - is_chosen;
  }
  chosen_.resize(chosen);
  nodes.resize(left);
}

// Appends slices for the chosen nodes, by falling degree, and marks each node with the place of
// its first entry among the new ones.
void Elimination::lay_out_columns() {
  const int* degree = state_.degree.data();
  const int total = count_of(chosen_);
  const int slices = (total + kSliceLanes - 1) / kSliceLanes;
  const std::size_t first_pivot = pivot_.size();
  pivot_.resize(first_pivot + std::size_t{kSliceLanes} * slices);
  inverse_pivot_.resize(pivot_.size());
  Node* pivot = pivot_.data() + first_pivot;
  for (int begin = 0; begin < total; begin += kSortedColumns) {
    const auto window = std::span(chosen_).subspan(begin, std::min(kSortedColumns, total - begin));
    std::array<int, kMostEliminatedDegree + 1> next{};
    for (const Node node : window) ++next[degree[node]];
    std::exclusive_scan(next.rbegin(), next.rend(), next.rbegin(), begin);
    for (const Node node : window) pivot[next[degree[node]]++] = node;
  }
  std::fill(pivot + total, pivot_.data() + pivot_.size(), spare_);

  const std::size_t first_entry = weight_.size();
  int place = 0;
  for (int slice = 0; slice < slices; ++slice, pivot += kSliceLanes) {
    const int length = degree[pivot[0]];
    assert(length <= kMostEliminatedDegree);
    length_.push_back(length);
    for (int lane = 0; lane < kSliceLanes; ++lane) state_.mark[pivot[lane]] = place + lane;
    const std::size_t end = first_entry + place + std::size_t{kSliceLanes} * length;
    if (degree[pivot[kSliceLanes - 1]] < length) {
      neighbour_.resize(first_entry + place);
      weight_.resize(first_entry + place);
      neighbour_.resize(end, spare_);
      weight_.resize(end, 0);
    }
    place += kSliceLanes * length;
  }
  neighbour_.resize(first_entry + place);
  weight_.resize(first_entry + place);
}

void Elimination::move_edges_to_columns(std::size_t first_entry) {
  int* mark = state_.mark.data();
  int* degree = state_.degree.data();
  Node* neighbour = neighbour_.data() + first_entry;
  float* weight = weight_.data() + first_entry;
  std::array<Edge, kEdgeBlock> taken;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  Edge* kept = edges.data();
  for (int begin = 0; begin < count_of(edges); begin += kEdgeBlock) {
    const Edge* end = edges.data() + std::min(count_of(edges), begin + kEdgeBlock);
    Edge* last_taken = taken.data();
    for (const Edge* next = edges.data() + begin; next != end; ++next) {
      const Edge edge = *next;
      const int is_kept = static_cast<int>((mark[edge.a] & mark[edge.b]) == kUnchosen);
      *kept = *last_taken = edge;
      kept += is_kept;
      last_taken += 1 - is_kept;
    }
    for (const Edge* edge = taken.data(); edge != last_taken; ++edge) {
      const Node swap = (edge->a ^ edge->b) & -static_cast<int>(mark[edge->a] == kUnchosen);
      const Node chosen = edge->a ^ swap;
      const Node other = edge->b ^ swap;
      const int place = mark[chosen];
      mark[chosen] = place + kSliceLanes;
      neighbour[place] = other;
      weight[place] = edge->weight;
      --degree[other];
    }
  }
  edges.resize(kept - edges.data());
}

void Elimination::eliminate_columns(std::size_t first_slice, std::size_t first_entry,
                                    std::uint32_t seed) {
  const std::size_t entries = weight_.size() - first_entry;
  Array<Node>& fill_partner = scratch;
  fill_partner.resize(entries);
  fill_weight_.resize(entries);
  kernels_.eliminate(slices_from(first_slice, first_entry),
                     state_.has_ground ? state_.ground.data() : nullptr, seed,
                     {inverse_pivot_.data() + first_slice * kSliceLanes, fill_partner.data(),
                      fill_weight_.data()});
  const std::size_t kept = edges.size();
  edges.resize(kept + entries);
  Edge* end = edges.data() + kept;
  const Node* neighbour = neighbour_.data() + first_entry;
  for (std::size_t entry = 0; entry < entries; ++entry) {
    *end = {neighbour[entry], fill_partner[entry], fill_weight_[entry]};
    end += static_cast<int>(fill_weight_[entry] >= std::numeric_limits<float>::min());
  }
  int* degree = state_.degree.data();
  for (const Edge* edge = edges.data() + kept; edge != end; ++edge) {
    ++degree[edge->a];
    ++degree[edge->b];
  }
  edges.resize(end - edges.data());
}

// Compacts the list in place, adding each edge to an earlier one with the same ends. A pair that is
// missed merges when one of its ends is eliminated. Whether an edge is new cannot be predicted, so
// the loop has no branch: every edge is appended with no weight, its weight goes to the twin or to
// that copy, and the copy stays only in the second case.
void Elimination::merge_parallel_edges() {
  assert(!edges.empty());
  RecentEdges recent(edges, scratch);
  int* degree = state_.degree.data();
  int kept = 0;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const Edge edge{std::min(edges[i].a, edges[i].b), std::max(edges[i].a, edges[i].b),
                    edges[i].weight};
    int& twin = recent.entry_for(i);
    edges[kept] = {edge.a, edge.b, 0};
    twin = kept + (-have_same_ends(edges[twin], edge) & (twin - kept));
    edges[twin].weight += edge.weight;
    const int is_merged = static_cast<int>(twin != kept);
    kept += 1 - is_merged;
    degree[edge.a] -= is_merged;
    degree[edge.b] -= is_merged;
  }
  visits_ += count_of(edges);
  edges.resize(kept);
}

// Keeps a spanning forest, and a sample of the other edges whose weights are raised to make up for
// the rest. An edge's chance follows its share of the weight at its ends.
void Elimination::thin(Random& random) {
  visits_ += std::int64_t{4} * count_of(edges);
  // The ends are numbered afresh, so that the tables need not span the nodes of the other parts.
  int* number = state_.mark.data();
  diagonal_.clear();
  for (const Edge& edge : edges) {
    for (const Node end : {edge.a, edge.b}) {
      if (number[end] == kUnchosen) {
        number[end] = count_of(diagonal_);
        diagonal_.push_back(0);
      }
      diagonal_[number[end]] += edge.weight;
    }
  }
  sort_heaviest_first(edges, sorted_, Precision::kOctave,
                      [](const Edge& edge) { return edge.weight; });
  trees_.reset(count_of(diagonal_));
  int kept = 0;
  for (const Edge edge : edges) {
    const int a = number[edge.a];
    const int b = number[edge.b];
    const double importance = edge.weight / diagonal_[a] + edge.weight / diagonal_[b];
    const double chance =
        trees_.join(a, b) ? 1 : std::min(1.0, std::max(kLeastChance, kOversampling * importance));
    const int is_kept = static_cast<int>(random.fraction() < chance);
    edges[kept] = {edge.a, edge.b, static_cast<float>(edge.weight / chance)};
    kept += is_kept;
    state_.degree[edge.a] -= 1 - is_kept;
    state_.degree[edge.b] -= 1 - is_kept;
  }
  edges.resize(kept);
  // The forest reaches every end.
  for (const Edge& edge : edges) number[edge.a] = number[edge.b] = kUnchosen;
}

// What is left would fill in heavily. That makes it an expander, which its diagonal approximates
// well but for the heaviest edges.
void Elimination::ground_all_but_forest() {
  int* mark = state_.mark.data();
  for (int i = 0; i < count_of(nodes); ++i) {
    mark[nodes[i]] = i;
    if (!state_.has_ground) state_.ground[nodes[i]] = 0;
  }
  state_.has_ground = true;
  sort_heaviest_first(edges, sorted_, Precision::kOctave,
                      [](const Edge& edge) { return edge.weight; });
  trees_.reset(count_of(nodes));
  visits_ += count_of(edges);
  std::erase_if(edges, [&](const Edge& edge) {
    if (trees_.join(mark[edge.a], mark[edge.b])) return false;
    for (const Node end : {edge.a, edge.b}) {
      state_.ground[end] += edge.weight;
      --state_.degree[end];
    }
    return true;
  });
  for (const Node node : nodes) mark[node] = kUnchosen;
}

SlicedEll Elimination::slices_from(std::size_t slice, std::size_t entry) {
  return {static_cast<int>(length_.size() - slice), length_.data() + slice,
          pivot_.data() + slice * kSliceLanes, neighbour_.data() + entry, weight_.data() + entry};
}

double Elimination::forward(double* vector) {
  vector[spare_] = 0;
  return kernels_.forward(slices_from(0, 0), inverse_pivot_.data(), vector);
}

void Elimination::backward(double* vector) {
  kernels_.backward(slices_from(0, 0), entries(), vector);
}

}  // namespace pdn

#include "methods/laplacian/matrix.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "network/incidence.hpp"

namespace pdn {
namespace {

// A longer row fills a slice by itself, with little padding.
constexpr int kLongestSharedRow = 40;
// Rows are sorted by length within this many, which keeps both padding and scatter small.
constexpr int kSortedRows = 1024;
// What a row costs beyond its entries, in entries.
constexpr int kRowOverhead = 2;

struct Entry {
  Node neighbour;
  int edge;
};

struct Adjacency {
  Array<int> first;
  Array<Entry> entries;

  [[nodiscard]] int degree(Node node) const { return first[node + 1] - first[node]; }
};

Adjacency adjacency_of(const EdgeGraph& graph, Team& team) {
  Adjacency adjacency;
  const auto place = [&](int edge, Entry& at_low, Entry& at_high) {
    at_low = {graph.high[edge], edge};
    at_high = {graph.low[edge], edge};
  };
  adjacency.first =
      sort_by_ends(team, {graph.nodes(), graph.low, graph.high}, adjacency.entries, place);
  return adjacency;
}

// The first node of a part, when all have the same work.
Node first_row_of(int part, int parts, const Adjacency& adjacency) {
  const auto work_before = [&](const int& first) {
    return first + kRowOverhead * (&first - adjacency.first.data());
  };
  const std::int64_t goal = work_before(adjacency.first.back()) * part / parts;
  const auto border =
      std::partition_point(adjacency.first.begin(), adjacency.first.end(),
                           [&](const int& first) { return work_before(first) < goal; });
  return static_cast<Node>(border - adjacency.first.begin());
}

}  // namespace

class LaplacianMatrix::RowBuilder {
 public:
  RowBuilder(const Adjacency& adjacency, Rows& rows) : adjacency_(adjacency), rows_(rows) {}

  void build(Range nodes, int parts) {
    // Enough, unless many rows are long.
    reserve_for_part(rows_.node, nodes.size() + kSortedRows, parts);
    for (Node begin = nodes.begin; begin < nodes.end; begin += kSortedRows) {
      plan_window({begin, std::min(nodes.end, begin + kSortedRows)});
    }
    std::size_t entries = 0;
    for (const int length : rows_.length) entries += static_cast<std::size_t>(length) * kSliceLanes;
    reserve_for_part(rows_.neighbour, entries, parts);
    reserve_for_part(rows_.edge, entries, parts);
    reserve_for_part(rows_.weight, entries, parts);
    rows_.neighbour.resize(entries);
    rows_.edge.resize(entries);
    rows_.weight.resize(entries);
    std::size_t first = 0;
    for (std::size_t slice = 0; slice < rows_.length.size(); ++slice) {
      const std::size_t end = first + static_cast<std::size_t>(rows_.length[slice]) * kSliceLanes;
      const Node* node = &rows_.node[slice * kSliceLanes];
      if (node[0] == node[1]) {
        write_row(node[0], adjacency_.degree(node[0]), first, end, 1);
      } else {
        for (int lane = 0; lane < kSliceLanes; ++lane) {
          const bool is_spare = lane > 0 && node[lane] == node[0];
          write_row(node[lane], is_spare ? 0 : adjacency_.degree(node[lane]), first + lane, end,
                    kSliceLanes);
        }
      }
      first = end;
    }
  }

 private:
  void plan_window(Range nodes) {
    // Longest first, with all the long rows in one class.
    const auto rank = [&](Node node) {
      return std::max(0, kLongestSharedRow + 1 - adjacency_.degree(node));
    };
    std::array<int, kLongestSharedRow + 2> next{};
    for (Node node = nodes.begin; node < nodes.end; ++node) ++next[rank(node)];
    const int long_rows = next[0];
    const int total = nodes.size();
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
    for (Node node = nodes.begin; node < nodes.end; ++node) sorted_[next[rank(node)]++] = node;
    for (int i = 0; i < total;) {
      const int rows = i < long_rows ? 1 : std::min(kSliceLanes, total - i);
      const int degree = adjacency_.degree(sorted_[i]);
      rows_.length.push_back(rows == 1 ? (degree + kSliceLanes - 1) / kSliceLanes : degree);
      for (int lane = 0; lane < kSliceLanes; ++lane) {
        rows_.node.push_back(sorted_[lane < rows ? i + lane : i]);
      }
      i += rows;
    }
  }

  // Padding leads from the node to itself.
  void write_row(Node node, int degree, std::size_t position, std::size_t end, int stride) {
    const Entry* entry = adjacency_.entries.data() + adjacency_.first[node];
    for (int i = 0; position < end; ++i, position += stride) {
      rows_.neighbour[position] = i < degree ? entry[i].neighbour : node;
      rows_.edge[position] = i < degree ? entry[i].edge : 0;
    }
  }

  const Adjacency& adjacency_;
  Rows& rows_;
  std::array<Node, kSortedRows> sorted_{};
};

LaplacianMatrix::LaplacianMatrix(const Endpoints& arcs, Isa isa, Team& team)
    : graph_(arcs, team),
      kernels_(slice_kernels(isa)),
      team_(team),
      parts_(team.parts()),
      diagonal_(arcs.nodes) {
  const Adjacency adjacency = adjacency_of(graph_, team);
  team.run([&](int part) {
    RowBuilder(adjacency, parts_[part])
        .build({first_row_of(part, team.parts(), adjacency),
                first_row_of(part + 1, team.parts(), adjacency)},
               team.parts());
  });
}

void LaplacianMatrix::set_weights(std::span<const float> arc_weight) {
  graph_.set_weights(arc_weight, team_);
  team_.run([&](int part) {
    kernels_.fill(parts_[part].slices(), parts_[part].edge.data(), graph_.weight.data(),
                  diagonal_.data());
  });
}

double LaplacianMatrix::multiply(const double* vector, double* product) {
  return team_.sum(
      [&](int part) { return kernels_.multiply(parts_[part].slices(), vector, product); });
}

void LaplacianMatrix::sum_weak_edges(float ceiling, float share, float* sum) {
  team_.run([&](int part) {
    kernels_.sum_weak(parts_[part].slices(), diagonal_.data(), ceiling, share, sum);
  });
}

}  // namespace pdn

#include "methods/laplacian/sparsifier.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "support/quantile.hpp"

namespace pdn {
namespace {

constexpr int kOctaves = 256;
constexpr int kFetchAhead = 16;
constexpr int kWeightSamples = 2048;

int octave_of(float weight) { return std::bit_cast<int>(weight) >> 23; }

}  // namespace

// Kruskal's algorithm by octaves, with the joining held back behind the testing.
void drop_light_edges(Array<Edge>& edges, int octaves, Range own, Range ghosts,
                      Array<int>& by_weight, DisjointSets& clusters) {
  std::array<int, kOctaves> end{};
  for (const Edge& edge : edges) ++end[octave_of(edge.weight)];
  std::exclusive_scan(end.begin(), end.end(), end.begin(), 0);
  const std::array<int, kOctaves> begin = end;
  by_weight.resize(edges.size());
  for (int i = 0; i < count_of(edges); ++i) by_weight[end[octave_of(edges[i].weight)]++] = i;

  const auto local = [&](Node node) {
    return node - (node < own.end ? own.begin : ghosts.begin - own.size());
  };
  const auto fetch_after = [&](int i, int stop) __attribute__((always_inline)) {
    __builtin_prefetch(&edges[by_weight[std::min(i + kFetchAhead, stop - 1)]]);
  };
  clusters.reset(own.size() + ghosts.size());
  for (int octave = kOctaves - 1; octave >= 0; --octave) {
    if (const int heavier = octave + octaves; heavier < kOctaves) {
      for (int i = begin[heavier]; i < end[heavier]; ++i) {
        fetch_after(i, end[heavier]);
        clusters.join(local(edges[by_weight[i]].a), local(edges[by_weight[i]].b));
      }
    }
    int kept = begin[octave];
    for (int i = begin[octave]; i < end[octave]; ++i) {
      fetch_after(i, end[octave]);
      const int edge = by_weight[kept] = by_weight[i];
      const bool is_kept =
          clusters.find(local(edges[edge].a)) != clusters.find(local(edges[edge].b));
      edges[edge].weight *= static_cast<float>(is_kept);
      kept += static_cast<int>(is_kept);
    }
    end[octave] = kept;
  }
  int kept = 0;
  for (int i = 0; i < count_of(edges); ++i) {
    edges[kept] = edges[i];
    kept += static_cast<int>(edges[i].weight > 0);
  }
  edges.resize(kept);
}

float weight_of_heaviest(const EdgeGraph& graph, double count) {
  if (count >= graph.edges()) return 0;
  std::array<float, kWeightSamples> samples{};
  Random random(0);
  for (float& sample : samples) sample = graph.weight[random.between(0, graph.edges() - 1)];
  const auto heavier = static_cast<int>(count / graph.edges() * kWeightSamples);
  // Strictly above it, or equal weights would all count.
  return value_of_rank<float>(samples, kWeightSamples - 1 - heavier) * (1 + 0x1p-20F);
}

}  // namespace pdn

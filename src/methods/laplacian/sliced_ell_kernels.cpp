#include "methods/laplacian/sliced_ell.hpp"
#include "support/simd.hpp"

namespace pdn {
namespace {

using Doubles = Vector<double>;
constexpr int kDoubleLanes = kLanesOf<Doubles>;
constexpr int kDoubleGroups = kSliceLanes / kDoubleLanes;

constexpr int kFloatLanes = kVectorBytes / 4 < kSliceLanes ? kVectorBytes / 4 : kSliceLanes;
using Floats = Vector<float, kFloatLanes>;
using Nodes = Vector<Node, kFloatLanes>;
using Bits = Vector<std::uint32_t, kFloatLanes>;

// A large matrix comes from memory, and the gathers keep the processor too busy to run ahead in it.
constexpr int kFetchAhead = 256;

void fetch(const Node* neighbour, const float* weight, int ahead) {
  __builtin_prefetch(neighbour + ahead);
  __builtin_prefetch(weight + ahead);
}

// Stores the sums of a slice of the matrix. Lanes past the last row repeat the first lane's node,
// so that one is written last.
template <class T>
void store_rows(const Node* node, const T* sum, T* out) {
  if (node[0] != node[1]) {
    for (int lane = kSliceLanes - 1; lane >= 0; --lane) out[node[lane]] = sum[lane];
  } else {
    T total = 0;
    for (int lane = 0; lane < kSliceLanes; ++lane) total += sum[lane];
    out[node[0]] = total;
  }
}

// Stores, for each row, the sum of term(entry, node of the row) over its entries.
template <class Term>
void sum_rows(const SlicedEll& rows, float* out, const Term& term) {
  std::int64_t first = 0;
  for (int slice = 0; slice < rows.count; ++slice) {
    const Node* node = rows.node + std::int64_t{slice} * kSliceLanes;
    const std::int64_t end = first + std::int64_t{rows.length[slice]} * kSliceLanes;
    float sums[kSliceLanes];
    for (int lane = 0; lane < kSliceLanes; lane += kFloatLanes) {
      const auto of_row = term(node + lane);
      Floats sum{};
      for (std::int64_t entry = first + lane; entry < end; entry += kSliceLanes) {
        sum += of_row(entry);
      }
      store(sums + lane, sum);
    }
    store_rows(node, sums, out);
    first = end;
  }
}

// One node a lane, with its neighbours. Comparing all pairs stands in for sorting them.
struct Stars {
  int degree;
  Nodes neighbour[kMostEliminatedDegree];
  Floats weight[kMostEliminatedDegree];
  // The sum of the weights that come later in rising order.
  Floats later[kMostEliminatedDegree];

  void merge_parallel_edges() {
    for (int i = 1; i < degree; ++i) {
      Floats own = weight[i];
      for (int j = 0; j < i; ++j) {
        const auto same = neighbour[j] == neighbour[i];
        weight[j] += same ? own : Floats{};
        own = same ? Floats{} : own;
      }
      weight[i] = own;
    }
  }

  // Returns the total weight.
  Floats sum_later_weights() {
    Floats total{};
    for (int i = 0; i < degree; ++i) {
      Floats sum{};
      for (int j = 0; j < i; ++j) {
        const auto is_later = weight[j] > weight[i];
        sum += is_later ? weight[j] : Floats{};
        later[j] += is_later ? Floats{} : weight[i];
      }
      later[i] = sum;
      total += weight[i];
    }
    return total;
  }

  // The neighbour whose stretch of the weights, laid end to end from the heaviest, holds `point`.
  [[nodiscard]] Nodes neighbour_at(Floats point) const {
    Floats best = Floats{} - 1;
    Nodes chosen = neighbour[0];
    for (int j = 0; j < degree; ++j) {
      const Floats start = later[j] <= point ? later[j] : Floats{} - 1;
      chosen = start > best ? neighbour[j] : chosen;
      best = larger(start, best);
    }
    return chosen;
  }
};

// Stays clear of one by more than rounding, so that a draw never lands on the drawer itself.
Floats next_fractions(Bits& state) {
  state ^= state << 13;
  state ^= state >> 17;
  state ^= state << 5;
  return __builtin_convertvector(__builtin_convertvector(state >> 8, Nodes), Floats) *
         (0.9999F * 0x1p-24F);
}

// A multiple of 2^-23. Such shares add up without rounding, so a column can sum to exactly one and
// no flow leaks past an edge that is many orders lighter.
Floats round_share(Floats share) { return (share + 1.0F) - 1.0F; }

void eliminate_stars(Stars& stars, const Node* node, float* ground, Bits& random, float* share,
                     const EliminationOutput& out) {
  stars.merge_parallel_edges();
  const Floats grounded = ground != nullptr ? gather<Floats>(ground, node) : Floats{};
  const Floats pivot = stars.sum_later_weights() + grounded;
  const Floats inverse = pivot > 1e-37F ? 1.0F / pivot : Floats{};
  store(out.inverse_pivot, inverse);
  Floats remainder = 1.0F - round_share(grounded * inverse);
  for (int i = 0; i < stars.degree; ++i) remainder -= round_share(stars.weight[i] * inverse);
  for (int i = 0; i < stars.degree; ++i) {
    const int entry = i * kSliceLanes;
    const Floats weight = stars.weight[i];
    const Floats heaviest_takes = stars.later[i] == 0 ? remainder : Floats{};
    store(share + entry, weight > 0 ? round_share(weight * inverse) + heaviest_takes : Floats{});
    store(out.fill_partner + entry, stars.neighbour_at(stars.later[i] * next_fractions(random)));
    store(out.fill_weight + entry, weight * (stars.later[i] * inverse));
    if (ground == nullptr) continue;
    const Floats passed = weight * (grounded * inverse);
    for (int lane = 0; lane < kFloatLanes; ++lane) ground[stars.neighbour[i][lane]] += passed[lane];
  }
}

void fill(SlicedEll rows, const int* edge, const float* edge_weight, float* diagonal) {
  sum_rows(rows, diagonal, [&](const Node* node) {
    return [&, own = load<Nodes>(node)](std::int64_t entry) {
      const auto is_padding = load<Nodes>(rows.neighbour + entry) == own;
      const Floats weight = is_padding ? Floats{} : gather<Floats>(edge_weight, edge + entry);
      store(rows.weight + entry, weight);
      return weight;
    };
  });
}

void sum_weak(SlicedEll rows, const float* diagonal, float ceiling, float share, float* sum) {
  sum_rows(rows, sum, [&](const Node* node) {
    return [&, own = gather<Floats>(diagonal, node)](std::int64_t entry) {
      const auto weight = load<Floats>(rows.weight + entry);
      const Floats lighter_end = smaller(own, gather<Floats>(diagonal, rows.neighbour + entry));
      return weight < smaller(share * lighter_end, Floats{} + ceiling) ? weight : Floats{};
    };
  });
}

double multiply(SlicedEll rows, const double* vector, double* product) {
  const Node* node = rows.node;
  const Node* neighbour = rows.neighbour;
  const float* weight = rows.weight;
  Doubles energy{};
  for (int slice = 0; slice < rows.count; ++slice, node += kSliceLanes) {
    Doubles own[kDoubleGroups];
    Doubles sum[kDoubleGroups] = {};
    for (int group = 0; group < kDoubleGroups; ++group) {
      own[group] = gather<Doubles>(vector, node + group * kDoubleLanes);
    }
    for (int entry = rows.length[slice]; entry > 0; --entry) {
      fetch(neighbour, weight, kFetchAhead);
      for (int group = 0; group < kDoubleGroups; ++group) {
        // Differences first: the potentials of a heavy cluster agree in their leading digits.
        sum[group] += widen<Doubles>(weight) * (own[group] - gather<Doubles>(vector, neighbour));
        weight += kDoubleLanes;
        neighbour += kDoubleLanes;
      }
    }
    double sums[kSliceLanes];
    for (int group = 0; group < kDoubleGroups; ++group) {
      energy += own[group] * sum[group];
      store(sums + group * kDoubleLanes, sum[group]);
    }
    store_rows(node, sums, product);
  }
  return lane_sum(energy);
}

void eliminate(SlicedEll columns, float* ground, std::uint32_t seed, EliminationOutput out) {
  Bits random{};
  for (int lane = 0; lane < kFloatLanes; ++lane) {
    seed = (seed ^ (seed >> 15)) * 0x2c1b3c6dU + 0x9e3779b9U;
    random[lane] = seed | 1U;
  }
  Stars stars;
  std::int64_t first = 0;
  for (int slice = 0; slice < columns.count; ++slice) {
    stars.degree = columns.length[slice];
    for (int lane = 0; lane < kSliceLanes; lane += kFloatLanes) {
      const std::int64_t entry = first + lane;
      const std::int64_t pivot = std::int64_t{slice} * kSliceLanes + lane;
      for (int i = 0; i < stars.degree; ++i) {
        stars.neighbour[i] = load<Nodes>(columns.neighbour + entry + i * kSliceLanes);
        stars.weight[i] = load<Floats>(columns.weight + entry + i * kSliceLanes);
      }
      eliminate_stars(
          stars, columns.node + pivot, ground, random, columns.weight + entry,
          {out.inverse_pivot + pivot, out.fill_partner + entry, out.fill_weight + entry});
    }
    first += std::int64_t{stars.degree} * kSliceLanes;
  }
}

double forward(SlicedEll columns, const float* inverse_pivot, double* vector) {
  const Node* node = columns.node;
  const Node* neighbour = columns.neighbour;
  const float* share = columns.weight;
  Doubles energy{};
  for (int slice = 0; slice < columns.count; ++slice) {
    Doubles own[kDoubleGroups];
    for (Doubles& value : own) {
      value = gather<Doubles>(vector, node);
      const Doubles scaled = value * widen<Doubles>(inverse_pivot);
      energy += value * scaled;
      for (int lane = 0; lane < kDoubleLanes; ++lane) vector[node[lane]] = scaled[lane];
      node += kDoubleLanes;
      inverse_pivot += kDoubleLanes;
    }
    for (int entry = columns.length[slice]; entry > 0; --entry) {
      fetch(neighbour, share, kFetchAhead);
      for (const Doubles& value : own) {
        const Doubles passed = value * widen<Doubles>(share);
        for (int lane = 0; lane < kDoubleLanes; ++lane) vector[neighbour[lane]] += passed[lane];
        share += kDoubleLanes;
        neighbour += kDoubleLanes;
      }
    }
  }
  return lane_sum(energy);
}

void backward(SlicedEll columns, std::int64_t entries, double* vector) {
  const Node* neighbour = columns.neighbour + entries;
  const float* share = columns.weight + entries;
  for (int slice = columns.count - 1; slice >= 0; --slice) {
    const Node* node = columns.node + std::int64_t{slice} * kSliceLanes;
    Doubles sum[kDoubleGroups];
    for (int group = 0; group < kDoubleGroups; ++group) {
      sum[group] = gather<Doubles>(vector, node + group * kDoubleLanes);
    }
    for (int entry = columns.length[slice]; entry > 0; --entry) {
      fetch(neighbour, share, -kFetchAhead);
      for (int group = kDoubleGroups - 1; group >= 0; --group) {
        share -= kDoubleLanes;
        neighbour -= kDoubleLanes;
        sum[group] += widen<Doubles>(share) * gather<Doubles>(vector, neighbour);
      }
    }
    for (int group = 0; group < kDoubleGroups; ++group) {
      for (int lane = 0; lane < kDoubleLanes; ++lane) {
        vector[node[group * kDoubleLanes + lane]] = sum[group][lane];
      }
    }
  }
}

double dot(const double* a, const double* b, int count) {
  Doubles sums{};
  int i = 0;
  for (; i + kDoubleLanes <= count; i += kDoubleLanes) {
    sums += load<Doubles>(a + i) * load<Doubles>(b + i);
  }
  double sum = lane_sum(sums);
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

void combine(double* a, double a_scale, const double* b, double b_scale, int count) {
  for (int i = 0; i < count; ++i) a[i] = a_scale * a[i] + b_scale * b[i];
}

double divide(const double* vector, const float* diagonal, double* quotient, int count) {
  for (int i = 0; i < count; ++i) {
    quotient[i] = vector[i] * (diagonal[i] > 0 ? 1.0F / diagonal[i] : 0.0F);
  }
  return dot(vector, quotient, count);
}

}  // namespace

template <>
const SliceKernels& compiled_slice_kernels<kCompiledIsa>() {
  static constexpr SliceKernels kKernels{fill,     sum_weak, multiply, eliminate, forward,
                                         backward, dot,      combine,  divide};
  return kKernels;
}

}  // namespace pdn

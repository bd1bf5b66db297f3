#include "transport/row_kernels.hpp"

#include "support/simd.hpp"

// NOLINTBEGIN(modernize-avoid-c-arrays): see simd.hpp
namespace pdn {
namespace {

using Reals = Vector<double>;
using Bits = Vector<std::uint64_t>;
constexpr int kWidth = kLanesOf<Reals>;
constexpr int kParts = kRowLanes / kWidth;
// Entries ahead of the one in hand. The processor's own prefetching stops at each page.
constexpr int kPrefetchDistance = 256;

// Adding zero keeps the product from being fused with the next sum, which would round otherwise.
template <class Real, class Word>
Real relax_at(const Relaxation& step, int j) {
  const Real units = load<Real>(step.entries + j) * step.factor + 0.0;
  const Real length = units + kRounder + (step.offset - kRounder) + load<Real>(step.toll + j);
  const Real before = load<Real>(step.distance + j);
  const Real after = smaller(length, before);
  store(step.previous + j, after != before ? Word{} + step.node : load<Word>(step.previous + j));
  store(step.distance + j, after);
  return after;
}

// Keeps only the stretch that holds each lane's least, and then looks through the first of those.
// The last stretch may overlap the one before, which does no harm.
int relax(const Relaxation& given) {
  using Places = Vector<std::int64_t>;
  constexpr int kStretch = 16;
  const Relaxation step = given;
  if (step.length < kStretch) {
    int best = 0;
    for (int j = 0; j < step.length; ++j) {
      best = relax_at<double, std::int64_t>(step, j) < step.distance[best] ? j : best;
    }
    return best;
  }
  Reals least = Reals{} + __builtin_inf();
  Reals stretch{};
  for (int next = 0; next < step.length; next += kStretch) {
    const int first = smaller(next, step.length - kStretch);
    __builtin_prefetch(step.entries + first + kPrefetchDistance / 2);
    __builtin_prefetch(step.entries + first + kPrefetchDistance / 2 + kRowLanes);
    Reals low = relax_at<Reals, Places>(step, first);
#pragma GCC unroll 8
    for (int k = kWidth; k < kStretch; k += kWidth) {
      low = smaller(relax_at<Reals, Places>(step, first + k), low);
    }
    stretch = low < least ? Reals{} + first : stretch;
    least = smaller(low, least);
  }
  const double lowest = -lane_max(-least);
  const auto first =
      static_cast<int>(-lane_max(least == lowest ? -stretch : Reals{} - step.length));
  Places matches{};
  Places weight{};
  for (int lane = 0; lane < kWidth; ++lane) weight[lane] = 1 << lane;
  for (int k = 0; k < kStretch; k += kWidth, weight <<= kWidth) {
    matches |= (load<Reals>(step.distance + first + k) == lowest) & weight;
  }
  return first + __builtin_ctzll(lane_sum(matches));
}

// Infinity becomes NaN, which never wins.
template <class Real, class Word>
Real tagged(Real value, Word tag, std::uint64_t mask) {
  return __builtin_bit_cast(Real, (__builtin_bit_cast(Word, value) & ~mask) | (tag & mask));
}

double reduced_cost(const RowView& row, int j) {
  return row.entries[j] * row.factor - row.column_dual[j] - row.dual;
}

Reals reduced_costs(const RowView& row, int j) {
  return load<Reals>(row.entries + j) * row.factor - load<Reals>(row.column_dual + j) - row.dual;
}

template <bool ForColumns>
void keys_along(const RowView row, std::uint64_t mask, double* lanes, double* column_keys) {
  const auto own = static_cast<std::uint64_t>(row.row);
  Reals best[kParts];
  for (int part = 0; part < kParts; ++part) best[part] = load<Reals>(lanes + part * kWidth);
  Bits column{};
  for (int lane = 0; lane < kWidth; ++lane) column[lane] = lane;
  Bits scrambled = column * kScramble;
  int j = 0;
  while (j + kRowLanes <= row.length) {
    __builtin_prefetch(row.entries + j + kPrefetchDistance);
#pragma GCC unroll 4
    for (int part = 0; part < kParts; ++part, j += kWidth) {
      const Reals price = reduced_costs(row, j);
      best[part] = smaller(tagged(price, column ^ (own * kScramble), mask), best[part]);
      column += kWidth;
      if constexpr (ForColumns) {
        store(column_keys + j,
              smaller(tagged(price, scrambled ^ own, mask), load<Reals>(column_keys + j)));
        scrambled += kWidth * kScramble;
      }
    }
  }
  for (int part = 0; part < kParts; ++part) store(lanes + part * kWidth, best[part]);
  for (; j < row.length; ++j) {
    const double price = reduced_cost(row, j);
    double& lane = lanes[j % kRowLanes];
    lane = smaller(tagged(price, j ^ (own * kScramble), mask), lane);
    if constexpr (ForColumns) {
      column_keys[j] = smaller(tagged(price, (j * kScramble) ^ own, mask), column_keys[j]);
    }
  }
}

void lower_keys(const RowView& row, std::uint64_t mask, double* lanes, double* column_keys) {
  if (column_keys == nullptr) return keys_along<false>(row, mask, lanes, nullptr);
  keys_along<true>(row, mask, lanes, column_keys);
}

// NaN for infinity, which then never wins.
template <class Real, class Word>
Real finite_magnitude(Real value) {
  return __builtin_bit_cast(Real, __builtin_bit_cast(Word, value) & INT64_MAX) + value * 0;
}

int screen(const RowView& given, Node first, Node* list, double& largest) {
  constexpr int kStretch = 32;
  const RowView row = given;
  Reals most = Reals{} + largest;
  int count = 0;
  int j = 0;
  for (; j + kStretch <= row.length; j += kStretch) {
    Bits weight{};
    for (int lane = 0; lane < kWidth; ++lane) weight[lane] = 1U << lane;
    Bits positive{};
#pragma GCC unroll 16
    for (int k = 0; k < kStretch; k += kWidth, weight <<= kWidth) {
      if (k % kRowLanes == 0) __builtin_prefetch(row.entries + j + k + kPrefetchDistance);
      positive |= __builtin_bit_cast(Bits, reduced_costs(row, j + k) > 0) & weight;
      most = larger(finite_magnitude<Reals, Bits>(load<Reals>(row.entries + j + k)), most);
    }
    for (auto rest = ~static_cast<std::uint32_t>(lane_sum(positive)); rest != 0; rest &= rest - 1) {
      list[count++] = first + j + __builtin_ctz(rest);
    }
  }
  largest = lane_max(most);
  for (; j < row.length; ++j) {
    largest = larger(finite_magnitude<double, std::uint64_t>(row.entries[j]), largest);
    if (!(reduced_cost(row, j) > 0)) list[count++] = first + j;
  }
  return count;
}

template <class T>
double as_double(T value) {
  return static_cast<double>(value);
}
template <>
double as_double(std::int64_t value) {
  if (value != INT64_MAX && value > -INT64_MAX) return static_cast<double>(value);
  return value > 0 ? __builtin_inf() : -__builtin_inf();
}

// Within 2^51 an integer can be added to the bits of kRounder, for which every processor has
// vector instructions. Returns whether all were.
bool convert_small(const std::int64_t* entries, int count, double* to) {
  constexpr auto kOffsetBits = __builtin_bit_cast(std::uint64_t, kRounder);
  std::uint64_t changed = 0;
  for (int j = 0; j < count; ++j) {
    const std::uint64_t bits = static_cast<std::uint64_t>(entries[j]) + kOffsetBits;
    changed |= bits ^ kOffsetBits;
    to[j] = __builtin_bit_cast(double, bits) - kRounder;
  }
  return changed >> 52 == 0;
}

template <class T>
void convert_from(const T* entries, const Node* index, std::int64_t stride, int count, double* to) {
  if (index != nullptr) {
    for (int j = 0; j < count; ++j) to[j] = as_double(entries[index[j]]);
  } else if (stride == 1) {
    for (int j = 0; j < count; ++j) to[j] = as_double(entries[j]);
  } else {
    for (int j = 0; j < count; ++j) to[j] = as_double(entries[j * stride]);
  }
}

void convert(EntryType type, const void* entries, const Node* index, std::int64_t stride, int count,
             double* to) {
  const auto as = [&]<class T>(T /*type*/) {
    convert_from(static_cast<const T*>(entries), index, stride, count, to);
  };
  if (type == EntryType::kFloat64) return as(double{});
  if (type == EntryType::kFloat32) return as(float{});
  if (type == EntryType::kInt32) return as(std::int32_t{});
  const bool is_run = index == nullptr && stride == 1;
  if (!is_run || !convert_small(static_cast<const std::int64_t*>(entries), count, to)) {
    as(std::int64_t{});
  }
}

// Eight sums at a time, which fit the registers and keep the arithmetic units busy.
template <Metric Kind>
void panel_distances(int dimensions, const double* x, const double* y, std::int64_t stride,
                     double* to) {
  constexpr int kRows = kTileRows / kParts;
  for (int row = 0; row < kTileRows; row += kRows) {
    Reals sum[kTileRows] = {};
    const double* from = x + std::int64_t{row} * dimensions;
    for (std::int64_t k = 0; k < dimensions; ++k) {
#pragma GCC unroll 8
      for (int i = 0; i < kTileRows; ++i) {
        const Reals step = load<Reals>(y + k * kRowLanes + i % kParts * kWidth) -
                           from[std::int64_t{i / kParts} * dimensions + k];
        if constexpr (Kind == Metric::kCityBlock) {
          sum[i] += __builtin_bit_cast(Reals, __builtin_bit_cast(Bits, step) & INT64_MAX);
        } else {
          sum[i] += step * step;
        }
      }
    }
#pragma GCC unroll 8
    for (int i = 0; i < kTileRows; ++i) {
      store(to + (row + i / kParts) * stride + i % kParts * kWidth, sum[i]);
    }
  }
}

void distances(Metric metric, int dimensions, const double* x, const double* y, int panels,
               double* to) {
  const std::int64_t stride = std::int64_t{panels} * kRowLanes;
  const auto measure = metric == Metric::kCityBlock ? panel_distances<Metric::kCityBlock>
                                                    : panel_distances<Metric::kSquaredEuclidean>;
  for (std::int64_t j = 0; j < stride; j += kRowLanes) {
    measure(dimensions, x, y + j * dimensions, stride, to + j);
  }
  if (metric != Metric::kEuclidean) return;
  for (std::int64_t j = 0; j < kTileRows * stride; ++j) to[j] = __builtin_sqrt(to[j]);
}

}  // namespace

template <Isa>
RowKernels row_kernels() {
  return {relax, lower_keys, screen, convert, distances};
}
template RowKernels row_kernels<kCompiledIsa>();

}  // namespace pdn
// NOLINTEND(modernize-avoid-c-arrays)

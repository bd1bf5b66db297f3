#include "transport/dense_costs.hpp"

#include <bit>
#include <cmath>
#include <vector>

namespace pdn {
namespace {

// Each part has buffers as long as several rows. More would gain little from the same memory bus.
constexpr int kMostParts = 16;

// The parts that may have tables by the column: as many as keep those small beside the matrix.
int parts_for(const Team& team, Node rows) {
  constexpr int kRowsPerPart = 256;
  return std::min({team.parts(), kMostParts, 2 + rows / kRowsPerPart});
}

// Turns keys back into slots.
struct KeyReader {
  std::uint64_t mask;
  double cutoff;

  void read(std::span<const double, kRowLanes> keys, Node owner, Node first_partner,
            std::span<CandidateLists::Slot> slots) const {
    std::fill(slots.begin(), slots.end(), CandidateLists::Slot{cutoff, kNone});
    // Ranks by counting, since a sort of so few would mostly mispredict branches.
    for (const double key : keys) {
      std::size_t rank = 0;
      for (const double other : keys) rank += static_cast<int>(other < key);
      if (rank >= slots.size() || !(key < cutoff) || std::isinf(key)) continue;
      const auto bits = std::bit_cast<std::uint64_t>(key);
      slots[rank] = {std::bit_cast<double>(bits & ~mask),
                     first_partner + static_cast<Node>((bits ^ (owner * kScramble)) & mask)};
    }
  }
};

}  // namespace

RowKernels row_kernels_for(Isa isa) {
  return dispatch(isa, []<Isa kIsa>() { return row_kernels<kIsa>(); });
}

DenseCosts::DenseCosts(Node rows, Node columns, double factor, int effort, const Context& context)
    : Costs(rows, columns, context),
      kernels_(row_kernels_for(context.isa)),
      factor_(factor),
      effort_(effort) {}

// Calls body(part, view) for the rows that are not left out, while it returns true to that part.
template <class Body>
void DenseCosts::for_each_row(std::span<const double> dual, int parts, const Body& body) const {
  struct alignas(kCacheLine) Reader {
    Array<double> buffer;
    bool goes_on = true;
  };
  std::vector<Reader> readers(parts);
  share_out(rows(), std::int64_t{columns() + kRowLanes} * effort_, parts, [&](int part, Range all) {
    Reader& reader = readers[part];
    for (Node next = all.begin; next < all.end && reader.goes_on;) {
      std::array<Node, kTileRows> chosen{};
      int count = 0;
      for (; next < all.end && count < kTileRows; ++next) {
        if (dual[next] != -HUGE_VAL) chosen[count++] = next;
      }
      if (count == 0) break;
      const Tile tile = read(std::span(chosen).first(count), reader.buffer);
      for (int i = 0; i < count && reader.goes_on; ++i) {
        reader.goes_on = body(part, RowView{tile[i], dual.data() + rows(), factor_, dual[chosen[i]],
                                            columns(), chosen[i]});
      }
    }
  });
}

// A row keeps the best of every eighth column, and a column that of every eighth row. That needs
// no branches, and finds most of the true best.
void DenseCosts::find_candidates(std::span<const double> dual, double cutoff,
                                 CandidateLists& lists) const {
  const KeyReader reader{std::bit_ceil<std::uint64_t>(std::max(rows(), columns())) - 1, cutoff};
  const int parts = parts_for(context_.team, rows());
  const std::size_t width = columns();
  // One lane is enough for the best alone.
  const int lanes = lists.lengths[1] <= 1 ? lists.lengths[1] : kRowLanes;
  std::vector<Array<double>> column_keys(parts);
  std::fill_n(lists.slots.begin(), lists.first_of(rows()), CandidateLists::Slot{cutoff, kNone});
  for_each_row(dual, parts, [&](int part, const RowView& row) {
    Array<double>& table = column_keys[part];
    if (table.empty()) table.assign(lanes * width, HUGE_VAL);
    std::array<double, kRowLanes> keys{};
    keys.fill(HUGE_VAL);
    kernels_.lower_keys(row, reader.mask, keys.data(),
                        lanes == 0 ? nullptr : table.data() + row.row % lanes * width);
    if (lists.lengths[0] > 0) reader.read(keys, row.row, rows(), lists.of(row.row));
    return true;
  });
  if (lanes == 0) return;
  constexpr int kWorkPerColumn = 100;
  share_out(columns(), kWorkPerColumn, parts, [&](int /*part*/, Range range) {
    for (Node column = range.begin; column < range.end; ++column) {
      std::array<double, kRowLanes> keys{};
      keys.fill(HUGE_VAL);
      for (const Array<double>& table : column_keys) {
        for (int lane = 0; lane < lanes && !table.empty(); ++lane) {
          keys[lane] = std::min(keys[lane], table[lane * width + column]);
        }
      }
      reader.read(keys, column, 0, lists.of(rows() + column));
    }
  });
}

double DenseCosts::screen(std::span<const double> dual, const Visit& visit) const {
  const int parts = parts_for(context_.team, rows());
  struct alignas(kCacheLine) Part {
    Array<Node> list;
    double largest = 0;
  };
  std::vector<Part> found(parts);
  for_each_row(dual, parts, [&](int part, const RowView& row) {
    auto& [list, largest] = found[part];
    list.resize(columns());
    const int count = kernels_.screen(row, rows(), list.data(), largest);
    return count == 0 || visit(part, row.row, std::span(list).first(count));
  });
  double largest = 0;
  for (const Part& part : found) largest = std::max(largest, part.largest);
  return largest / std::abs(factor_);
}

}  // namespace pdn

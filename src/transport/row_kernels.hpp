#pragma once

// Passes along one row of a dense problem.

#include <cstdint>

#include "support/integers.hpp"
#include "support/isa.hpp"

namespace pdn {

// Entry j of a row competes for lane j % kRowLanes, whatever the instruction set.
inline constexpr int kRowLanes = 8;
// Distances are computed for this many rows at once.
inline constexpr int kTileRows = 8;

enum class EntryType { kFloat64, kFloat32, kInt64, kInt32 };
enum class Metric { kSquaredEuclidean, kEuclidean, kCityBlock };

// The reduced cost of entry j is entries[j] * factor - column_dual[j] - dual.
struct RowView {
  const double* entries;
  const double* column_dual;
  double factor;
  double dual;
  int length;
  Node row;
};

// A key is a reduced cost whose last bits, those of the mask, are the partner's number XOR the
// owner's times this. So a plain minimum keeps track of the partner, and spreads ties evenly.
inline constexpr std::uint64_t kScramble = 0x9e3779b1;

// Adding this and taking it away again rounds to a whole number, much sooner than rint does.
inline constexpr double kRounder = 0x1.8p52;

// A step of Dijkstra's algorithm. The way over entry j has the length
// round(entries[j] * factor) + offset + toll[j].
struct Relaxation {
  const double* entries;
  double factor;
  double offset;  // a whole number within 2^51
  const double* toll;
  double* distance;
  std::int64_t* previous;  // becomes `node` where the distance falls
  int length;
  Node node;
};

struct RowKernels {
  // Returns the place of the least distance; the same one under every instruction set.
  int (*relax)(const Relaxation& step);
  // Lowers lanes[kRowLanes] to the keys of the row and, unless it is null, column_keys[length] to
  // those of the columns.
  void (*lower_keys)(const RowView& row, std::uint64_t mask, double* lanes, double* column_keys);
  // Lists first + j for each entry whose reduced cost is not positive; returns how many. The list
  // needs room for the whole row. Raises `largest` to the magnitude of each finite entry.
  int (*screen)(const RowView& row, Node first, Node* list, double& largest);
  // The entries that `index` names or, if that is null, one in every `stride`, as doubles. The
  // ends of the range of int64_t become infinity.
  void (*convert)(EntryType type, const void* entries, const Node* index, std::int64_t stride,
                  int count, double* to);
  // From kTileRows points x, one after another, to the points of `panels` panels y. A panel holds
  // the first coordinate of kRowLanes points, then the second, and so on. The result has a row of
  // panels * kRowLanes for each x.
  void (*distances)(Metric metric, int dimensions, const double* x, const double* y, int panels,
                    double* to);
};

template <Isa>
RowKernels row_kernels();
RowKernels row_kernels_for(Isa isa);

}  // namespace pdn

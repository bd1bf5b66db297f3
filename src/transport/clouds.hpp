#pragma once

#include "transport/costs.hpp"
#include "transport/row_kernels.hpp"

namespace pdn {

// Squares of differences of such coordinates, and sums of those, stay finite.
inline constexpr double kMaxCoordinate = 1e140;

// Two sets of points, each point as `dimensions` coordinates in a row.
struct Clouds {
  Node rows = 0;
  Node columns = 0;
  int dimensions = 0;
  Metric metric = Metric::kSquaredEuclidean;
  const double* x = nullptr;
  const double* y = nullptr;

  [[nodiscard]] const double* point(Node node) const {
    return node < rows ? x + std::int64_t{node} * dimensions
                       : y + std::int64_t{node - rows} * dimensions;
  }
};

// The points must outlast the result. In few dimensions a pass skips most pairs.
std::unique_ptr<Costs> costs_of(const Clouds& clouds, const Context& context);

}  // namespace pdn

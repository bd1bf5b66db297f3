#pragma once

#include "transport/costs.hpp"
#include "transport/row_kernels.hpp"

namespace pdn {

// A view of the caller's matrix, row after row.
struct Matrix {
  Node rows = 0;
  Node columns = 0;
  EntryType type = EntryType::kFloat64;
  const void* entries = nullptr;
  int sign = 1;  // a cost is the entry times this
  // Of a sparse matrix: where each row begins, and the columns, which rise within a row.
  const std::int64_t* start = nullptr;
  const Node* index = nullptr;
  Node index_base = 0;
};

// The matrix is read in place, and must outlast the result.
std::unique_ptr<Costs> costs_of(const Matrix& matrix, const Context& context);

}  // namespace pdn

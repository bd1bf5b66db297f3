#pragma once

// The search of dense_search.hpp, with its invariant, on lists of pairs and with a heap.

#include <optional>

#include "transport/costs.hpp"

namespace pdn {

struct SparseMatching {
  Array<Node> mate;
  Array<Cost> dual;
};

// The far nodes start at their ceilings. A near one whose ceiling is kOffScale must be matched.
// Empty if that fails, if a dual leaves its range, or once more pairs have been scanned than are
// allowed for the share of the nodes that is done.
std::optional<SparseMatching> match_sparse(const SparseLines& lines, Range near,
                                           Array<Cost> ceiling, std::int64_t most_scans,
                                           const Context& context);

}  // namespace pdn

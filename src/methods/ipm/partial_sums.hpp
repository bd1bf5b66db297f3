#pragma once

#include <utility>
#include <vector>

#include "methods/ipm/arc_passes.hpp"
#include "network/network.hpp"
#include "support/team.hpp"

namespace pdn {

// Sums at the nodes, to which threads add from their own ranges of arcs. Each has a table for all
// nodes, but only the pages that its arcs touch take up memory. Where they would touch too many, as
// on a random graph, fewer threads take part. So memory does not grow with the team.
class PartialSums {
 public:
  PartialSums(const Endpoints& graph, Team& team);

  [[nodiscard]] int parts() const { return count_of(tables_); }
  // Empty for a part of the team that has no table.
  [[nodiscard]] Range arcs_of(int part) const;
  [[nodiscard]] NodeSums* table_of(int part) {
    return part < parts() ? tables_[part].sums.data() : nullptr;
  }

  // The total, which leaves zeros for the next pass.
  NodeSums take(Node node) {
    NodeSums all{};
    for (Table& table : tables_) {
      if (table.is_touched[node / kNodesPerPage] == 0) continue;
      const NodeSums sums = std::exchange(table.sums[node], NodeSums{});
      all = {all.first + sums.first, all.second + sums.second};
    }
    return all;
  }

 private:
  static constexpr int kNodesPerPage = 256;

  struct Table {
    Array<NodeSums> sums;
    Array<std::uint8_t> is_touched;  // for each page
  };

  double mark_pages(const Endpoints& graph, Team& team);

  Arc arcs_;
  std::vector<Table> tables_;
};

}  // namespace pdn

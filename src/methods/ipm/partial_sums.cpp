#include "methods/ipm/partial_sums.hpp"

#include <algorithm>

namespace pdn {

PartialSums::PartialSums(const Endpoints& graph, Team& team)
    : arcs_(graph.arcs()), tables_(team.parts()) {
  // Two whole tables, or an entry for each arc.
  const double most_entries = std::max<double>(2.0 * graph.nodes, graph.arcs());
  while (mark_pages(graph, team) * kNodesPerPage > most_entries && parts() > 2) {
    tables_.resize(std::max(parts() * 3 / 4, 2));
  }
  team.run([&](int part) {
    if (part >= parts()) return;
    Table& table = tables_[part];
    reserve_for_part(table.sums, graph.nodes, parts());
    table.sums.resize(graph.nodes);
    for (Node first = 0; first < graph.nodes; first += kNodesPerPage) {
      if (table.is_touched[first / kNodesPerPage] == 0) continue;
      std::fill_n(&table.sums[first], std::min(kNodesPerPage, graph.nodes - first), NodeSums{});
    }
  });
}

Range PartialSums::arcs_of(int part) const {
  const auto border = [&](std::int64_t i) {
    return static_cast<int>(arcs_ * std::min<std::int64_t>(i, parts()) / parts());
  };
  return {border(part), border(part + 1)};
}

// Returns how many there are in all. Two tables are not worth the look.
double PartialSums::mark_pages(const Endpoints& graph, Team& team) {
  return team.sum([&](int part) {
    if (part >= parts()) return 0.0;
    Array<std::uint8_t>& is_touched = tables_[part].is_touched;
    is_touched.assign(graph.nodes / kNodesPerPage + 1, parts() <= 2 ? 1 : 0);
    const Range arcs = parts() <= 2 ? Range{} : arcs_of(part);
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      is_touched[graph.tail[arc] / kNodesPerPage] = is_touched[graph.head[arc] / kNodesPerPage] = 1;
    }
    return static_cast<double>(std::count(is_touched.begin(), is_touched.end(), 1));
  });
}

}  // namespace pdn

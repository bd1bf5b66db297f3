#pragma once

#include "support/monitor.hpp"
#include "tables/named_network.hpp"
#include "tables/table.hpp"

namespace pdn::tables {

// A misspelt name makes a node that flow cannot pass: a listed node without arcs, or an unlisted
// one with arcs on one side only. Throws a Failure if such a node has a supply, or is one slip from
// another name. Returns warnings for those that are a little further from one, or that alone are
// unlisted.
std::vector<std::string> check_stray_nodes(const Table& arcs, const Table& nodes,
                                           const NamedNetwork& network, Monitor& monitor);

}  // namespace pdn::tables

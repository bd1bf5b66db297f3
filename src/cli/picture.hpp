#pragma once

#include "output.hpp"
#include "report.hpp"

namespace pdn::cli {

// Throws a Failure for a network that is too large to look at.
void require_drawable(std::int64_t nodes, std::int64_t arcs);

// Writes Graphviz DOT: the network with its flow, or with the cut or cycle that rules one out.
void write_picture(Output& out, const tables::NamedNetwork& network, const Report& report,
                   const std::string& title);

}  // namespace pdn::cli

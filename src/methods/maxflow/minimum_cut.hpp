#pragma once

#include <span>

#include "methods/maxflow/flow_graph.hpp"
#include "network/problem.hpp"

namespace pdn {

// 1 for the nodes that an excess can reach, and else 0. Once that includes no deficit, they are the
// smallest source side of a minimum cut.
Array<std::int8_t> reach_of_excesses(FlowGraph& graph, std::span<const Int128> excess,
                                     Budget& budget);

struct FlowAndCut {
  Flow value;
  Array<Flow> flow;
  Array<std::int8_t> side;  // 1 on the source side, else 0
};

// Whether the flow keeps to the upper bounds, which must be there, and to the supplies as limits,
// ships the value, and fills the cut.
bool proves_maximum(const Problem& problem, const FlowAndCut& claim, Team& team);

}  // namespace pdn

#include "network/incidence.hpp"

namespace pdn {

Incidence::Incidence(const Network& network, Team& team) {
  first_ = sort_by_ends(team, network.ends(), links_, [&](Arc arc, Link& at_tail, Link& at_head) {
    at_tail = {network.head[arc], 2 * arc};
    at_head = {network.tail[arc], 2 * arc + 1};
  });
}

Array<int> degrees_of(const Network& network) {
  Array<int> degree(network.nodes(), 0);
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    ++degree[network.tail[arc]];
    ++degree[network.head[arc]];
  }
  return degree;
}

}  // namespace pdn

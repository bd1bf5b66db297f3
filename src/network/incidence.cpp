#include "network/incidence.hpp"

#include "support/buckets.hpp"

namespace pdn {

Incidence::Incidence(const Network& network, Team& team) : links_(2 * network.tail.size()) {
  first_ = sort_into_buckets(
      team, network.arcs(), network.nodes(),
      [&](Arc arc, auto take) {
        take(network.tail[arc]);
        take(network.head[arc]);
      },
      [&](Arc arc, auto take) {
        const Node tail = network.tail[arc];
        const Node head = network.head[arc];
        links_[take(tail)] = {head, 2 * arc};
        links_[take(head)] = {tail, 2 * arc + 1};
      });
}

}  // namespace pdn

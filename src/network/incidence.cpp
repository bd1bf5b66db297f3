#include "network/incidence.hpp"

namespace pdn {

Incidence::Incidence(const Network& network, Team& team) {
  first_ = sort_by_ends(team, network.ends(), links_, [&](Arc arc, Link& at_tail, Link& at_head) {
    at_tail = {network.head[arc], 2 * arc};
    at_head = {network.tail[arc], 2 * arc + 1};
  });
}

}  // namespace pdn

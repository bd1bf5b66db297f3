#pragma once

#include "tables/expansion.hpp"

namespace pdn::tables {

// The proofs that there is no optimum, each as one line with the user's names. The amounts are the
// statistics cut_supply, cut_capacity and cycle_cost.
std::string explain_cut(const NamedNetwork& network, const NamedAnswer& answer,
                        const Decimal& supply, const Decimal& capacity);
std::string explain_cycle(const NamedNetwork& network, const NamedAnswer& answer,
                          const Decimal& cost);

}  // namespace pdn::tables

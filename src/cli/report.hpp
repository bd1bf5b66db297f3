#pragma once

#include <optional>

#include "handle.hpp"
#include "postsolve/routes.hpp"
#include "tables/expansion.hpp"

namespace pdn::cli {

// An optimum, or the proof that there is none, for the network as its user sees it.
struct Report : tables::NamedAnswer {
  std::optional<Routes> routes;
};

// After a solve of the network's expansion that gave this code.
Report fetch_report(const Handle& handle, std::int32_t code, const tables::NamedNetwork& network,
                    bool wants_routes);

// The message of an outcome, with the network's names in place of numbers.
std::string explain(const Handle& handle, const Outcome& outcome,
                    const tables::NamedNetwork& network, const Report& report);

}  // namespace pdn::cli

#pragma once

#include <vector>

#include "solver/forecast.hpp"
#include "solver/race.hpp"

namespace pdn {

// The exact methods that deserve a cold start before the interior point method: two at most, since
// a third would only slow them down. The one that follows paths comes last. The forecast must
// outlive them.
std::vector<Entrant> cold_entrants(const Network& network, const Forecast& forecast, Team& team);

// The simplex, to mend the borders between stretches. The start must outlive it.
Entrant border_entrant(const Network& network, const Solution& start, const Forecast& forecast);

// Those that finish best from a rounded iterate, which must outlive them.
std::vector<Entrant> finishing_entrants(const Network& network, const Solution& start,
                                        double alternative);

}  // namespace pdn

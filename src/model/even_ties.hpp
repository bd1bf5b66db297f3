#pragma once

#include "model/model.hpp"
#include "model/refinement.hpp"

namespace pdn {

// Moves an optimum to the one with the least sum of squares on the first `counted` arcs. The
// potentials stay, since they prove every optimum.
void share_ties(const Problem& problem, Arc counted, Solution& optimum, const Job& job);
// The same, in steps that follow the size of the tied flows.
void share_ties(const WideNetwork& network, Arc counted, WideSolution& optimum, const Job& job);

// How closely the marginal costs of real flows are met, as a share of a typical one.
double precision_of(const Settings& settings);

}  // namespace pdn

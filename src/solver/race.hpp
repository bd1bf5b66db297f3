#pragma once

#include <span>

#include "solver/feasibility_check.hpp"
#include "solver/lane.hpp"

namespace pdn {

// What a method can share out among threads.
enum class Share { kSetUp, kPasses, kSearches };

struct Entrant {
  const char* name;
  Method method;
  MakeMethod make;
  double forecast = 0;  // of its work
  // It is not judged before it has done this much work.
  double patience = 0;
  Share share = Share::kSetUp;
  // It enters against its forecast, and gets no more work than the quickest solves take.
  bool is_long_shot = false;
};

struct RaceRules {
  // The work that some other method would need. An entrant retires when its progress foretells
  // more. If this is infinite, it retires only by giving up.
  double alternative;
  // For so much work the first entrant runs alone, with the team.
  Work head_start = 0;
  // It starts when a thread is free, and may be null.
  FeasibilityCheck* check = nullptr;
  // That other method, which gives the outcome if all retire. It may be empty. If its argument is
  // true, an entrant is still at work on another thread, and the network must stay as it is.
  std::function<Outcome(bool)> fallback = {};
};

// Runs the entrants side by side until one decides, or the check finds a cut, or all have retired.
// They advance in rounds of counted work, so the winner does not depend on the machine's
// load. The winner goes into the statistics.
//
// Once the only entrant left is foretold to take longer in all than the alternative, the fallback
// starts beside it, on the other threads. That changes the time, and never the outcome.
Outcome race(const Network& network, std::span<const Entrant> entrants, const RaceRules& rules,
             const Context& context);

// Puts the method into the statistics, and the reason into the log.
void announce(Method method, const char* choice, const Context& context);

}  // namespace pdn

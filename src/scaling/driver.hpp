#pragma once

// How real numbers are solved. docs/real-numbers.md states the guarantee.
//
//   choose a scale -> round -> solve in integers -> assess against the caller's own numbers
//                                  ^                        | accept
//                                  +-- correct what is still undecided, from this answer
//
// `drive` runs that loop for any Form. The other files of this folder are its steps:
//
//   decimal_problem  The caller's numbers. A double stands for its shortest decimal.
//   amounts          Which supplies and bounds were computed, and how far those may give way.
//   common_factor    Turns amounts that are multiples of one number into whole ones.
//   first_scale      The scale of the first round. It decides the time, and never the answer.
//   rounded_network  The integers of the first round.
//   refinement       The Form for a list of arcs, from the answer of the first round on:
//     circulation      the network with an arc for each supply, so that every amount is a bound;
//     exact_flow, potentials   the answer so far, to any number of digits;
//     conservation     the assessment of the flow, which it first recomputes on a spanning forest;
//     optimality       the assessment of the potentials;
//     correction       a further round, on the residual network;
//     certificates     cuts and cycles, summed from the caller's numbers;
//     report           the objective, and the bounds on the errors.

#include <optional>

#include "scaling/result.hpp"

namespace pdn {

// A kind of problem that users pose, with the answer found so far.
class Form {
 public:
  Form() = default;
  Form(const Form&) = delete;
  Form& operator=(const Form&) = delete;
  virtual ~Form() = default;

  // The scale of the next round, or nothing if the answer is accepted.
  virtual std::optional<Scale> assess() = 0;
  // Rounds to the scale, solves in integers, and updates the answer. If it throws an Overflow, the
  // answer is as it was.
  virtual void solve_round(Scale scale) = 0;
  virtual DecimalResult report() = 0;
};

DecimalResult drive(Form& form, const Job& job);

}  // namespace pdn

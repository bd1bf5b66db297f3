#pragma once

// Arcs whose lower bound is minus infinity, so that flow may go against them without limit.
//
// Each gets a second arc, from its head to its tail at the opposite cost, and the two carry the
// positive and the negative part of its flow. An optimum gains nothing by using both, so the cost,
// the potentials and any cut are those of the problem as given.

#include <array>

#include "scaling/decimal_problem.hpp"
#include "scaling/result.hpp"

namespace pdn {

class FreeArcs {
 public:
  static bool are_in(const DecimalProblem& problem);
  static bool are_in(const Problem& problem);

  FreeArcs(const DecimalProblem& problem, const Job& job);
  FreeArcs(const Problem& problem, const Job& job);
  FreeArcs(const FreeArcs&) = delete;
  FreeArcs& operator=(const FreeArcs&) = delete;
  ~FreeArcs() = default;

  // Its lower bounds are finite. The second arcs come last.
  [[nodiscard]] const DecimalProblem& problem() const { return split_; }
  // Null if the guess is.
  [[nodiscard]] const DecimalSolution* split(const DecimalSolution* guess);
  // A cycle then names the arc as given, also where it takes that backwards.
  [[nodiscard]] DecimalResult join(DecimalResult result) const;

 private:
  void add_second_arcs(const Job& job);

  DecimalProblem split_;
  Arc own_arcs_;
  Array<Arc> doubled_;
  std::array<Array<double>, 4> doubles_;  // for the columns that are views
  DecimalSolution guess_;
};

}  // namespace pdn

#pragma once

// The solver picks its methods by the capacities, and is fastest where they are one. So a factor
// that all amounts share, as with goods in packs, is divided out first.

#include <optional>

#include "model/supply_modes.hpp"

namespace pdn {

class IntegerFactor {
 public:
  // Empty if there is none, if an amount is invalid or near a limit, or for quadratic costs.
  static std::optional<IntegerFactor> of(const Problem& problem);

  [[nodiscard]] Problem divided() const;
  [[nodiscard]] Array<Flow> divide(std::span<const Flow> flow) const;
  void restore(Result& result, Statistics& statistics) const;

 private:
  explicit IntegerFactor(const Problem& problem) : problem_(problem) {}

  [[nodiscard]] bool is_refuted_by_first_capacities() const;
  bool take(std::span<const Flow> amounts, Flow plenty);
  [[nodiscard]] Flow quotient(Flow amount) const;
  [[nodiscard]] Flow plenty() const;

  Problem problem_;
  Flow factor_ = 0;
  double inverse_ = 0;
  double total_ = 0;  // of the magnitudes of the amounts that were taken
  Array<Flow> supply_;
  Array<Flow> lower_;
  Array<Flow> upper_;
};

}  // namespace pdn

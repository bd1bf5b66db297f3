#pragma once

// Computed masses as 128-bit integers, which hold all their digits. Sorting on a line only adds and
// compares masses, so it can take these, and its plan then needs no correction.

#include <optional>

#include "model/transport_problem.hpp"
#include "scaling/amounts.hpp"
#include "transport/fixed_point.hpp"

namespace pdn {

class WideMasses {
 public:
  // Empty unless they all fit one scale, and balance or nearly so.
  static std::optional<WideMasses> of(const Column& supply, const Amounts& amounts);

  // They balance exactly.
  [[nodiscard]] const Array<Int128>& units() const { return units_; }
  // All but the potentials and their error.
  [[nodiscard]] PairsResult result_of(std::span<const ShipmentOf<Int128>> shipments,
                                      const Costs& costs) const;

 private:
  WideMasses(const Amounts& amounts, int place) : amounts_(&amounts), place_(place) {}

  const Amounts* amounts_;
  int place_;  // a unit is ten to this power
  Array<Int128> units_;
};

}  // namespace pdn

#pragma once

// Amounts such as k * pi / 100, or masses of 1/n and 1/m, are whole multiples of one number but for
// the noise of doubles. Counted in that unit they balance, keep every relation, and show the solver
// that its arcs have a capacity of one.

#include <optional>

#include "numbers/sweep.hpp"
#include "scaling/amounts.hpp"
#include "scaling/result.hpp"

namespace pdn {

class CommonFactor {
 public:
  // Empty unless some amounts are computed, and all have such a factor.
  static std::optional<CommonFactor> of(const RealNetwork& network, const Job& job);

  // The network with whole amounts. It views this object.
  [[nodiscard]] RealNetwork divided() const;
  // A guess at the flow of the given network, as one for the divided network.
  [[nodiscard]] Values divide(const Values& flow) const;
  // Turns an optimum of the divided network into one of the given network.
  void restore(DecimalResult& optimum, const Job& job) const;
  // The same for flows on arcs without bounds, which the network need not list.
  void multiply(DecimalResult& optimum, const Decimal& dearest_path, Sweep& sweep) const;

 private:
  explicit CommonFactor(const RealNetwork& network) : network_(network) {}

  bool take(const Column& column, bool is_supply);
  bool subdivide(double count);
  bool scale_quadratic_costs(const Job& job);
  [[nodiscard]] Column counts_of(const Column& column, Array<double>& counts, const Job& job) const;
  [[nodiscard]] Decimal factor() const;

  RealNetwork network_;
  // The factor is one of the amounts, divided by a whole number.
  double reference_ = 0;
  double parts_ = 1;
  double largest_forced_ = 0;
  std::array<Array<double>, 3> counts_;
  std::array<Column, 3> columns_;  // of the supplies, lower bounds and upper bounds
  Array<double> scaled_q_;
  Column quadratic_;
};

// Gives the flow of each arc that `bound_of` names a bound for as just that number of the caller's.
// bound_of(arc) returns the column of the bound, or null.
template <class BoundOf>
void report_given_bounds(Values& flow, Sweep& sweep, const BoundOf& bound_of) {
  if (!flow.doubles.empty()) {
    return sweep.run(flow.size(), [&](Range arcs) {
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
        if (const Column* bound = bound_of(arc)) flow.doubles[arc] = bound->estimate(arc);
      }
    });
  }
  Array<Decimal> exact(flow.size());
  for (Arc arc = 0; arc < flow.size(); ++arc) {
    const Column* bound = bound_of(arc);
    exact[arc] = bound != nullptr ? (*bound)[arc] : flow[arc];
  }
  flow = values_of(std::move(exact));
}

}  // namespace pdn

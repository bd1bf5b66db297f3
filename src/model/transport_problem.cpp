#include "model/transport_problem.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>

namespace pdn {

Array<double> Transport::prices_and_limits() const {
  if (!price.empty() || mode == SupplyMode::kExact) return price;
  Array<double> prices(costs.nodes());
  for (Node node = 0; node < costs.nodes(); ++node) {
    prices[node] = is_limit(mode, node < costs.rows() ? 1 : -1) ? 0 : HUGE_VAL;
  }
  return prices;
}

double Transport::most_flow() const {
  const auto columns = mass.begin() + costs.rows();
  const double supply = std::accumulate(mass.begin(), columns, 0.0);
  const double demand = std::accumulate(columns, mass.end(), 0.0);
  return price.empty() ? std::min(supply, demand) : supply + demand;
}

double Transport::largest_cost() const {
  if (!known_largest_cost) {
    const Array<double> lowest(costs.nodes(), -DBL_MAX / 2);
    known_largest_cost =
        costs.screen(lowest, [](int, Node, std::span<const Node>) { return true; });
  }
  double largest = std::min(*known_largest_cost, DBL_MAX);
  for (const double own : price)
    largest = std::max(largest, std::isfinite(own) ? std::abs(own) : 0);
  return largest;
}

Decimal Transport::dearest_path() const {
  return (BigDecimal(decimal_of(largest_cost())) * Decimal{costs.nodes() + 2}).truncated();
}

}  // namespace pdn

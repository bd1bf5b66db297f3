#include "scaling/potentials.hpp"

#include <algorithm>
#include <cfloat>
#include <functional>

#include "network/problem.hpp"

namespace pdn {

void Potentials::add(Array<Cost> units, int place) {
  const auto is_small = [](const Array<Cost>& all) {
    return std::all_of(all.begin(), all.end(), [](Cost y) { return std::abs(y) <= kMaxCost; });
  };
  const auto layer = std::find_if(layers_.begin(), layers_.end(),
                                  [&](const Layer& other) { return other.place <= place; });
  if (layer != layers_.end() && layer->place == place && is_small(units) &&
      is_small(layer->units)) {
    std::transform(units.begin(), units.end(), layer->units.begin(), layer->units.begin(),
                   std::plus());
  } else {
    layers_.insert(layer, {std::move(units), place});
  }
}

BigDecimal Potentials::reduced_cost(BigDecimal cost, Node tail, Node head) const {
  for (const auto& [units, place] : layers_) cost += Decimal{units[head] - units[tail], place};
  return cost;
}

bool Potentials::are_equal(Node first, Node second) const {
  return std::all_of(layers_.begin(), layers_.end(),
                     [&](const Layer& layer) { return layer.units[first] == layer.units[second]; });
}

Values Potentials::values(Node nodes, Node anchor) const {
  if (layers_.size() == 1 && layers_[0].place <= 0) {
    const auto& [units, place] = layers_[0];
    Values values{Array<Cost>(nodes), -place, {}};
    for (Node node = 0; node < nodes; ++node) values.units[node] = units[node] - units[anchor];
    return values;
  }
  Array<Decimal> exact(nodes);
  for (Node node = 0; node < nodes; ++node) exact[node] = reduced_cost({}, anchor, node).rounded();
  return values_of(std::move(exact));
}

// The cost, each weight, product and sum, and the change of unit are each off by a few roundings.
RoughReducedCosts::RoughReducedCosts(const Potentials& potentials, int place, double negligible)
    : to_units_(-place),
      error_share_(DBL_EPSILON * (4 + count_of(potentials.layers()))),
      negligible_(negligible),
      negligible_size_(PowerOfTen(place).times(negligible * kShrinkage / 2)) {
  for (const auto& layer : potentials.layers()) {
    const double weight = estimate_of({1, layer.place}) * kShrinkage;
    // A weight without all its digits leaves every reduced cost to exact arithmetic.
    layers_.emplace_back(layer.units.data(), std::isnormal(weight) ? weight : NAN);
  }
}

}  // namespace pdn

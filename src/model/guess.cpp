#include "model/guess.hpp"

#include <algorithm>
#include <cmath>

#include "model/scale.hpp"

namespace pdn {
namespace {

Values values_of(std::span<const double> doubles) {
  double largest = 0;
  for (const double value : doubles) {
    if (!std::isfinite(value)) {
      throw Failure(Status::kInvalidArgument, "the start holds NaN or an infinite value");
    }
    largest = std::max(largest, std::abs(value));
  }
  Values values;
  values.decimals = kWordDigits - order_of(decimal_of(largest));
  values.units.reserve(doubles.size());
  for (const double value : doubles) {
    values.units.push_back(to_clamped_units(decimal_of(value), values.decimals, kMaxFlow));
  }
  return values;
}

std::span<const std::int64_t> in_units(const Values& values, int decimals,
                                       Array<std::int64_t>& storage) {
  if (values.decimals == decimals && values.wide.empty()) return values.units;
  storage.resize(values.size());
  for (int i = 0; i < values.size(); ++i) {
    storage[i] = to_clamped_units(values[i], decimals, kMaxFlow);
  }
  return storage;
}

}  // namespace

DecimalSolution guess_of(std::span<const Flow> flow, std::span<const Cost> potential) {
  DecimalSolution guess;
  guess.flow.units.assign(flow.begin(), flow.end());
  guess.potential.units.assign(potential.begin(), potential.end());
  return guess;
}

DecimalSolution guess_of(std::span<const double> flow, std::span<const double> potential) {
  return {values_of(flow), values_of(potential)};
}

Start start_on(Scale scale, const DecimalSolution* guess, Solution& storage) {
  if (guess == nullptr) return {};
  return {in_units(guess->flow, scale.flow_decimals, storage.flow),
          in_units(guess->potential, scale.cost_decimals, storage.potential)};
}

}  // namespace pdn

#include "postsolve/guess.hpp"

#include <algorithm>
#include <cmath>

#include "numbers/sweep.hpp"
#include "numbers/units.hpp"

namespace pdn {
namespace {

Values finite_values(std::span<const double> doubles) {
  if (!std::all_of(doubles.begin(), doubles.end(), [](double x) { return std::isfinite(x); })) {
    throw Failure(Status::kInvalidArgument, "the start holds NaN or an infinite value");
  }
  Values values;
  values.doubles.assign(doubles.begin(), doubles.end());
  return values;
}

std::span<const std::int64_t> in_units(const Values& values, int decimals,
                                       Array<std::int64_t>& storage, const Job& job) {
  if (values.decimals == decimals && values.holds_units()) return values.units;
  storage.resize(values.size());
  Sweep sweep(storage.size(), job.settings, job.monitor);
  if (!values.doubles.empty()) {
    const Conversion conversion{decimals, Rounding::kNearest, kMaxFlow, kMaxFlow};
    write_units(Column(values.doubles, sweep), conversion, storage, sweep);
    return storage;
  }
  sweep.run(values.size(), [&](Range range) {
    for (int i = range.begin; i < range.end; ++i) {
      storage[i] = to_clamped_units(values[i], decimals, kMaxFlow);
    }
  });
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
  return {finite_values(flow), finite_values(potential)};
}

Start start_on(Scale scale, const DecimalSolution* guess, Solution& storage, const Job& job) {
  if (guess == nullptr) return {};
  return {in_units(guess->flow, scale.flow_decimals, storage.flow, job),
          in_units(guess->potential, scale.cost_decimals, storage.potential, job)};
}

}  // namespace pdn

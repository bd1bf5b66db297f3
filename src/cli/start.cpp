#include "start.hpp"

#include <algorithm>
#include <limits>

#include "io/solution_reader.hpp"
#include "terminal.hpp"

// A start is only a guess, so doubles are exact enough for it and for the problem it is read
// against.
namespace pdn::cli {
namespace {

std::vector<double> finite_doubles(const Array<Decimal>& values) {
  constexpr double kLargest = std::numeric_limits<double>::max();
  std::vector<double> doubles(values.size());
  std::transform(values.begin(), values.end(), doubles.begin(), [&](const Decimal& value) {
    return std::clamp(to_double(value), -kLargest, kLargest);
  });
  return doubles;
}

}  // namespace

void start_from(const Handle& handle, const std::string& path) try {
  Monitor monitor = signal_monitor();
  const ArcEnds ends = handle.arc_ends();
  const auto [supply, cost, lower, upper] = handle.real_columns();
  const DecimalProblem problem =
      to_decimals({ends.tail, ends.head, supply, cost, lower, upper, 1}, {.threads = 1}, monitor);
  const Claim start = read_start(path, problem, monitor);
  const std::vector<double> flow = finite_doubles(start.flow);
  const std::vector<double> potential = finite_doubles(start.potential);
  handle.require(pdnet_setstart_real(handle.get(), problem.supply.size(), count_of(flow),
                                     start.has_flow ? flow.data() : nullptr,
                                     potential.empty() ? nullptr : potential.data()));
} catch (const Failure& failure) {
  // A start may be wrong, but one with arcs that the problem lacks is bad input.
  if (failure.status() != kWrongSolution) throw;
  throw Failure(Status::kFileError, failure.what());
}

}  // namespace pdn::cli

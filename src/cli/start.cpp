#include "start.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "io/solution_reader.hpp"
#include "terminal.hpp"

// A start is only a guess, so doubles are exact enough for it and for the problem it is read
// against.
namespace pdn::cli {
namespace {

// The problem is a view of `columns`.
DecimalProblem problem_of(const Handle& handle, std::array<std::vector<double>, 4>& columns,
                          Monitor& monitor) {
  const std::int64_t nodes = handle.count("file_nodes");
  const std::int64_t arcs = handle.count("file_arcs");
  const ArcEnds ends = handle.arc_ends();
  auto& [supply, cost, lower, upper] = columns;
  supply.resize(nodes);
  for (std::vector<double>* column : {&cost, &lower, &upper}) column->resize(arcs);
  handle.require(pdnet_getproblem_real(handle.get(), nodes, arcs, nullptr, nullptr, supply.data(),
                                       cost.data(), lower.data(), upper.data()));
  return to_decimals({ends.tail, ends.head, supply, cost, lower, upper, 1}, {.threads = 1},
                     monitor);
}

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
  std::array<std::vector<double>, 4> columns;
  const DecimalProblem problem = problem_of(handle, columns, monitor);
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

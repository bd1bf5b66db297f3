#include <algorithm>

#include "arrays.hpp"
#include "handle.hpp"

namespace pdn {
namespace {

// The flows or the potentials of the last solve.
struct Values {
  std::span<const std::int64_t> units;
  int decimals;
  const char* length_name;
  const char* array_name;
  const char* owner;

  Decimal operator()(std::int64_t index) const { return {units[index], -decimals}; }
};

Values flows_of(const pdnet_solver& solver) {
  const int decimals = last_solve(solver, Status::kOptimal).flow_decimals;
  return {solver.optimum.solution.flow, decimals, "na", "flow", "arc"};
}

Values duals_of(const pdnet_solver& solver) {
  const int decimals = last_solve(solver, Status::kOptimal).cost_decimals;
  return {solver.optimum.solution.potential, decimals, "nn", "y", "node"};
}

using Source = Values (*)(const pdnet_solver&);

template <class T>
std::int32_t get_all(const pdnet_solver* solver, Source source, std::int64_t length, T* output) {
  return guard(solver, [&] {
    const Values values = source(*solver);
    require_length(values.length_name, length, values.units.size());
    const std::span array = required_array(output, length, values.array_name);
    if (std::is_integral_v<T> && values.decimals == 0) {
      std::copy(values.units.begin(), values.units.end(), array.begin());
      return;
    }
    require_fit(array, values, values.array_name);
    fill(array, values);
  });
}

std::int32_t get_one(const pdnet_solver* solver, Source source, std::int64_t number,
                     std::int64_t size, char* text) {
  return guard(solver, [&] {
    const Values values = source(*solver);
    const std::int64_t base = solver->settings.index_base;
    if (number < base || number - base >= count_of(values.units)) {
      throw Failure(Status::kInvalidArgument, std::string("there is no ") + values.owner + " " +
                                                  to_text(number) + ": there are " +
                                                  to_text(values.units.size()) + ", counted from " +
                                                  to_text(base));
    }
    copy_text(to_text(values(number - base)), size, text);
  });
}

std::int32_t get_certificate(const pdnet_solver* solver, Status outcome, std::int64_t count,
                             std::int32_t* output) {
  return guard(solver, [&] {
    const Array<std::int32_t>& items = last_solve(*solver, outcome).certificate;
    require_length("count", count, items.size());
    const auto base = static_cast<std::int32_t>(solver->settings.index_base);
    std::transform(items.begin(), items.end(), required_array(output, count, "the array").begin(),
                   [&](std::int32_t item) { return item + base; });
  });
}

}  // namespace
}  // namespace pdn

int32_t pdnet_getduals(const pdnet_solver* solver, int64_t nn, int64_t* y) {
  return pdn::get_all(solver, pdn::duals_of, nn, y);
}

int32_t pdnet_getduals_real(const pdnet_solver* solver, int64_t nn, double* y) {
  return pdn::get_all(solver, pdn::duals_of, nn, y);
}

int32_t pdnet_getdual_text(const pdnet_solver* solver, int64_t node, int64_t size, char* text) {
  return pdn::get_one(solver, pdn::duals_of, node, size, text);
}

int32_t pdnet_getflows(const pdnet_solver* solver, int64_t na, int64_t* flow) {
  return pdn::get_all(solver, pdn::flows_of, na, flow);
}

int32_t pdnet_getflows_real(const pdnet_solver* solver, int64_t na, double* flow) {
  return pdn::get_all(solver, pdn::flows_of, na, flow);
}

int32_t pdnet_getflow_text(const pdnet_solver* solver, int64_t arc, int64_t size, char* text) {
  return pdn::get_one(solver, pdn::flows_of, arc, size, text);
}

int32_t pdnet_getcut(const pdnet_solver* solver, int64_t count, int32_t* nodes) {
  return pdn::get_certificate(solver, pdn::Status::kInfeasible, count, nodes);
}

int32_t pdnet_getcycle(const pdnet_solver* solver, int64_t count, int32_t* arcs) {
  return pdn::get_certificate(solver, pdn::Status::kUnbounded, count, arcs);
}

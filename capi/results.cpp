#include <algorithm>

#include "arrays.hpp"
#include "handle.hpp"

namespace pdn {
namespace {

// The flows or the potentials of the last solve.
struct Output {
  const Values& values;
  const char* length_name;
  const char* array_name;
  const char* owner;
};

Output flows_of(const pdnet_solver& solver) {
  last_solve(solver, Status::kOptimal);
  return {solver.optimum.flow, "na", "flow", "arc"};
}

Output duals_of(const pdnet_solver& solver) {
  last_solve(solver, Status::kOptimal);
  return {solver.optimum.potential, "nn", "y", "node"};
}

using Source = Output (*)(const pdnet_solver&);

template <class T>
void copy_values(const Values& values, std::span<T> array, const char* name) {
  const auto value_at = [&](int index) { return values[index]; };
  if constexpr (std::is_floating_point_v<T>) {
    write_doubles(values, {0, values.size()}, array);
  } else if (values.holds_integers()) {
    std::copy(values.units.begin(), values.units.end(), array.begin());
  } else {
    require_fit(array, value_at, name);
    fill(array, value_at);
  }
}

// The output may be null.
template <class T>
void copy_numbers(const Array<T>& numbers, const pdnet_solver& solver, T* output) {
  if (output == nullptr) return;
  const auto base = static_cast<T>(solver.settings.index_base);
  std::transform(numbers.begin(), numbers.end(), output, [&](T number) { return number + base; });
}

template <class T>
std::int32_t get_all(const pdnet_solver* solver, Source source, std::int64_t length, T* output) {
  return guard(solver, [&] {
    const Output result = source(*solver);
    const Values& values = result.values;
    require_length(result.length_name, length, values.size());
    copy_values(values, required_array(output, length, result.array_name), result.array_name);
  });
}

std::int32_t get_one(const pdnet_solver* solver, Source source, std::int64_t number,
                     std::int64_t size, char* text) {
  return guard(solver, [&] {
    const Output result = source(*solver);
    const Values& values = result.values;
    const std::int64_t base = solver->settings.index_base;
    if (number < base || number - base >= values.size()) {
      throw Failure(Status::kInvalidArgument, std::string("there is no ") + result.owner + " " +
                                                  to_text(number) + ": there are " +
                                                  to_text(values.size()) + ", counted from " +
                                                  to_text(base));
    }
    copy_text(to_text(values[static_cast<int>(number - base)]), size, text);
  });
}

std::int32_t get_certificate(const pdnet_solver* solver, Status outcome, std::int64_t count,
                             std::int32_t* output) {
  return guard(solver, [&] {
    const Array<std::int32_t>& items = last_solve(*solver, outcome).certificate;
    require_length("count", count, items.size());
    copy_numbers(items, *solver, required_array(output, count, "the array").data());
  });
}

template <class T>
std::int32_t get_routes(const pdnet_solver* solver, std::int64_t count, std::int64_t length,
                        Node* origin, T* amount, std::int64_t* start, Arc* arcs, Node* nodes) {
  return guard(solver, [&] {
    const std::optional<Routes>& routes = last_solve(*solver, Status::kOptimal).routes;
    if (!routes) {
      throw Failure(
          Status::kNoResult,
          "the last solve made no routes: they need a network of arcs, and the parameter routes=1");
    }
    require_length("count", count, routes->origin.size());
    require_length("length", length, routes->arcs.size());
    if (amount != nullptr) copy_values(routes->amount, optional_array(amount, count), "amount");
    copy_numbers(routes->origin, *solver, origin);
    copy_numbers(routes->start, *solver, start);
    copy_numbers(routes->arcs, *solver, arcs);
    copy_numbers(routes->nodes, *solver, nodes);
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

int32_t pdnet_getroutes(const pdnet_solver* solver, int64_t count, int64_t length, int32_t* origin,
                        int64_t* amount, int64_t* start, int32_t* arcs, int32_t* nodes) {
  return pdn::get_routes(solver, count, length, origin, amount, start, arcs, nodes);
}

int32_t pdnet_getroutes_real(const pdnet_solver* solver, int64_t count, int64_t length,
                             int32_t* origin, double* amount, int64_t* start, int32_t* arcs,
                             int32_t* nodes) {
  return pdn::get_routes(solver, count, length, origin, amount, start, arcs, nodes);
}

int32_t pdnet_getcut(const pdnet_solver* solver, int64_t count, int32_t* nodes) {
  return pdn::get_certificate(solver, pdn::Status::kInfeasible, count, nodes);
}

int32_t pdnet_getcycle(const pdnet_solver* solver, int64_t count, int32_t* arcs) {
  return pdn::get_certificate(solver, pdn::Status::kUnbounded, count, arcs);
}

#include <array>
#include <utility>

#include "handle.hpp"
#include "table.hpp"

namespace pdn {
namespace {

struct Statistic : Entry {
  bool is_of_file;  // else of the last solve
  // Empty if the outcome of the last solve has no such number.
  std::optional<Value> (*get)(const pdnet_solver&);
};

struct FileSummary {
  FileType type;
  std::int64_t nodes;
  std::int64_t arcs;
};

template <auto Member>
constexpr bool kIsOfFile = std::is_invocable_v<decltype(Member), FileSummary>;

template <auto Member>
auto field_of(const pdnet_solver& solver) {
  if constexpr (kIsOfFile<Member>) {
    const ProblemFile& file = file_of(solver);
    return FileSummary{file.type, file.supply.size(), count_of(file.tail)}.*Member;
  } else {
    if (!solver.last) throw Failure(Status::kNoResult, "nothing has been solved yet");
    return *solver.last.*Member;
  }
}

template <auto Member>
constexpr Statistic statistic(const char* name, std::string_view help,
                              std::string_view choices = {}) {
  using T = decltype(field_of<Member>(std::declval<const pdnet_solver&>()));
  return {{name, kTypeOf<T>, choices, help}, kIsOfFile<Member>, [](const pdnet_solver& solver) {
            const std::optional field = field_of<Member>(solver);
            return field ? std::optional(value_of(*field)) : std::nullopt;
          }};
}

using L = LastSolve;
// clang-format off
constexpr std::array kStatistics{
  statistic<&L::status>("status", "The code that the solve returned."),
  statistic<&L::objective>("objective", "Optimal: the total cost, or the value of the flow for pdnet_maxflow and a 'p max' file."),
  statistic<&L::delivered>("delivered", "Optimal: the amount that the supplies ship to the demands."),
  statistic<&L::imbalance>("imbalance", "Unbalanced: the supplies less the demands."),
  statistic<&L::cut_nodes>("cut_nodes", "Infeasible: the number of nodes in the cut."),
  statistic<&L::cut_supply>("cut_supply", "Infeasible: what the nodes of the cut must ship out."),
  statistic<&L::cut_capacity>("cut_capacity", "Infeasible: the upper bounds of the arcs out of the cut, less the lower bounds of the arcs in."),
  statistic<&L::cycle_arcs>("cycle_arcs", "Unbounded: the number of arcs in the cycle."),
  statistic<&L::cycle_cost>("cycle_cost", "Unbounded: the cost of one unit of flow round the cycle."),
  statistic<&L::flow_decimals>("flow_decimals", "Flows are multiples of 10^-flow_decimals. It is 0 only if they are 64-bit integers."),
  statistic<&L::cost_decimals>("cost_decimals", "Likewise for the potentials."),
  statistic<&L::flow_error>("flow_error", "A bound on the sum of the changes that rounding and balancing made to supplies and bounds."),
  statistic<&L::cost_error>("cost_error", "A bound on the change that rounding made to any one cost."),
  statistic<&L::objective_error>("objective_error", "A bound on the change that all this made to the objective; 0 if the solve was exact."),
  statistic<&L::method>("method", "The method that did the bulk of the solve.", "none, ipm, classic, simplex, shortest_paths, max_flow, sorting"),
  statistic<&L::stop_rule>("stop_rule", "What made the flow exact.", "none, primal_basic, maximum_flow, repair, simplex"),
  statistic<&L::threads>("threads", "The threads that the solve was divided among."),
  statistic<&L::warm_started>("warm_started", "1 if a start led to the answer, else 0."),
  statistic<&L::iterations>("iterations", "Interior point iterations; of components solved apart, the most."),
  statistic<&L::cg_iterations>("cg_iterations", "Conjugate gradient steps in all."),
  statistic<&L::last_cg_iterations>("last_cg_iterations", "Conjugate gradient steps of the last iteration."),
  statistic<&L::preconditioner_switch>("preconditioner_switch", "The first iteration past the diagonal preconditioner; 0 for none."),
  statistic<&L::pivots>("pivots", "Simplex pivots."),
  statistic<&L::repair_paths>("repair_paths", "Augmenting paths of the methods of paths, alone or in a crossover."),
  statistic<&L::repair_scans>("repair_scans", "Arcs that those methods looked at."),
  statistic<&L::primal_objective>("primal_objective", "The primal objective of the last interior point iterate, in scaled units."),
  statistic<&L::dual_objective>("dual_objective", "The dual objective of the last interior point iterate, in scaled units."),
  statistic<&L::mu>("mu", "The barrier parameter of the last interior point iterate, in scaled units."),
  statistic<&L::seconds>("seconds", "Wall-clock time of the solve."),
  statistic<&L::presolve_seconds>("presolve_seconds", "Time in validation, presolve and the first check of feasibility."),
  statistic<&L::step_seconds>("step_seconds", "Time in the interior point passes over the arcs."),
  statistic<&L::factor_seconds>("factor_seconds", "Time in building preconditioners."),
  statistic<&L::cg_seconds>("cg_seconds", "Time in conjugate gradients."),
  statistic<&L::simplex_seconds>("simplex_seconds", "Time in the network simplex, or in a race while it leads."),
  statistic<&L::finish_seconds>("finish_seconds", "Time in the crossover and the methods of paths."),
  statistic<&L::verify_seconds>("verify_seconds", "Time in the final integer check."),
  statistic<&FileSummary::type>("file_type", "The kind of problem that was read.", "min, asn, max, quad"),
  statistic<&FileSummary::nodes>("file_nodes", "The nodes of the problem that was read."),
  statistic<&FileSummary::arcs>("file_arcs", "The arcs of the problem that was read."),
  statistic<&L::route_count>("route_count", "Optimal, with routes: the number of paths and cycles."),
  statistic<&L::route_arcs>("route_arcs", "Optimal, with routes: the sum of their lengths."),
};
// clang-format on

// Passes the entry and its value to `use`.
template <class Use>
std::int32_t read_statistic(const pdnet_solver* solver, const char* name, const void* output,
                            Use use) {
  return guard(solver, [&] {
    const Statistic& entry = find_entry(kStatistics, "statistic", name);
    require(output, "the output");
    const std::optional<Value> value = entry.get(*solver);
    if (!value) {
      throw Failure(Status::kNoResult, std::string("the last solve has no ") + name);
    }
    use(entry, *value);
  });
}

}  // namespace
}  // namespace pdn

int32_t pdnet_getintinfo(const pdnet_solver* solver, const char* name, int64_t* value) {
  return pdn::read_statistic(solver, name, value, [&](const auto& entry, const auto& found) {
    *value = as_integer(entry, found);
  });
}

int32_t pdnet_getdblinfo(const pdnet_solver* solver, const char* name, double* value) {
  return pdn::read_statistic(solver, name, value, [&](const auto& entry, const auto& found) {
    *value = as_double(entry, found);
  });
}

int32_t pdnet_getstrinfo(const pdnet_solver* solver, const char* name, int64_t size, char* text) {
  return pdn::read_statistic(solver, name, text, [&](const auto& entry, const auto& found) {
    pdn::copy_text(as_text(entry, found), size, text);
  });
}

int32_t pdnet_getallinfo(const pdnet_solver* solver, int64_t size, char* text) {
  return pdn::guard(solver, [&] {
    std::string lines;
    lines.reserve(PDNET_TEXT_SIZE);
    for (const pdn::Statistic& entry : pdn::kStatistics) {
      if (entry.is_of_file ? !solver->file : !solver->last) continue;
      if (const std::optional<pdn::Value> value = entry.get(*solver)) {
        lines.append(entry.name).append(1, ' ').append(as_text(entry, *value)).append(1, '\n');
      }
    }
    pdn::copy_text(lines, size, text);
  });
}

const char* pdnet_infoname(int32_t index) { return pdn::name_at(pdn::kStatistics, index); }

int32_t pdnet_describeinfo(const pdnet_solver* solver, const char* name, const char* field,
                           int64_t size, char* text) {
  return pdn::guard(solver, [&] {
    const pdn::Statistic& entry = find_entry(pdn::kStatistics, "statistic", name);
    pdn::require(field, "field");
    pdn::copy_text(describe(entry, field, ""), size, text);
  });
}

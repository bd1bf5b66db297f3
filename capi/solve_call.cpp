#include "solve_call.hpp"

#include <algorithm>
#include <utility>

#include "model/solve_max_flow.hpp"
#include "model/solve_network.hpp"

namespace pdn {
namespace {

// A message stays one line; the whole list is a call away.
constexpr int kMostListed = 8;

// "node 3", or "nodes 1, 2 and 5".
std::string listed(const char* noun, const Array<std::int32_t>& items, Node base) {
  const int count = count_of(items);
  std::string text = noun + std::string(count == 1 ? " " : "s ");
  for (int i = 0; i < std::min(count, kMostListed); ++i) {
    if (i > 0) text += i + 1 == count ? " and " : ", ";
    text += to_text(items[i] + base);
  }
  if (count > kMostListed) text += " and " + to_text(count - kMostListed) + " more";
  return text;
}

std::string explain_cut(const DecimalResult& result, const std::string& nodes) {
  const Decimal& supply = result.cut_supply;
  const Decimal& capacity = result.cut_capacity;
  if (supply.digits > 0) {
    return "infeasible: " + nodes + " must ship out " + to_text(supply) +
           ", but the arcs to and from the other nodes allow only " + to_text(capacity);
  }
  return "infeasible: " + nodes + " can take in only " + to_text(magnitude(supply)) +
         ", but the arcs to and from the other nodes bring at least " +
         to_text(magnitude(capacity));
}

// The nodes of a matrix are its rows and then its columns.
std::string explain_cut(const DecimalResult& result, const Array<Node>& cut, Node rows, Node base) {
  const auto first_column = std::lower_bound(cut.begin(), cut.end(), rows);
  const Array<Node> own_rows(cut.begin(), first_column);
  const Array<Node> columns(first_column, cut.end());
  const std::string amount = to_text(result.cut_supply);
  if (own_rows.empty())
    return "infeasible: the columns need " + amount + " more than any pair can bring";
  if (columns.empty())
    return "infeasible: " + listed("row", own_rows, base) + " must ship out " + amount +
           ", but no pair is allowed";
  return "infeasible: " + listed("row", own_rows, base) + " must ship out " + amount +
         " more than " + listed("column", columns, base - rows) +
         " can take, but no other pair is allowed";
}

std::string explain_cycle(const DecimalResult& result, const std::string& arcs) {
  if (result.is_path) {
    return "unbounded: the path of " + arcs +
           " joins an unlimited supply to an unlimited demand, and has no upper bound";
  }
  return "unbounded: the cycle of " + arcs + " costs " + to_text(result.cycle_cost) +
         " a unit, and has no upper bound";
}

std::string explain_imbalance(const Decimal& imbalance) {
  return std::string("unbalanced: the ") +
         (imbalance.digits > 0 ? "supplies exceed the demands" : "demands exceed the supplies") +
         " by " + to_text(magnitude(imbalance)) + " (see parameter supply_mode)";
}

// Records the proof that there is no optimum, and returns it as a sentence.
std::string record_proof(DecimalResult& result, Node base, std::optional<Node> rows,
                         LastSolve& last) {
  last.certificate = std::move(result.certificate);
  if (result.status == Status::kInfeasible) {
    last.cut_nodes = count_of(last.certificate);
    last.cut_supply = result.cut_supply;
    last.cut_capacity = result.cut_capacity;
    if (rows) return explain_cut(result, last.certificate, *rows, base);
    return explain_cut(result, listed("node", last.certificate, base));
  }
  if (result.status == Status::kUnbounded) {
    last.cycle_arcs = count_of(last.certificate);
    last.cycle_cost = result.cycle_cost;
    return explain_cycle(result, listed("arc", last.certificate, base));
  }
  last.imbalance = result.imbalance;
  return explain_imbalance(result.imbalance);
}

}  // namespace

SolveCall::SolveCall(pdnet_solver& solver)
    : solver_(solver),
      last_(solver.last.emplace()),
      start_(std::exchange(solver.start, std::nullopt)),
      monitor_(solver.callbacks, solver.settings.time_limit, solver.settings.log_level) {}

void SolveCall::record_status(pdnet_solver& solver, std::int32_t code) {
  if (!solver.last) return;
  Findings& findings = *solver.last;
  // Memory can run out after the findings are in place.
  if (code < 0) findings = {};
  findings.status = code;
}

void SolveCall::refuse_even_ties(const char* advice) const {
  if (solver_.settings.ties == Ties::kAny) return;
  throw Failure(Status::kInvalidArgument, std::string("ties=even is not for this call: ") + advice);
}

const DecimalSolution* SolveCall::guess(const Topology& topology) {
  const std::size_t arcs = topology.tail.size();
  name_arcs(topology);
  keeps_topology_ = solver_.settings.warm_start;
  if (start_) {
    const auto& [flow, potential] = *start_;
    if (!flow.empty()) require_length("the start's number of arcs", flow.size(), arcs);
    if (!potential.empty())
      require_length("the start's number of nodes", potential.size(), topology.nodes);
    return &*start_;
  }
  if (!solver_.settings.warm_start) return nullptr;
  const auto& [flow, potential] = solver_.optimum;
  const bool fits = std::cmp_equal(flow.size(), arcs) && potential.size() == topology.nodes;
  if (solver_.topology && !(fits && solver_.topology->has_arcs_of(topology))) {
    start_ = solver_.topology->carry_over(solver_.optimum, topology);
    if (start_) return &*start_;
  }
  return fits ? &solver_.optimum : nullptr;
}

void SolveCall::finish(DecimalResult result, Node base, std::optional<Node> rows) {
  static_cast<Scale&>(last_) = result.scale;
  last_.was_refined = result.was_refined;
  static_cast<RoundingErrors&>(last_) = result.errors;
  if (result.status != Status::kOptimal) {
    throw Failure(result.status, record_proof(result, base, rows, last_));
  }
  if (arcs_ && solver_.settings.routes) {
    const Routes& routes =
        last_.routes.emplace(split_into_routes(*arcs_, result.solution.flow, monitor_));
    last_.route_count = routes.origin.size();
    last_.route_arcs = routes.arcs.size();
  }
  last_.objective = result.objective;
  last_.delivered = result.delivered;
  solver_.topology.reset();
  if (arcs_ && keeps_topology_) solver_.topology.emplace(*arcs_);
  solver_.optimum = std::move(result.solution);
}

void SolveCall::solve_file() {
  const ProblemFile& file = file_of(solver_);
  last_.was_of_file = true;
  const DecimalSolution* start = guess({file.supply.size(), file.tail, file.head, file.index_base});
  finish(file.type == FileType::kMax
             ? solve_max_flow(file, start, job())
             : solve_network(file, solver_.settings.supply_mode, start, job()),
         file.index_base);
}

}  // namespace pdn

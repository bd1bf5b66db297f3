#include "solve_call.hpp"

#include <algorithm>
#include <utility>

#include "model/solve_decimals.hpp"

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

std::string amount(Int128 units, const Result& result) {
  return to_text(Decimal{units, -result.grid.flow_decimals});
}

std::string explain_cut(const Result& result, const std::string& nodes) {
  const Cut& cut = result.cut;
  if (cut.supply > 0) {
    return "infeasible: " + nodes + " must ship out " + amount(cut.supply, result) +
           ", but the arcs to and from the other nodes allow only " + amount(cut.capacity, result);
  }
  return "infeasible: " + nodes + " can take in only " + amount(-cut.supply, result) +
         ", but the arcs to and from the other nodes bring at least " +
         amount(-cut.capacity, result);
}

std::string explain_cycle(const Result& result, const std::string& arcs) {
  const Decimal cost{result.cycle_cost, -result.grid.cost_decimals};
  if (result.is_path) {
    return "unbounded: the path of " + arcs +
           " joins an unlimited supply to an unlimited demand, and has no upper bound";
  }
  return "unbounded: the cycle of " + arcs + " costs " + to_text(cost) +
         " a unit, and has no upper bound";
}

std::string explain_imbalance(const Result& result) {
  return std::string("unbalanced: the ") +
         (result.imbalance > 0 ? "supplies exceed the demands" : "demands exceed the supplies") +
         " by " + amount(magnitude(result.imbalance), result) + " (see parameter supply_mode)";
}

// Records the proof that there is no optimum, and returns it as a sentence.
std::string record_proof(Result& result, Node base, LastSolve& last) {
  const int flow_exponent = -result.grid.flow_decimals;
  if (result.status == Status::kInfeasible) {
    last.certificate = std::move(result.cut.nodes);
    last.cut_nodes = count_of(last.certificate);
    last.cut_supply = {result.cut.supply, flow_exponent};
    last.cut_capacity = {result.cut.capacity, flow_exponent};
    return explain_cut(result, listed("node", last.certificate, base));
  }
  if (result.status == Status::kUnbounded) {
    last.certificate = std::move(result.cycle);
    last.cycle_arcs = count_of(last.certificate);
    last.cycle_cost = {result.cycle_cost, -result.grid.cost_decimals};
    return explain_cycle(result, listed("arc", last.certificate, base));
  }
  last.imbalance = {result.imbalance, flow_exponent};
  return explain_imbalance(result);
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

const Guess* SolveCall::guess(std::size_t nodes, std::size_t arcs) const {
  if (start_) {
    const auto& [flow, potential] = start_->solution;
    if (!flow.empty()) require_length("the start's number of arcs", count_of(flow), arcs);
    if (!potential.empty())
      require_length("the start's number of nodes", count_of(potential), nodes);
    return &*start_;
  }
  const Solution& optimum = solver_.optimum.solution;
  const bool fits = optimum.flow.size() == arcs && optimum.potential.size() == nodes;
  return solver_.settings.warm_start && fits ? &solver_.optimum : nullptr;
}

void SolveCall::finish(Result result, Node base) {
  static_cast<Grid&>(last_) = result.grid;
  static_cast<RoundingErrors&>(last_) = result.errors;
  if (result.status != Status::kOptimal) {
    throw Failure(result.status, record_proof(result, base, last_));
  }
  last_.objective = {result.cost, -result.grid.flow_decimals - result.grid.cost_decimals};
  last_.delivered = {result.delivered, -result.grid.flow_decimals};
  solver_.optimum = {std::move(result.solution), result.grid};
}

void SolveCall::solve_file() {
  const ProblemFile& file = file_of(solver_);
  last_.was_of_file = true;
  Result result = solve_decimals(file, file.mode_under(solver_.settings),
                                 guess(file.supply.size(), file.tail.size()), job());
  if (file.type == FileType::kMax) {
    result.cost = result.delivered;
    result.errors.objective_error = result.errors.flow_error;
  }
  finish(std::move(result), file.index_base);
}

}  // namespace pdn

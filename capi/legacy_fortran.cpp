// The entry points of the original Fortran PDNET, under gfortran's names. See docs/migrating.md.

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <initializer_list>
#include <limits>
#include <memory>
#include <new>
#include <string_view>
#include <utility>
#include <vector>

#include "pdnet/pdnet.h"
#include "support/integers.hpp"

namespace pdn {
namespace {

// Slots of info and dinfo, from 0: one less than in Fortran.
enum InfoSlot {
  kPreconditioner = 1,
  kOutputUnit = 2,
  kMaxIterations = 3,
  kMaxCgIterations = 4,
  kIterations = 9,
  kTreeOptimal = 11,
  kLastCgIterations = 12,
  kTreeFeasible = 13,
  kError = 14,
  kMaxFlowOptimal = 16,
  kOutputLevel = 18,
  kGapStop = 19,
  kMaxFlowStop = 20,
  kTreeStop = 21,
  kInfoSlots = 30
};
enum DinfoSlot {
  kDual = 0,
  kTreeDual = 1,
  kGap = 4,
  kMaxFlowDual = 8,
  kMu = 9,
  kPrimal = 14,
  kTreePrimal = 15,
  kDinfoSlots = 35
};

// Values of info(15). Those that the original lacks keep clear of its numbers.
enum LegacyCode : std::int32_t {
  kSolved = 0,
  kNodeOutOfRange = 3,
  kBadOutputLevel = 5,
  kUnbalancedOrLimit = 6,
  kNoFeasibleFlow = 7,
  kNoLowestCost = 101,
  kTooLarge = 102,
  kBadArgument = 103,
  kNoMemory = 104,
  kInternalFault = 105
};

constexpr std::int32_t kStandardOutputUnit = 6;
constexpr std::int32_t kHighestOutputLevel = 3;
constexpr std::int32_t kDefaultLimit = 1000;
constexpr std::int32_t kDiagonalChoice = 1;
constexpr std::int32_t kTreeChoice = 3;

// The caller's arrays. On success `demand` and `upper` are shifted by the lower bounds.
struct LegacyProblem {
  std::int32_t nodes;
  std::int32_t arcs;
  const std::int32_t* tail;
  const std::int32_t* head;
  std::int32_t* demand;
  const std::int32_t* cost;
  const std::int32_t* lower;
  std::int32_t* upper;
  std::int32_t* flow;
};

using Wide = std::vector<std::int64_t>;

bool means_unlimited(std::int64_t upper) { return upper <= 0; }

const char* meaning_of(std::int32_t code) {
  switch (code) {
    case kNodeOutOfRange:
      return "an arc has a node outside 1 to nn";
    case kBadOutputLevel:
      return "the output level info(19) is outside 0 to 3";
    case kUnbalancedOrLimit:
      return "supplies and demands do not balance, or the iteration limit info(4) was reached";
    case kNoFeasibleFlow:
      return "the problem is infeasible";
    case kNoLowestCost:
      return "the problem is unbounded";
    case kTooLarge:
      return "a size is beyond the limits, or a flow or a shifted demand needs more than 32 bits";
    case kBadArgument:
      return "a size or a limit in info is invalid, or an upper bound is below its lower bound";
    case kNoMemory:
      return "out of memory";
    case kInternalFault:
      return "internal error";
    default:
      return "unknown error code";
  }
}

LegacyCode legacy_code_of(std::int32_t code) {
  switch (code) {
    case PDNET_OPTIMAL:
      return kSolved;
    case PDNET_INFEASIBLE:
      return kNoFeasibleFlow;
    case PDNET_UNBOUNDED:
      return kNoLowestCost;
    case PDNET_UNBALANCED:
    case PDNET_ITERATION_LIMIT:
      return kUnbalancedOrLimit;
    case PDNET_INVALID_ARGUMENT:
      return kBadArgument;
    case PDNET_OUT_OF_RANGE:
      return kTooLarge;
    case PDNET_OUT_OF_MEMORY:
      return kNoMemory;
    default:
      return kInternalFault;
  }
}

void print_line(void* /*user*/, const char* line) {
  std::puts(line);
  std::fflush(stdout);
}

// Returns the code of the first setting that is refused.
std::int32_t configure(pdnet_solver* solver, const std::int32_t* info) {
  std::int32_t code = PDNET_OPTIMAL;
  const auto set = [&](auto setter, const char* name, auto value) {
    if (code == PDNET_OPTIMAL) code = setter(solver, name, value);
  };
  set(pdnet_setintparm, "log_level", info[kOutputLevel]);
  set(pdnet_setintparm, "max_iterations", info[kMaxIterations]);
  set(pdnet_setintparm, "max_cg_iterations", info[kMaxCgIterations]);
  // The comments of the original give these choices negated, so programs use either sign.
  const std::int64_t choice = std::abs(std::int64_t{info[kPreconditioner]});
  const bool names_preconditioner = choice == kDiagonalChoice || choice == kTreeChoice;
  if (names_preconditioner) {
    set(pdnet_setstrparm, "preconditioner", choice == kTreeChoice ? "tree" : "diagonal");
  }
  if (info[kMaxFlowStop] == 0) set(pdnet_setintparm, "classic_max_flow_stop", 0);
  if (info[kTreeStop] == 0) set(pdnet_setintparm, "classic_primal_basic_stop", 0);
  const bool drops_rule = info[kGapStop] == 0 || info[kMaxFlowStop] == 0 || info[kTreeStop] == 0;
  if (names_preconditioner || drops_rule) set(pdnet_setstrparm, "algorithm", "classic");
  if (info[kOutputUnit] == kStandardOutputUnit) pdnet_setlog(solver, print_line, nullptr);
  return code;
}

bool has_valid_nodes(const LegacyProblem& problem) {
  const auto is_node = [&](std::int32_t node) { return node >= 1 && node <= problem.nodes; };
  return std::all_of(problem.tail, problem.tail + problem.arcs, is_node) &&
         std::all_of(problem.head, problem.head + problem.arcs, is_node);
}

std::int32_t solve_widened(pdnet_solver* solver, const LegacyProblem& problem, Wide& flow) {
  Wide supply(problem.demand, problem.demand + problem.nodes);
  for (std::int64_t& amount : supply) amount = -amount;
  const Wide cost(problem.cost, problem.cost + problem.arcs);
  const Wide lower(problem.lower, problem.lower + problem.arcs);
  Wide upper(problem.upper, problem.upper + problem.arcs);
  std::replace_if(upper.begin(), upper.end(), means_unlimited, PDNET_INF);
  return pdnet(solver, problem.nodes, problem.arcs, problem.tail, problem.head, supply.data(),
               cost.data(), lower.data(), upper.data(), flow.data());
}

// Programs also write huge(0) for "no limit", so a shifted bound stops there.
std::int32_t shifted_upper(std::int32_t upper, std::int64_t lower) {
  constexpr std::int64_t kHuge = std::numeric_limits<std::int32_t>::max();
  return means_unlimited(upper) ? upper : static_cast<std::int32_t>(std::min(upper - lower, kHuge));
}

// Writes all three arrays, or none if a value does not fit.
LegacyCode store_shifted(const LegacyProblem& problem, Wide& flow) {
  Wide demand(problem.demand, problem.demand + problem.nodes);
  for (std::int32_t arc = 0; arc < problem.arcs; ++arc) {
    const std::int64_t lower = problem.lower[arc];
    flow[arc] -= lower;
    demand[problem.tail[arc] - 1] += lower;
    demand[problem.head[arc] - 1] -= lower;
  }
  const auto fits = [](std::int64_t value) { return std::in_range<std::int32_t>(value); };
  for (const Wide* values : {&flow, &demand}) {
    if (!std::all_of(values->begin(), values->end(), fits)) return kTooLarge;
  }
  std::copy(flow.begin(), flow.end(), problem.flow);
  std::transform(problem.upper, problem.upper + problem.arcs, problem.lower, problem.upper,
                 shifted_upper);
  std::copy(demand.begin(), demand.end(), problem.demand);
  return kSolved;
}

double cost_above_lower_bounds(const LegacyProblem& solved) {
  Int128 cost = 0;
  for (std::int32_t arc = 0; arc < solved.arcs; ++arc)
    cost += Int128{solved.cost[arc]} * solved.flow[arc];
  return static_cast<double>(cost);
}

double read_real_statistic(const pdnet_solver* solver, const char* name) {
  double value = 0;
  pdnet_getdblinfo(solver, name, &value);
  return value;
}

void report_iterate(const pdnet_solver* solver, std::int32_t* info, double* dinfo) {
  info[kIterations] = static_cast<std::int32_t>(read_real_statistic(solver, "iterations"));
  info[kLastCgIterations] =
      static_cast<std::int32_t>(read_real_statistic(solver, "last_cg_iterations"));
  dinfo[kPrimal] = read_real_statistic(solver, "primal_objective");
  dinfo[kDual] = read_real_statistic(solver, "dual_objective");
  dinfo[kGap] = dinfo[kPrimal] - dinfo[kDual];
  dinfo[kMu] = read_real_statistic(solver, "mu");
}

// Old programs know two ways to reach an optimum, so any but the tree counts as the maximum flow.
void report_optimum(const pdnet_solver* solver, std::int32_t* info, double* dinfo) {
  std::array<char, PDNET_TEXT_SIZE> rule{};
  pdnet_getstrinfo(solver, "stop_rule", PDNET_TEXT_SIZE, rule.data());
  if (std::string_view(rule.data()) == "primal_basic") {
    info[kTreeOptimal] = info[kTreeFeasible] = 1;
  } else {
    info[kMaxFlowOptimal] = 2;
  }
  for (const DinfoSlot slot : {kPrimal, kDual, kTreePrimal, kTreeDual}) {
    dinfo[slot] = read_real_statistic(solver, "objective");
  }
  dinfo[kGap] = 0;
}

LegacyCode solve_legacy(const LegacyProblem& problem, std::int32_t* info, double* dinfo) try {
  if (info[kOutputLevel] < 0 || info[kOutputLevel] > kHighestOutputLevel) return kBadOutputLevel;
  if (problem.nodes < 0 || problem.arcs < 0) return kBadArgument;
  if (!has_valid_nodes(problem)) return kNodeOutOfRange;
  const std::unique_ptr<pdnet_solver, void (*)(pdnet_solver*)> solver(pdnet_create(),
                                                                      pdnet_destroy);
  if (!solver) return kNoMemory;
  Wide flow(problem.arcs);
  std::int32_t code = configure(solver.get(), info);
  if (code == PDNET_OPTIMAL) code = solve_widened(solver.get(), problem, flow);
  report_iterate(solver.get(), info, dinfo);
  const LegacyCode result =
      code == PDNET_OPTIMAL ? store_shifted(problem, flow) : legacy_code_of(code);
  if (result != kSolved) return result;
  report_optimum(solver.get(), info, dinfo);
  // The original's maximum-flow stop sees only the shifted problem, whose optimum this is.
  dinfo[kMaxFlowDual] = cost_above_lower_bounds(problem);
  return kSolved;
} catch (const std::bad_alloc&) {
  return kNoMemory;
}

}  // namespace
}  // namespace pdn

// NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter): fixed by Fortran
extern "C" {

void pdnet_setintparm_(std::int32_t* info) {
  std::fill_n(info, pdn::kInfoSlots, 0);
  info[pdn::kOutputUnit] = pdn::kStandardOutputUnit;
  info[pdn::kMaxIterations] = info[pdn::kMaxCgIterations] = pdn::kDefaultLimit;
  info[pdn::kOutputLevel] = pdn::kHighestOutputLevel;
  info[pdn::kGapStop] = info[pdn::kMaxFlowStop] = info[pdn::kTreeStop] = 1;
}

void pdnet_(std::int32_t* b, const std::int32_t* c, double* dinfo, const std::int32_t* endn,
            std::int32_t* info, const std::int32_t* l, const std::int32_t* na,
            const std::int32_t* nn, std::int32_t* optflo, const std::int32_t* strn,
            std::int32_t* u) {
  std::fill_n(dinfo, pdn::kDinfoSlots, 0.0);
  for (const pdn::InfoSlot slot : {pdn::kIterations, pdn::kLastCgIterations, pdn::kTreeOptimal,
                                   pdn::kTreeFeasible, pdn::kMaxFlowOptimal}) {
    info[slot] = 0;
  }
  info[pdn::kError] = pdn::solve_legacy({*nn, *na, strn, endn, b, c, l, u, optflo}, info, dinfo);
}

void pdnet_error_(const std::int32_t* code) {
  if (*code == pdn::kSolved) return;
  std::printf("pdnet error %d: %s\n", *code, pdn::meaning_of(*code));
  std::fflush(stdout);
}
}
// NOLINTEND(readability-identifier-naming, readability-non-const-parameter)

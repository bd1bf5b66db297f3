#include "solver/correction_choice.hpp"

#include "methods/paths/least_potentials.hpp"

namespace pdn {
namespace {

// The search gets about as long as the quickest solves take.
constexpr std::int64_t kMostScansPerArc = 12;

}  // namespace

std::optional<Array<Cost>> correct_potentials_alone(const Problem& problem, Monitor& monitor) {
  Problem unlimited = problem;
  unlimited.upper = {};
  return least_potentials(unlimited, {}, kMostScansPerArc * problem.arcs(), monitor);
}

Answer solve_correction(const Problem& problem, const Parameters& parameters, Monitor& monitor,
                        Statistics& statistics) {
  Answer answer = solve(problem, {}, parameters, monitor, statistics);
  if (answer.status != Status::kOptimal) return answer;
  std::optional<Array<Cost>> least = least_potentials(problem, answer.solution, INT64_MAX, monitor);
  if (least) answer.solution.potential = std::move(*least);
  return answer;
}

}  // namespace pdn

#include "network/validate.hpp"

#include <string>

#include "support/status.hpp"

namespace pdn {
namespace {

bool exceeds(std::int64_t value, std::int64_t limit) { return value > limit || value < -limit; }

bool is_node(const Problem& problem, Node number) {
  return number >= problem.index_base && number - problem.index_base < problem.nodes();
}

[[noreturn]] void refuse_arc(const Problem& problem, Arc arc, Status status,
                             const std::string& cause) {
  throw Failure(status, "arc " + to_text(arc + problem.index_base) + ": " + cause);
}

[[noreturn]] void refuse_ends(const Problem& problem, Arc arc) {
  const bool tail_is_node = is_node(problem, problem.tail[arc]);
  refuse_arc(
      problem, arc, Status::kInvalidArgument,
      (tail_is_node ? "head " + to_text(problem.head[arc]) : "tail " + to_text(problem.tail[arc])) +
          " is not a node: there are " + to_text(problem.nodes()) + ", counted from " +
          to_text(problem.index_base) + " (parameter index_base)");
}

}  // namespace

void validate(const Problem& problem) {
  for (Node node = 0; node < problem.nodes(); ++node) {
    if (exceeds(problem.supply[node], kMaxFlow)) {
      throw Failure(Status::kOutOfRange, "node " + to_text(node + problem.index_base) +
                                             ": supply " + to_text(problem.supply[node]) +
                                             " is beyond the limit of 2^62");
    }
  }
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    if (!is_node(problem, problem.tail[arc]) || !is_node(problem, problem.head[arc])) {
      refuse_ends(problem, arc);
    }
    const Flow lower = problem.lower_of(arc);
    if (problem.upper_of(arc) < lower) {
      refuse_arc(problem, arc, Status::kInvalidArgument,
                 "upper bound " + to_text(problem.upper_of(arc)) + " is below lower bound " +
                     to_text(lower));
    }
    if (exceeds(lower, kMaxFlow)) {
      refuse_arc(problem, arc, Status::kOutOfRange,
                 "lower bound " + to_text(lower) + " is beyond the limit of 2^62");
    }
    if (exceeds(problem.cost[arc], kMaxCost)) {
      refuse_arc(problem, arc, Status::kOutOfRange,
                 "cost " + to_text(problem.cost[arc]) + " is beyond the limit of 2^60");
    }
  }
}

}  // namespace pdn

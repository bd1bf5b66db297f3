#include "network/validate.hpp"

#include <functional>
#include <string>

#include "support/status.hpp"

namespace pdn {
namespace {

bool exceeds(std::int64_t value, std::int64_t limit) { return value > limit || value < -limit; }

bool is_node(const Problem& problem, Node number) {
  return number >= problem.index_base && number - problem.index_base < problem.nodes();
}

[[noreturn]] void refuse_arc(const Problem& problem, Arc arc, const std::string& cause) {
  throw Failure(Status::kInvalidArgument,
                "arc " + to_text(arc + problem.index_base) + ": " + cause);
}

[[noreturn]] void refuse_large(const Problem& problem, Arc arc, NumberKind kind,
                               const std::string& cause) {
  throw Overflow(kind, "arc " + to_text(arc + problem.index_base) + ": " + cause);
}

[[noreturn]] void refuse_ends(const Problem& problem, Arc arc) {
  const bool tail_is_node = is_node(problem, problem.tail[arc]);
  refuse_arc(
      problem, arc,
      (tail_is_node ? "head " + to_text(problem.head[arc]) : "tail " + to_text(problem.tail[arc])) +
          " is not a node: there are " + to_text(problem.nodes()) + ", counted from " +
          to_text(problem.index_base) + " (parameter index_base)");
}

void refuse_first_fault(const Problem& problem) {
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    if (!is_node(problem, problem.tail[arc]) || !is_node(problem, problem.head[arc])) {
      refuse_ends(problem, arc);
    }
    const Flow lower = problem.lower_of(arc);
    if (problem.upper_of(arc) < lower) {
      refuse_arc(problem, arc,
                 "upper bound " + to_text(problem.upper_of(arc)) + " is below lower bound " +
                     to_text(lower));
    }
    if (exceeds(lower, kMaxFlow)) {
      refuse_large(problem, arc, NumberKind::kAmounts,
                   "lower bound " + to_text(lower) + " is beyond the limit of 2^62");
    }
    if (exceeds(problem.cost[arc], kMaxCost)) {
      refuse_large(problem, arc, NumberKind::kCosts,
                   "cost " + to_text(problem.cost[arc]) + " is beyond the limit of 2^60");
    }
  }
}

void validate_quadratic_terms(const Problem& problem) {
  for (Arc arc = 0; arc < count_of(problem.quadratic.q); ++arc) {
    const Cost q = problem.quadratic.q[arc];
    if (q < 0) refuse_arc(problem, arc, "quadratic cost " + to_text(q) + " is negative");
    if (q <= kMaxCost) continue;
    refuse_large(problem, arc, NumberKind::kCosts,
                 "quadratic cost " + to_text(q) + " is beyond the limit of 2^60");
  }
}

enum Flag : std::uint32_t { kSuspect = 1, kLowerBound = 2, kNegativeCost = 4, kSettled = 8 };

// Each of these is negative when its name holds. Unlike comparisons of 64 bits, they vectorise on
// every processor.
std::uint64_t if_beyond(std::uint64_t value, std::uint64_t limit) {
  return (limit + value) | (limit - value);
}
std::uint64_t if_equal(std::uint64_t a, std::uint64_t b) { return ((a ^ b) - 1) & ~(a ^ b); }
std::uint64_t if_less(std::uint64_t a, std::uint64_t b) {
  return (a - b) ^ ((a ^ b) & ((a - b) ^ a));
}

// Every fault is suspect, and so is a lower bound right at its limit.
std::uint32_t flags_of(const Problem& problem, Range arcs) {
  const auto base = static_cast<std::uint32_t>(problem.index_base);
  const auto nodes = static_cast<std::uint32_t>(problem.nodes());
  std::uint32_t strays = 0;
  std::uint32_t loops = 0;
  std::uint64_t suspect = 0;
  std::uint64_t costs = 0;
  for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
    const std::uint32_t tail = problem.tail[arc];
    const std::uint32_t head = problem.head[arc];
    strays |= static_cast<std::uint32_t>(tail - base >= nodes) |
              static_cast<std::uint32_t>(head - base >= nodes);
    loops |= static_cast<std::uint32_t>(tail == head);
    suspect |= if_beyond(problem.cost[arc], kMaxCost);
    costs |= problem.cost[arc];
  }
  std::uint64_t lowers = 0;
  std::uint64_t fixed = 0;
  problem.with_bounds([&](const auto& lower, const auto& upper) {
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      suspect |= if_beyond(lower[arc], kMaxFlow) | if_less(upper[arc], lower[arc]);
      fixed |= if_equal(lower[arc], upper[arc]);
      lowers |= lower[arc];
    }
  });
  const auto flag = [](Flag which, std::uint64_t bits) { return bits != 0 ? which : 0U; };
  return flag(kSuspect, strays | suspect >> 63) | flag(kLowerBound, lowers) |
         flag(kNegativeCost, costs >> 63) | flag(kSettled, loops | fixed >> 63);
}

}  // namespace

ArcTraits validate(const Problem& problem, Team& team) {
  for (Node node = 0; node < problem.nodes(); ++node) {
    if (exceeds(problem.supply[node], kMaxFlow)) {
      throw Overflow(NumberKind::kAmounts, "node " + to_text(node + problem.index_base) +
                                               ": supply " + to_text(problem.supply[node]) +
                                               " is beyond the limit of 2^62");
    }
  }
  const std::uint32_t flags = team.reduce(
      problem.arcs(), [&](Range arcs) { return flags_of(problem, arcs); }, std::bit_or());
  if ((flags & kSuspect) != 0) refuse_first_fault(problem);
  validate_quadratic_terms(problem);
  return {(flags & kLowerBound) != 0, (flags & kNegativeCost) != 0, (flags & kSettled) != 0};
}

}  // namespace pdn

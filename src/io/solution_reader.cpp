#include "io/solution_reader.hpp"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include "io/printable.hpp"
#include "io/records.hpp"
#include "io/solution_writer.hpp"

namespace pdn {
namespace {

// The arcs in order of tail, head and number, so that parallel ones are side by side.
class ArcIndex {
 public:
  ArcIndex(const ProblemFile& problem, Monitor& monitor)
      : problem_(problem), first_(problem.supply.size() + 2, 0), arcs_(problem.tail.size()) {
    for (const Node tail : problem.tail) ++first_[tail];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (Arc arc = count_of(arcs_) - 1; arc >= 0; --arc) arcs_[--first_[problem.tail[arc]]] = arc;
    for (Node tail = 1; tail <= problem.supply.size(); ++tail) {
      const std::span<Arc> arcs = leaving(tail);
      std::sort(arcs.begin(), arcs.end(),
                [&](Arc a, Arc b) { return std::pair(head_of(a), a) < std::pair(head_of(b), b); });
      monitor.tick(count_of(arcs));
    }
  }

  std::span<Arc> between(Node tail, Node head) {
    const std::span<Arc> arcs = leaving(tail);
    const auto begin = std::partition_point(arcs.begin(), arcs.end(),
                                            [&](Arc arc) { return head_of(arc) < head; });
    return {begin,
            std::partition_point(begin, arcs.end(), [&](Arc arc) { return head_of(arc) == head; })};
  }

 private:
  std::span<Arc> leaving(Node tail) {
    return std::span(arcs_).subspan(first_[tail], first_[tail + 1] - first_[tail]);
  }
  [[nodiscard]] Node head_of(Arc arc) const { return problem_.head[arc]; }

  const ProblemFile& problem_;
  Array<Arc> first_;
  Array<Arc> arcs_;
};

class SolutionReader {
 public:
  SolutionReader(const std::string& path, const ProblemFile& problem, Monitor& monitor)
      : records_(path, monitor),
        problem_(problem),
        index_(problem, monitor),
        lines_of_(problem.tail.size(), 0) {
    claim_.flow.resize(problem.tail.size());
  }

  Claim read() {
    while (const char letter = records_.next()) {
      if (letter == 'c') {
        read_comment();
        continue;
      }
      read_line(letter);
      records_.expect_end();
    }
    for (Arc arc = 0; arc < count_of(lines_of_); ++arc) {
      if (lines_of_[arc] == 0) continue;
      const std::span<Arc> parallel = index_.between(problem_.tail[arc], problem_.head[arc]);
      if (lines_of_[arc] < count_of(parallel)) spread({parallel.begin(), parallel.end()});
    }
    const auto missing = std::find(has_potential_.begin(), has_potential_.end(), 0);
    if (missing != has_potential_.end()) {
      throw Failure(kWrongSolution, "there are 'd' lines, but none for node " +
                                        to_text(missing - has_potential_.begin() + 1));
    }
    return std::move(claim_);
  }

 private:
  void read_comment() {
    if (!is_word(records_.word(), "status")) return;
    const std::string_view name = records_.word();
    for (int code = 0; code <= static_cast<int>(Status::kInterrupted); ++code) {
      const auto status = static_cast<Status>(code);
      if (is_word(name, name_of(status))) claim_.status = status;
    }
  }

  void read_line(char letter) {
    if (letter == 'f') return read_flow();
    if (letter == 'd') return read_potential();
    if (letter != 's') {
      records_.fail("a line of a solution starts with c, s, f or d, not " + records_.shown_field());
    }
    if (claim_.objective) records_.fail("a second 's' line");
    claim_.objective = records_.number("cost");
  }

  void read_flow() {
    const Node tail = records_.node("tail", problem_.supply.size());
    const Node head = records_.node("head", problem_.supply.size());
    const Decimal flow = records_.number("flow");
    const std::span<Arc> parallel = index_.between(tail, head);
    if (parallel.empty() || lines_of_[parallel.front()] == count_of(parallel)) {
      records_.fail(std::string("the problem has no ") + (parallel.empty() ? "" : "further ") +
                        "arc " + to_text(tail) + " -> " + to_text(head),
                    kWrongSolution);
    }
    claim_.flow[parallel[lines_of_[parallel.front()]++]] = flow;
  }

  void read_potential() {
    claim_.potential.resize(problem_.supply.size());
    has_potential_.resize(problem_.supply.size(), 0);
    const Node node = records_.node("node", problem_.supply.size());
    if (std::exchange(has_potential_[node - 1], 1) != 0) {
      records_.fail("node " + to_text(node) + " already has a 'd' line");
    }
    claim_.potential[node - 1] = records_.number("potential");
  }

  // What the bounds cannot take stays on the dearest arc, for the check to find.
  void spread(Array<Arc> arcs) {
    int decimals = 0;
    for (const Arc arc : arcs) {
      decimals = std::max({decimals, decimals_of(claim_.flow[arc]),
                           decimals_of(problem_.lower[arc]), decimals_of(problem_.upper[arc])});
    }
    Int128 rest = 0;
    for (const Arc arc : arcs) {
      rest += checked_units(claim_.flow[arc], decimals);
      rest -= checked_units(problem_.lower[arc], decimals);
    }
    std::sort(arcs.begin(), arcs.end(),
              [&](Arc a, Arc b) { return is_less(problem_.cost[a], problem_.cost[b]); });
    for (const Arc arc : arcs) {
      const Int128 lower = checked_units(problem_.lower[arc], decimals);
      Decimal flow{lower + rest, -decimals};
      const Decimal upper = problem_.upper[arc];
      if (arc != arcs.back() && !is_unlimited(upper) && is_less(upper, flow)) flow = upper;
      claim_.flow[arc] = flow;
      rest -= checked_units(flow, decimals) - lower;
    }
  }

  Records records_;
  const ProblemFile& problem_;
  ArcIndex index_;
  Claim claim_;
  Array<Arc> lines_of_;  // at the first of parallel arcs: the lines that they have had
  Array<char> has_potential_;
};

}  // namespace

Claim read_solution(const std::string& path, const ProblemFile& problem, Monitor& monitor) {
  return SolutionReader(path, problem, monitor).read();
}

Int128 checked_units(Decimal value, int decimals) {
  const std::optional<Int128> units = to_units(value, decimals);
  if (!units || magnitude(*units) > Int128{1} << 94) {
    throw Failure(Status::kOutOfRange,
                  "the numbers of the solution span more than the limit of 28 digits");
  }
  return *units;
}

}  // namespace pdn

#include "io/solution_reader.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "io/parallel_arcs.hpp"
#include "io/printable.hpp"
#include "io/records.hpp"
#include "io/solution_writer.hpp"

namespace pdn {
namespace {

// The cost of a flow is a sum of products of the problem's numbers.
constexpr int kMaxResultOrder = 3 * kMaxOrder;

class SolutionReader {
 public:
  SolutionReader(const std::string& path, const DecimalProblem& problem, Monitor& monitor)
      : records_({path}, monitor, kMaxResultOrder),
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
    // With quadratic costs, the lines of parallel arcs are simply those of the first ones.
    if (!problem_.is_linear()) return std::move(claim_);
    for (Arc arc = 0; arc < count_of(lines_of_); ++arc) {
      if (lines_of_[arc] == 0) continue;
      const std::span<const Arc> parallel = index_.between(problem_.tail[arc], problem_.head[arc]);
      if (lines_of_[arc] < count_of(parallel)) spread_flow(parallel, problem_, claim_.flow);
    }
    return std::move(claim_);
  }

  void require_all_potentials_or_none() const {
    const auto missing = std::find(has_potential_.begin(), has_potential_.end(), 0);
    if (missing == has_potential_.end()) return;
    throw Failure(kWrongSolution, "the solution has potentials, but none for node " +
                                      to_text(missing - has_potential_.begin() + 1));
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
    if (letter == 'd' || letter == 'p') return read_potential(letter);
    if (letter != 's') {
      records_.fail("a line of a solution starts with c, s, f, d or p, not " +
                    records_.shown_field());
    }
    if (claim_.objective) records_.fail("a second 's' line");
    claim_.objective = records_.number("cost");
  }

  void read_flow() {
    const Node tail = records_.node("tail", problem_.supply.size());
    const Node head = records_.node("head", problem_.supply.size());
    const Decimal flow = records_.number("flow");
    const std::span<const Arc> parallel = index_.between(tail, head);
    if (parallel.empty() || lines_of_[parallel.front()] == count_of(parallel)) {
      records_.fail(std::string("the problem has no ") + (parallel.empty() ? "" : "further ") +
                        "arc " + to_text(tail) + " -> " + to_text(head),
                    kWrongSolution);
    }
    claim_.flow[parallel[lines_of_[parallel.front()]++]] = flow;
    claim_.has_flow = true;
  }

  // The prices on the 'p' lines of CS2 are potentials of the opposite sign.
  void read_potential(char letter) {
    const std::string_view field = records_.peek();
    if (is_word(field, "min") || is_word(field, "quad") || is_word(field, "asn") ||
        is_word(field, "max")) {
      records_.fail("this line begins a problem, but a solution is needed here");
    }
    claim_.potential.resize(problem_.supply.size());
    has_potential_.resize(problem_.supply.size(), 0);
    const Node node = records_.node("node", problem_.supply.size());
    if (std::exchange(has_potential_[node - 1], 1) != 0) {
      records_.fail("node " + to_text(node) + " already has a potential");
    }
    Decimal& potential = claim_.potential[node - 1];
    potential = records_.number("potential");
    if (letter == 'p') potential.digits = -potential.digits;
  }

  Records records_;
  const DecimalProblem& problem_;
  ArcIndex index_;
  Claim claim_;
  Array<Arc> lines_of_;  // at the first of parallel arcs: the lines that they have had
  Array<char> has_potential_;
};

}  // namespace

Claim read_solution(const std::string& path, const DecimalProblem& problem, Monitor& monitor) {
  SolutionReader reader(path, problem, monitor);
  Claim claim = reader.read();
  reader.require_all_potentials_or_none();
  return claim;
}

Claim read_start(const std::string& path, const DecimalProblem& problem, Monitor& monitor) {
  Claim claim = SolutionReader(path, problem, monitor).read();
  reorder_flows(problem, claim.flow, monitor);
  return claim;
}

}  // namespace pdn

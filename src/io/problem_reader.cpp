#include "io/problem_reader.hpp"

#include <algorithm>
#include <utility>

#include "io/memory_size.hpp"
#include "io/printable.hpp"
#include "io/records.hpp"

namespace pdn {
namespace {

// About what a solve needs for each node, even one without arcs.
constexpr std::int64_t kBytesPerNode = 300;
// Fewer nodes fit any machine, and are not worth asking the system about.
constexpr std::int64_t kFewNodes = 100'000;
// "a 1 2 3" and its line end.
constexpr std::int64_t kShortestArcLine = 8;

class ProblemReader {
 public:
  ProblemReader(const Input& input, Monitor& monitor) : records_(input, monitor) {}

  ProblemFile read() {
    while (const char letter = records_.next()) {
      if (letter == 'c') continue;
      read_line(letter);
      records_.expect_end();
    }
    check_counts();
    if (problem_.type == FileType::kAsn) check_sides();
    if (problem_.type == FileType::kMax) check_terminals();
    return std::move(problem_);
  }

 private:
  // Supplies and lower bounds.
  [[nodiscard]] bool lists_amounts() const {
    return problem_.type == FileType::kMin || problem_.type == FileType::kQuad;
  }

  void read_line(char letter) {
    if (letter == 'p') return read_header();
    if (letter != 'a' && letter != 'n') {
      records_.fail("a line of a problem starts with c, p, n or a, not " + records_.shown_field());
    }
    if (header_line_ == 0) {
      records_.fail("the line 'p min NODES ARCS' must come before any node or arc");
    }
    return letter == 'a' ? read_arc() : read_node();
  }

  void read_header() {
    if (header_line_ != 0) {
      records_.fail("a second 'p' line; the first is line " + to_text(header_line_));
    }
    header_line_ = records_.lines().line();
    const std::string_view type = records_.word();
    if (is_word(type, "asn")) {
      problem_.type = FileType::kAsn;
    } else if (is_word(type, "max")) {
      problem_.type = FileType::kMax;
    } else if (is_word(type, "quad")) {
      problem_.type = FileType::kQuad;
    } else if (!is_word(type, "min")) {
      records_.fail("the problem type must be min, quad, asn or max, not " + quoted(type));
    }
    nodes_ = static_cast<Node>(records_.count("number of nodes", kMaxNodes));
    declared_arcs_ = records_.count("number of arcs", kMaxArcs);
    reserve_memory();
  }

  // The header is believed only as far as the memory and the size of the file bear it out.
  void reserve_memory() {
    if (nodes_ > kFewNodes && nodes_ * kBytesPerNode > memory_size()) {
      records_.fail(to_text(nodes_) + " nodes need about " + to_text(nodes_ * kBytesPerNode >> 20) +
                        " MiB of memory, and there are " + to_text(memory_size() >> 20) + " MiB",
                    Status::kOutOfRange);
    }
    problem_.supply.fill(nodes_, problem_.type == FileType::kAsn ? -1 : 0);
    is_listed_.assign(nodes_, 0);
    const auto arcs = static_cast<std::size_t>(
        std::min(declared_arcs_, records_.lines().bytes().size() / kShortestArcLine));
    for (auto* ends : {&problem_.tail, &problem_.head}) ends->reserve(arcs);
    for (auto* column : {&problem_.lower, &problem_.upper, &problem_.cost}) column->reserve(arcs);
  }

  void read_node() {
    const Node node = records_.node("node", nodes_);
    if (std::exchange(is_listed_[node - 1], 1) != 0) {
      records_.fail("node " + to_text(node) + " already has an 'n' line");
    }
    problem_.supply.set(node - 1, read_supply());
  }

  Decimal read_supply() {
    if (lists_amounts()) return records_.number("supply");
    if (problem_.type == FileType::kAsn) return {1};
    const std::string_view role = records_.word();
    if (is_word(role, "s")) return {kUnlimited};
    if (is_word(role, "t")) return {-kUnlimited};
    records_.fail("a node of a 'p max' problem is marked s or t, not " + quoted(role));
  }

  void read_arc() {
    const FileType type = problem_.type;
    const Node tail = records_.node("tail", nodes_);
    const Node head = records_.node("head", nodes_);
    const Decimal lower = lists_amounts() ? read_lower() : Decimal{};
    const Decimal upper = type == FileType::kAsn ? Decimal{1} : read_upper(lower);
    const Decimal cost = type == FileType::kMax ? Decimal{} : read_cost(lower, upper);
    const Decimal quadratic = type == FileType::kQuad ? read_quadratic() : Decimal{};
    // Arcs past the number declared are only counted, for the message.
    if (++arcs_ > declared_arcs_) return;
    problem_.tail.push_back(tail);
    problem_.head.push_back(head);
    problem_.lower.push_back(lower);
    problem_.upper.push_back(upper);
    problem_.cost.push_back(cost);
    if (type == FileType::kQuad) problem_.quadratic.push_back(quadratic);
    if (type == FileType::kAsn) arc_lines_.push_back(records_.lines().line());
  }

  Decimal read_cost(const Decimal& lower, const Decimal& upper) {
    const Decimal cost = records_.number("cost", true);
    if (!is_unlimited(cost)) return cost;
    if (cost.digits < 0) records_.fail("the cost cannot be -infinity");
    if (lower.digits > 0 || upper.digits < 0) records_.fail(kForbiddenYetForced);
    return cost;
  }

  Decimal read_quadratic() {
    const Decimal quadratic = records_.number("quadratic cost");
    if (quadratic.digits < 0)
      records_.fail("quadratic cost " + records_.shown_field() + " is negative");
    return quadratic;
  }

  Decimal read_lower() {
    const Decimal lower = records_.number("lower bound", true);
    if (is_unlimited(lower) && lower.digits > 0)
      records_.fail("the lower bound cannot be +infinity");
    return lower;
  }

  Decimal read_upper(Decimal lower) {
    const Decimal upper = records_.number("capacity", true);
    if (is_unlimited(upper) && upper.digits > 0) return upper;
    if (is_unlimited(lower) && is_unlimited(upper))
      records_.fail("the capacity cannot be -infinity");
    if (is_unlimited(lower)) return upper;
    const bool is_below =
        upper.exponent == lower.exponent ? upper.digits < lower.digits : is_less(upper, lower);
    if (!is_below && !is_unlimited(upper)) return upper;
    if (lower.digits >= 0 && to_integer(upper) == -1) return {kUnlimited};
    records_.fail("capacity " + records_.shown_field() + " is below lower bound " + to_text(lower));
  }

  void check_counts() const {
    const LineSource& lines = records_.lines();
    if (header_line_ == 0) {
      lines.fail_at(std::max<std::int64_t>(lines.line(), 1),
                    "the file ends without a line 'p min NODES ARCS'");
    }
    if (arcs_ != declared_arcs_) {
      lines.fail_at(header_line_, "the number of arcs is given as " + to_text(declared_arcs_) +
                                      ", but the file has " + to_text(arcs_));
    }
  }

  void check_sides() const {
    for (Arc arc = 0; arc < count_of(arc_lines_); ++arc) {
      if (is_listed_[problem_.tail[arc] - 1] == 0 || is_listed_[problem_.head[arc] - 1] != 0) {
        records_.lines().fail_at(
            arc_lines_[arc],
            "an arc of a 'p asn' problem leads from a node with an 'n' line to one without");
      }
    }
  }

  void check_terminals() const {
    const auto supplies = problem_.supply.digits();
    for (const auto& [supply, line] : {std::pair{kUnlimited, "source, 'n NODE s'"},
                                       std::pair{-kUnlimited, "sink, 'n NODE t'"}}) {
      if (std::find(supplies.begin(), supplies.end(), supply) == supplies.end()) {
        records_.lines().fail_at(header_line_, std::string("a 'p max' problem needs a ") + line);
      }
    }
  }

  Records records_;
  ProblemFile problem_;
  std::int64_t header_line_ = 0;
  Node nodes_ = 0;
  std::int64_t declared_arcs_ = 0;
  std::int64_t arcs_ = 0;
  Array<char> is_listed_;          // which nodes have an 'n' line
  Array<std::int64_t> arc_lines_;  // of an assignment, whose sides are known only at the end
};

}  // namespace

ProblemFile read_problem(const Input& input, Monitor& monitor) {
  return ProblemReader(input, monitor).read();
}

}  // namespace pdn

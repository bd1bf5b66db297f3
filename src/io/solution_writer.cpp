#include "io/solution_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "io/output_file.hpp"
#include "io/parallel_arcs.hpp"

namespace pdn {
namespace {

// Collects lines and writes them in large blocks.
class LineWriter {
 public:
  LineWriter(const std::string& path, Monitor& monitor)
      : file_(path, monitor), monitor_(monitor), block_(kBlock + kLongestLine) {}

  template <class... Fields>
  void line(std::string_view start, Fields... fields) {
    append(start);
    (append_field(fields), ...);
    end_line();
  }

  // For a line of any length: it begins, takes its fields one by one, and ends.
  void begin_line(std::string_view start) { append(start); }
  void field(const Decimal& value) {
    append_field(value);
    flush_if_full();
  }
  void end_line() {
    block_[size_++] = '\n';
    flush_if_full();
  }

  void commit() {
    flush();
    file_.commit();
  }

 private:
  static constexpr std::size_t kBlock = std::size_t{1} << 16;
  // The longest holds a cost, whose order can be that of a flow and of a unit cost together.
  static constexpr std::size_t kLongestLine = std::size_t{4} * kMaxOrder;

  void append(std::string_view text) { size_ += text.copy(&block_[size_], text.size()); }

  void append_field(Decimal value) {
    block_[size_++] = ' ';
    const auto whole = static_cast<std::int64_t>(value.digits);
    if (value.exponent != 0 || whole != value.digits) return append(to_text(value));
    size_ = std::to_chars(&block_[size_], &block_.back(), whole).ptr - block_.data();
  }

  void flush_if_full() {
    if (size_ < kBlock) return;
    flush();
    monitor_.tick(kBlock);
  }

  void flush() {
    file_.write(block_.data(), size_);
    size_ = 0;
  }

  OutputFile file_;
  Monitor& monitor_;
  Array<char> block_;
  std::size_t size_ = 0;
};

// The arcs that get a line where those without flow are left out. With quadratic costs, a reader
// tells parallel arcs apart by their order alone, so none is left out before one that has flow.
Array<char> arcs_with_lines(const ProblemFile& problem, const Values& flow, Monitor& monitor) {
  Array<char> has_line(flow.size());
  for (Arc arc = 0; arc < flow.size(); ++arc) has_line[arc] = flow[arc].digits != 0 ? 1 : 0;
  if (problem.is_linear()) return has_line;
  const ArcIndex index(problem, monitor);
  for (Arc arc = flow.size() - 1; arc >= 0; --arc) {
    if (has_line[arc] == 0) continue;
    const std::span<const Arc> parallel = index.between(problem.tail[arc], problem.head[arc]);
    const auto place = std::lower_bound(parallel.begin(), parallel.end(), arc);
    if (place != parallel.begin()) has_line[*(place - 1)] = 1;
  }
  return has_line;
}

// As comments, so that any reader of solutions can pass over them.
void write_routes(LineWriter& out, const Routes& routes) {
  for (int route = 0; route < count_of(routes.origin); ++route) {
    const std::int64_t end = routes.start[route + 1];
    out.begin_line(routes.nodes[end - 1] == routes.origin[route] ? "c cycle" : "c path");
    out.field(routes.amount[route]);
    out.field({routes.origin[route] + 1});
    for (std::int64_t step = routes.start[route]; step < end; ++step)
      out.field({routes.nodes[step] + 1});
    out.end_line();
  }
}

void write_optimum(LineWriter& out, const ProblemFile& problem, const FileOutcome& outcome,
                   WriteOptions options, Monitor& monitor) {
  const auto& [flow, potential] = outcome.optimum;
  if (outcome.errors.objective_error > 0) {
    out.line("c the data were rounded; objective_error",
             decimal_of(std::min(outcome.errors.objective_error, 1e308)));
  }
  out.line("s", outcome.objective);
  const Array<char> has_line =
      options.nonzero ? arcs_with_lines(problem, flow, monitor) : Array<char>();
  for (Arc arc = 0; arc < flow.size(); ++arc) {
    if (options.nonzero && has_line[arc] == 0) continue;
    out.line("f", Decimal{problem.tail[arc]}, Decimal{problem.head[arc]}, flow[arc]);
  }
  for (Node node = 0; options.duals && node < potential.size(); ++node) {
    out.line("d", Decimal{node + 1}, potential[node]);
  }
  if (outcome.routes != nullptr) write_routes(out, *outcome.routes);
}

}  // namespace

const char* name_of(Status status) {
  constexpr std::array kNames{
      "internal_error",   "no_result",  "file_error",  "out_of_memory", "out_of_range",
      "invalid_argument", "optimal",    "infeasible",  "unbounded",     "unbalanced",
      "iteration_limit",  "time_limit", "interrupted", "wrong_solution"};
  const auto index = static_cast<std::size_t>(static_cast<std::int64_t>(status) -
                                              static_cast<std::int64_t>(Status::kInternalError));
  return index < kNames.size() ? kNames[index] : "unknown";
}

void write_solution(const std::string& path, const ProblemFile& problem, const FileOutcome& outcome,
                    WriteOptions options, Monitor& monitor) {
  LineWriter out(path, monitor);
  out.line(std::string("c status ") + name_of(outcome.status));
  if (outcome.status == Status::kOptimal) write_optimum(out, problem, outcome, options, monitor);
  out.commit();
}

}  // namespace pdn

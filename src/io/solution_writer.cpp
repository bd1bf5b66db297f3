#include "io/solution_writer.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "io/output_file.hpp"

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
    block_[size_++] = '\n';
    if (size_ < kBlock) return;
    flush();
    monitor_.tick(kBlock);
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

  void flush() {
    file_.write(block_.data(), size_);
    size_ = 0;
  }

  OutputFile file_;
  Monitor& monitor_;
  Array<char> block_;
  std::size_t size_ = 0;
};

void write_optimum(LineWriter& out, const ProblemFile& problem, const FileOutcome& outcome,
                   WriteOptions options) {
  const auto& [flow, potential] = outcome.optimum;
  if (outcome.errors.objective_error > 0) {
    out.line("c the data were rounded; objective_error",
             decimal_of(std::min(outcome.errors.objective_error, 1e308)));
  }
  out.line("s", outcome.objective);
  for (Arc arc = 0; arc < flow.size(); ++arc) {
    if (options.nonzero && flow[arc].digits == 0) continue;
    out.line("f", Decimal{problem.tail[arc]}, Decimal{problem.head[arc]}, flow[arc]);
  }
  for (Node node = 0; options.duals && node < potential.size(); ++node) {
    out.line("d", Decimal{node + 1}, potential[node]);
  }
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
  if (outcome.status == Status::kOptimal) write_optimum(out, problem, outcome, options);
  out.commit();
}

}  // namespace pdn

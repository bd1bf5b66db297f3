#include "model/free_arcs.hpp"

#include <algorithm>

#include "numbers/sweep.hpp"

namespace pdn {
namespace {

template <class T>
T at_least_zero(T value) {
  return value > 0 ? value : 0;
}
Decimal at_least_zero(const Decimal& value) { return value.digits > 0 ? value : Decimal{}; }

template <class T>
T net_of(T forth, T back) {
  return forth - back;
}
Decimal net_of(const Decimal& forth, const Decimal& back) {
  return (BigDecimal(forth) - back).rounded();
}

Column stored(std::span<const std::int64_t> values) {
  Column column;
  column.reserve(values.size());
  for (const std::int64_t value : values) column.push_back({value});
  return column;
}

// Sets and appends values in a column of any form.
class ColumnEditor {
 public:
  ColumnEditor(Column& column, Array<double>& storage) : column_(column), doubles_(storage) {
    doubles_.assign(column.doubles().begin(), column.doubles().end());
    if (!column.is_absent()) return;
    Column full;
    full.fill(column.size(), static_cast<std::int64_t>(column[0].digits));
    column = std::move(full);
  }

  void set(Arc arc, const Decimal& value) {
    if (doubles_.empty()) return column_.set(arc, value);
    doubles_[arc] = as_double(value);
  }
  void push_back(const Decimal& value) {
    doubles_.empty() ? column_.push_back(value) : doubles_.push_back(as_double(value));
  }
  // Its own value, times 1 or -1. Doubles need no conversion for that.
  void repeat(Arc arc, int sign) {
    if (!doubles_.empty()) return doubles_.push_back(sign * doubles_[arc]);
    if (column_.size() > 0) column_.push_back(sign > 0 ? column_[arc] : -column_[arc]);
  }
  void finish(Sweep& sweep) {
    if (!doubles_.empty()) column_ = Column(doubles_, sweep);
  }

 private:
  static double as_double(const Decimal& value) {
    if (value.digits == 0) return 0;
    return is_unlimited(value) ? HUGE_VAL : to_double(value);
  }

  Column& column_;
  Array<double>& doubles_;
};

}  // namespace

bool FreeArcs::are_in(const DecimalProblem& problem) {
  const Column& lower = problem.lower;
  if (!lower.doubles().empty()) return std::ranges::count(lower.doubles(), -HUGE_VAL) > 0;
  return std::ranges::count(lower.digits(), -kUnlimited) > 0;
}

bool FreeArcs::are_in(const Problem& problem) {
  return std::ranges::find(problem.lower, -kUnlimited) != problem.lower.end();
}

FreeArcs::FreeArcs(const DecimalProblem& problem, const Job& job)
    : split_(problem), own_arcs_(count_of(problem.tail)) {
  add_second_arcs(job);
}

FreeArcs::FreeArcs(const Problem& problem, const Job& job)
    : split_{{problem.tail.begin(), problem.tail.end()},
             {problem.head.begin(), problem.head.end()},
             stored(problem.supply),
             stored(problem.cost),
             stored(problem.lower),
             problem.upper.empty() ? Column::absent(problem.arcs(), kUnlimited)
                                   : stored(problem.upper),
             stored(problem.quadratic.q),
             problem.index_base},
      own_arcs_(problem.arcs()) {
  add_second_arcs(job);
}

void FreeArcs::add_second_arcs(const Job& job) {
  ColumnEditor cost(split_.cost, doubles_[0]);
  ColumnEditor lower(split_.lower, doubles_[1]);
  ColumnEditor upper(split_.upper, doubles_[2]);
  ColumnEditor quadratic(split_.quadratic, doubles_[3]);
  for (Arc arc = 0; arc < own_arcs_; ++arc) {
    job.monitor.tick(1);
    if (split_.lower.estimate(arc) != -HUGE_VAL) continue;
    lower.set(arc, {});
    if (split_.cost.estimate(arc) == HUGE_VAL) continue;
    const Decimal most = split_.upper.estimate(arc) < 0 ? split_.upper[arc] : Decimal{};
    if (most.exponent == 0 && most.digits <= -kUnlimited) {
      throw Failure(Status::kInvalidArgument,
                    "arc " + to_text(arc + split_.index_base) + ": the upper bound is -infinity");
    }
    if (count_of(split_.tail) == kMaxArcs) {
      throw Failure(Status::kOutOfRange,
                    "an arc without a lower bound counts twice, which passes the limit of " +
                        to_text(kMaxArcs) + " arcs");
    }
    doubled_.push_back(arc);
    split_.tail.push_back(split_.head[arc]);
    split_.head.push_back(split_.tail[arc]);
    cost.repeat(arc, -1);
    quadratic.repeat(arc, 1);
    lower.push_back(-most);
    upper.push_back({kUnlimited});
    if (most.digits != 0) upper.set(arc, {});
  }
  Sweep sweep(split_.tail.size(), job.settings, job.monitor);
  for (ColumnEditor* editor : {&cost, &lower, &upper, &quadratic}) editor->finish(sweep);
}

const DecimalSolution* FreeArcs::split(const DecimalSolution* guess) {
  if (guess == nullptr) return nullptr;
  guess_ = *guess;
  // So that the least integer can be negated.
  for (std::int64_t& units : guess_.flow.units) units = std::max(units, -kUnlimited);
  const auto take_parts = [&](auto& flow) {
    for (int i = 0; !flow.empty() && i < count_of(doubled_); ++i) {
      flow.push_back(at_least_zero(-flow[doubled_[i]]));
      flow[doubled_[i]] = at_least_zero(flow[doubled_[i]]);
    }
  };
  take_parts(guess_.flow.units);
  take_parts(guess_.flow.wide);
  take_parts(guess_.flow.doubles);
  return &guess_;
}

DecimalResult FreeArcs::join(DecimalResult result) const {
  const auto add_parts = [&](auto& flow) {
    if (flow.empty()) return;
    for (int i = 0; i < count_of(doubled_); ++i) {
      flow[doubled_[i]] = net_of(flow[doubled_[i]], flow[own_arcs_ + i]);
    }
    flow.resize(own_arcs_);
  };
  add_parts(result.solution.flow.units);
  add_parts(result.solution.flow.wide);
  add_parts(result.solution.flow.doubles);
  for (std::int32_t& arc : result.certificate) {
    if (result.status == Status::kUnbounded && arc >= own_arcs_) arc = doubled_[arc - own_arcs_];
  }
  return result;
}

}  // namespace pdn

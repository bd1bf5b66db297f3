#include "model/solve_max_flow.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "model/integer_factor.hpp"
#include "model/solve_integers.hpp"
#include "model/solve_network.hpp"
#include "numbers/sweep.hpp"
#include "numbers/units.hpp"
#include "scaling/common_factor.hpp"
#include "scaling/driver.hpp"
#include "solver/max_flow_choice.hpp"

namespace pdn {
namespace {

// Capacities so many orders above the median are unlikely to be in the minimum cut.
constexpr int kOrdersOfPlenty = 3;

DecimalResult as_max_flow(Result result, int decimals) {
  result.cost = result.delivered;
  return to_decimals(std::move(result), {decimals, 0});
}

std::optional<Result> deliver_in_largest_units(const Problem& problem, const Job& job) {
  const std::optional<IntegerFactor> factor = IntegerFactor::of(problem);
  std::optional<Result> result = deliver_by_maximum_flow(factor ? factor->divided() : problem, job);
  if (factor && result) factor->restore(*result, job.statistics);
  return result;
}

class MaxFlowForm final : public Form {
 public:
  MaxFlowForm(const Problem& problem, const Column& capacities, const Job& job)
      : problem_(problem), capacities_(capacities), job_(job), units_(problem.arcs()) {
    problem_.upper = units_;
    Sweep sweep(capacities.digits().size(), job.settings, job.monitor);
    groups_ = capacities.groups(sweep);
  }

  // The first scale is for the capacities up to some above the median. If the value passes its
  // limit, the next is for all of them. Any further one follows the value.
  std::optional<Scale> assess() override {
    const int exact = capacities_.decimals();
    if (!decimals_)
      return Scale{std::min(exact, decimals_that_fit(median_order() + kOrdersOfPlenty))};
    if (!result_) return Scale{std::min(*decimals_ - 1, decimals_that_fit(kMaxOrder))};
    if (result_->status != Status::kOptimal || rounded_ == 0) return std::nullopt;
    lost_ = std::min(rounded_, arcs_of_cut());
    const int finer =
        std::min(exact, *decimals_ + kWordDigits - order_of({result_->delivered + lost_}));
    const auto value = static_cast<double>(result_->delivered);
    const double promised = estimate_of({1, kGuardDigits - static_cast<int>(job_.settings.digits)});
    // A full arc reports its capacity, which must not upset the balance by more than adding up the
    // flows in doubles would.
    const bool is_close = static_cast<double>(lost_) <= promised * value &&
                          16 <= DBL_EPSILON * value * problem_.arcs();
    const bool can_be_exact = finer == exact && !capacities_.is_approximate();
    if (finer > *decimals_ && (can_be_exact || !is_close)) return Scale{finer};
    return std::nullopt;
  }

  void solve_round(Scale scale) override {
    decimals_ = scale.flow_decimals;
    lost_ = 0;
    {
      Sweep sweep(units_.size(), job_.settings, job_.monitor);
      rounded_ =
          write_units(capacities_, {scale.flow_decimals, Rounding::kDown}, units_, sweep).rounded;
    }
    result_ = deliver_in_largest_units(problem_, job_);
  }

  DecimalResult report() override {
    const bool is_exact = rounded_ == 0 && !capacities_.is_approximate();
    DecimalResult found = as_max_flow(std::move(result_.value()), decimals_.value());
    if (found.status != Status::kOptimal || is_exact) return found;
    fill_full_arcs(found);
    // A long double is as much the number that it holds as its shortest decimal.
    const BigDecimal reading = BigDecimal(found.objective) * decimal_of(DBL_EPSILON);
    const int place = -decimals_.value();
    found.errors.flow_error =
        error_bound(Decimal{2 * rounded_, place} + reading * Decimal{8 * Int128{problem_.arcs()}});
    found.errors.objective_error = error_bound(Decimal{lost_, place} + reading);
    return found;
  }

  // Whether a number that is meant as written had to be rounded.
  [[nodiscard]] bool rounds_short_capacity() const {
    return std::any_of(groups_.begin(), groups_.end(), [&](const Group& group) {
      return group.decimals > decimals_ &&
             group.order + group.decimals <= job_.settings.digits - kGuardDigits;
    });
  }

 private:
  // The decimals at which the sum of the capacities up to this order stays within kWordDigits.
  [[nodiscard]] int decimals_that_fit(int top) const {
    BigDecimal sum;
    for (const Group& group : groups_) {
      if (group.order <= top) sum += Decimal{group.count, group.order};
    }
    return sum.sign() == 0 ? 0 : kWordDigits - order_of(sum.truncated());
  }

  [[nodiscard]] int median_order() const {
    std::int64_t above = 0;
    for (const Group& group : groups_) above += group.count;
    for (const Group& group : groups_) {
      if ((above -= 2 * group.count) <= 0) return group.order;
    }
    return 0;
  }

  [[nodiscard]] std::int64_t arcs_of_cut() const {
    const Array<Cost>& side = result_.value().solution.potential;
    Sweep sweep(units_.size(), job_.settings, job_.monitor);
    return sweep.sum<std::int64_t>(problem_.arcs(), [&](Range arcs, std::int64_t& total) {
      int count = 0;
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
        count += int{side[problem_.tail_of(arc)] > side[problem_.head_of(arc)]};
      }
      total += count;
    });
  }

  // An arc is full if it lacks no more than the last digits of a double, or if it is in the cut.
  void fill_full_arcs(DecimalResult& found) const {
    Values& flow = found.solution.flow;
    const Array<Cost>& side = found.solution.potential.units;
    Sweep sweep(units_.size(), job_.settings, job_.monitor);
    if (!capacities_.doubles().empty()) {
      Array<double> doubles(units_.size());
      sweep.run(problem_.arcs(), [&](Range arcs) { write_doubles(flow, arcs, doubles); });
      flow.doubles = std::move(doubles);
    }
    const Flow* const units = flow.units.data();
    report_given_bounds(flow, sweep, [&](Arc arc) {
      const bool is_full = units[arc] > 0 ? units_[arc] - units[arc] <= units[arc] >> 51
                                          : units_[arc] == 0 && side[problem_.tail_of(arc)] >
                                                                    side[problem_.head_of(arc)];
      return is_full ? &capacities_ : nullptr;
    });
    found.scale.flow_decimals = std::max(flow.decimals, capacities_.decimals());
  }

  Problem problem_;
  const Column& capacities_;
  const Job& job_;
  std::vector<Group> groups_;
  Array<Flow> units_;
  std::optional<int> decimals_;
  std::optional<Result> result_;
  std::int64_t rounded_ = 0;  // capacities
  std::int64_t lost_ = 0;     // units of the value, at most
};

}  // namespace

std::optional<Result> deliver_by_maximum_flow(const Problem& problem, const Job& job) {
  MaximumFlow found = find_maximum_flow(problem, job.settings, job.monitor, job.statistics);
  if (found.status == Status::kOutOfRange) return std::nullopt;
  Result result;
  result.status = found.status;
  result.solution = std::move(found.solution);
  result.delivered = found.value;
  result.cycle = std::move(found.path);
  result.is_path = found.status == Status::kUnbounded;
  return result;
}

DecimalResult solve_max_flow(const Problem& problem, const Job& job) {
  std::optional<Result> result = deliver_in_largest_units(problem, job);
  if (!result) {
    throw Failure(Status::kOutOfRange, "the maximum flow is beyond the limit of 2^62 - 2");
  }
  return as_max_flow(std::move(*result), 0);
}

DecimalResult solve_max_flow(const Problem& problem, std::span<const double> capacities,
                             const Job& job) {
  const auto is_bad = [](double capacity) { return !(capacity >= 0); };
  Column column;
  {
    Sweep sweep(capacities.size(), job.settings, job.monitor);
    const auto faults =
        sweep.sum<std::int64_t>(problem.arcs(), [&](Range arcs, std::int64_t& total) {
          total +=
              std::count_if(capacities.begin() + arcs.begin, capacities.begin() + arcs.end, is_bad);
        });
    if (faults > 0) {
      const auto bad = std::find_if(capacities.begin(), capacities.end(), is_bad);
      throw Failure(Status::kInvalidArgument,
                    "arc " + to_text(bad - capacities.begin() + problem.index_base) +
                        (*bad < 0 ? ": the capacity is negative" : ": the capacity is NaN"));
    }
    column = Column(capacities, sweep);
  }
  MaxFlowForm form(problem, column, job);
  return drive(form, job);
}

DecimalResult solve_max_flow(const DecimalProblem& problem, const DecimalSolution* guess,
                             const Job& job) {
  Problem view{problem.tail, problem.head, problem.supply.digits(), {}, {}, {}, problem.index_base};
  const bool is_direct =
      delivers_by_maximum_flow(job.settings, false) && job.settings.ties == Ties::kAny;
  if (is_direct && problem.upper.holds_integers()) {
    view.upper = problem.upper.digits();
    std::optional<Result> result = deliver_in_largest_units(view, job);
    if (result) return as_max_flow(std::move(*result), 0);
  } else if (is_direct) {
    MaxFlowForm form(view, problem.upper, job);
    DecimalResult result = drive(form, job);
    if (!form.rounds_short_capacity()) return result;
  }
  DecimalResult result = solve_network(problem, SupplyMode::kDeliverMost, guess, job);
  result.objective = result.delivered;
  result.errors.objective_error = result.errors.flow_error;
  return result;
}

}  // namespace pdn

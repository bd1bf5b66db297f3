#include "model/solve_quadratic.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "model/accuracy.hpp"
#include "model/even_ties.hpp"
#include "model/quadratic_bill.hpp"
#include "model/shortfall.hpp"
#include "model/solve_integers.hpp"
#include "model/supply_modes.hpp"
#include "numbers/sweep.hpp"
#include "support/own_iterations.hpp"
#include "support/quantile.hpp"

namespace pdn {
namespace {

constexpr int kSampledValues = 200;
// In orders of magnitude; with more, the supplies themselves would soon not fit.
constexpr int kMostSpread = 3;
// A scale that proves too fine loses this many decimals, and twice as many the next time.
constexpr int kFirstRetreat = 1;
// Where huge numbers erase small ones, and leave the typical ones fewer digits than this, and than
// are promised, the answer is not worth having.
constexpr int kFewestDigits = 6;
// Negative costs may pull a flow far smaller than the supplies. It gets this many finer scales.
constexpr int kMostLooksAtNothing = 3;
constexpr int kManyArcs = 1000;
// Enough to cross the range of the decimals from end to end, and back.
constexpr int kMostAttempts = 80;

// Calls visit(index) for values spread over a column.
template <class Visit>
void sample(int size, const Visit& visit) {
  for (int index = 0; index < size; index += (size / kSampledValues) | 1) visit(index);
}

std::optional<int> order_if_any(const Decimal& value) {
  if (value.digits == 0 || is_unlimited(value)) return std::nullopt;
  return order_of(value);
}

// The order of a typical flow: of the amounts that are forced, or else that costs pull.
int guess_flow_order(const DecimalProblem& problem, SupplyMode mode, Sweep& sweep) {
  double forced = 0;
  double orders = 0;
  const auto count = [&](const Column& column, const auto& is_forced) {
    for (const Group& group : column.groups(sweep)) {
      if (!is_forced(group.is_negative)) continue;
      forced += static_cast<double>(group.count);
      orders += static_cast<double>(group.count) * group.order;
    }
  };
  count(problem.supply, [&](bool is_negative) {
    return mode == SupplyMode::kDeliverMost || !is_limit(mode, is_negative ? -1 : 1);
  });
  count(problem.lower, [](bool is_negative) { return !is_negative; });
  count(problem.upper, [](bool is_negative) { return is_negative; });
  if (forced > 0) {
    const int order = static_cast<int>(std::lround(orders / forced));
    // A few large supplies spread out over many arcs.
    const int spread = static_cast<int>(std::log10(std::max(problem.supply.size() / forced, 1.)));
    return order - std::min(spread, kMostSpread);
  }
  std::vector<int> pulled;
  sample(problem.cost.size(), [&](Arc arc) {
    const std::optional<int> cost = order_if_any(problem.cost[arc]);
    const std::optional<int> q = order_if_any(problem.quadratic[arc]);
    std::optional<int> most = order_if_any(problem.upper[arc]);
    if (cost && q) most = std::min(*cost - *q, most.value_or(*cost - *q));
    if (most) pulled.push_back(*most);
  });
  return pulled.empty() ? 0 : median_of(std::span(pulled));
}

// The order of a typical marginal cost at such a flow.
int guess_cost_order(const DecimalProblem& problem, int flow_order) {
  std::vector<int> orders;
  const auto add = [&](Arc arc) {
    std::optional<int> order = order_if_any(problem.cost[arc]);
    if (const std::optional<int> q = order_if_any(problem.quadratic[arc])) {
      order = std::max(*q + flow_order, order.value_or(*q + flow_order));
    }
    if (order) orders.push_back(*order);
  };
  sample(problem.cost.size(), add);
  for (Arc arc = 0; orders.empty(); ++arc) add(arc);
  // A flow prefers the cheap arcs, and many of the others may stand for "do not use".
  return value_of_rank(std::span(orders), orders.size() / 4);
}

// The quadratic costs in units of the scale, as ArcCost takes them.
class QuadraticUnits {
 public:
  QuadraticUnits(const Column& column, int decimals, Sweep& sweep) : q_(column.size()) {
    if (!column.is_approximate() && column.decimals() <= decimals) {
      write_units(column, {decimals, Rounding::kNearest, kMaxCost}, q_, sweep);
      return;
    }
    places_.resize(column.size());
    const double power = to_double({1, decimals});
    const bool multiplies = std::isnormal(power) && !column.doubles().empty();
    sweep.run(column.size(), [&](Range arcs) {
      for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
        if (multiplies) {
          set(arc, column.doubles()[arc] * power, column.doubles()[arc] > 0);
        } else {
          const Decimal q = column[arc];
          set(arc, to_double({q.digits, q.exponent + decimals}), q.digits > 0);
        }
      }
    });
  }

  [[nodiscard]] bool are_whole() const { return places_.empty(); }
  [[nodiscard]] QuadraticTerms terms(Cost tolerance, double precision) const {
    return {q_, places_, tolerance, precision};
  }

 private:
  // However small a cost is, its arc stays quadratic, and so cannot be a part of an unbounded
  // cycle.
  void set(Arc arc, double q, bool is_positive) {
    constexpr int kBitsOfDouble = 53;
    q = std::min(q, static_cast<double>(kMaxCost));
    const int places = q > 0 ? std::clamp(kBitsOfDouble - 1 - std::ilogb(q), 0, kMostBinaryPlaces)
                             : kMostBinaryPlaces;
    places_[arc] = static_cast<std::uint8_t>(places);
    q_[arc] =
        std::max(static_cast<Cost>(q * static_cast<double>(Cost{1} << places)), Cost{is_positive});
  }

  Array<Cost> q_;
  Array<std::uint8_t> places_;
};

// The decimals of the flows or of the costs, as the search stands.
struct Decimals {
  int now = 0;
  int most = 4 * kMaxOrder;  // more are known not to fit
  int retreat = kFirstRetreat;

  void coarsen() {
    most = now - 1;
    now -= std::exchange(retreat, 2 * retreat);
  }
  // Gives a typical value the digits wanted, as far as the largest leaves room. Both are in units.
  // False if that adds none.
  bool refine(double typical, int wanted, double largest) {
    const auto digits_of = [](double units) {
      return static_cast<int>(std::ceil(std::log10(units + 1)));
    };
    const int more =
        std::min({wanted - digits_of(typical), kWordDigits - 1 - digits_of(largest), most - now});
    if (more <= 0) return false;
    now += more;
    retreat = kFirstRetreat;
    return true;
  }
};

class QuadraticSolve {
 public:
  QuadraticSolve(const DecimalProblem& problem, SupplyMode mode, const Job& job)
      : problem_(problem),
        mode_(mode),
        job_(job),
        digits_(std::max(static_cast<int>(job.settings.digits), kFewestDigits)),
        precision_(precision_of(job.settings)) {
    Sweep sweep(problem.is_from_doubles ? 0 : problem.tail.size(), job.settings, job.monitor);
    const int flow_order = guess_flow_order(problem, mode, sweep);
    // Each supply and bound that is rounded adds to the error, so many of them get a digit more.
    const int extra =
        problem.cost.size() > kManyArcs && digits_ <= kShortDigits - kGuardDigits ? 1 : 0;
    flows_.now = job.has_real_flows ? digits_ + extra - flow_order : 0;
    costs_.now = cost_digits() - guess_cost_order(problem, flow_order);
    // Whole flows at short costs are solved exactly, and fastest on the coarsest scale.
    if (!job.has_real_flows && !problem.cost.is_approximate() &&
        !problem.quadratic.is_approximate()) {
      const int exact = std::max(problem.cost.decimals(), problem.quadratic.decimals());
      if (exact <= costs_.now + kGuardDigits) costs_.now = exact;
    }
  }

  DecimalResult run() {
    for (int attempts = 0; attempts < kMostAttempts; ++attempts) {
      try {
        const OwnIterations own(job_.statistics);
        if (std::optional<DecimalResult> result = attempt()) return std::move(*result);
      } catch (const Failure& failure) {
        if (failure.status() != Status::kOutOfRange) throw;
        // Only the message says which of the two has overflowed.
        const bool is_of_costs =
            std::string_view(failure.what()).find("cost") != std::string_view::npos;
        if (!is_of_costs && !job_.has_real_flows) throw;
        (is_of_costs ? costs_ : flows_).coarsen();
      }
      if (is_hopeless_) break;
    }
    throw Failure(
        Status::kOutOfRange,
        "with quadratic costs, the flows and the marginal costs that are paid must each lie "
        "within about 12 orders of magnitude; use infinity rather than huge costs, bounds and "
        "limits");
  }

 private:
  // A unit of cost is finer than one of flow, so that a small network's flows come out to the unit.
  [[nodiscard]] int cost_digits() const { return std::min(digits_ + 2, kShortDigits); }

  // Empty if it has chosen another scale to try.
  std::optional<DecimalResult> attempt() {
    Scaling scaling;
    scaling.flow_decimals = flows_.now;
    scaling.cost_decimals = costs_.now;
    scaling.huge_flow_order = kWordDigits - flows_.now;
    job_.monitor.log(1, "scale: flows in units of 1e%d, costs in units of 1e%d", -flows_.now,
                     -costs_.now);
    const QuadraticUnits units = [&] {
      Sweep sweep(problem_.tail.size(), job_.settings, job_.monitor);
      return QuadraticUnits(problem_.quadratic, costs_.now - flows_.now, sweep);
    }();
    const Cost tolerance = job_.has_real_flows ? 1 + static_cast<Cost>(precision_ * typical_cost_)
                                               : Cost{!units.are_whole()};
    for (bool lenient = false;; lenient = true) {
      ScaledProblem scaled(problem_, scaling, mode_, lenient, job_);
      scaled.balance(job_.settings.balance_tolerance);
      scaled.add_quadratic_terms(units.terms(tolerance, precision_));
      Result result = solve_integers(scaled.view(), mode_, {}, job_);
      if (!lenient && scaled.may_have_caused(result)) continue;
      const Int128 undelivered = forgive_shortfall(scaled, {}, job_, result);
      if (result.status == Status::kOptimal) return judge(scaled, std::move(result), undelivered);
      if (!proves_no_optimum(scaled, result)) {
        if (result.status == Status::kUnbounded)
          costs_.coarsen();
        else
          coarsen_flows();
        return std::nullopt;
      }
      DecimalResult decimals = to_decimals(std::move(result), scaling);
      if (decimals.status == Status::kUnbounded)
        decimals.cycle_cost = cost_of_cycle(problem_, decimals.certificate).rounded();
      return decimals;
    }
  }

  void coarsen_flows() {
    is_hopeless_ = !job_.has_real_flows;
    flows_.coarsen();
  }

  std::optional<DecimalResult> judge(const ScaledProblem& scaled, Result result,
                                     Int128 undelivered) {
    if (flow_nears_huge_values(scaled, result)) {
      coarsen_flows();
      return std::nullopt;
    }
    const QuadraticBill bill = bill_of(scaled, result.solution, undelivered, job_);
    if (bill.pays_huge_cost) {
      costs_.coarsen();
      return std::nullopt;
    }
    if (!bill.is_exact && needs_finer_scale(bill)) return std::nullopt;
    const Scaling& scaling = scaled.scaling();
    DecimalResult decimals = to_decimals(std::move(result), scaling);
    if (bill.is_exact) return decimals;
    const int both = scaling.flow_decimals + scaling.cost_decimals;
    decimals.objective = {bill.objective.digits, bill.objective.exponent - both};
    decimals.errors = {error_bound(from_units(bill.errors.cost_error, scaling.cost_decimals)),
                       error_bound(from_units(bill.errors.flow_error, scaling.flow_decimals)),
                       error_bound(from_units(bill.errors.objective_error, both))};
    return decimals;
  }

  // Costs come first: while they lack digits, a flow can be mere noise, which no scale resolves.
  bool needs_finer_scale(const QuadraticBill& bill) {
    // So few units may be all that is left of a flow of zero, on any scale.
    const bool may_be_nothing = bill.typical_flow < kFewUnits && !bill.has_erased_flows &&
                                !bill.has_erased_costs && job_.has_real_flows;
    if (may_be_nothing &&
        (bill.typical_flow == 0 || !bill.earns || ++looks_at_nothing_ > kMostLooksAtNothing))
      return false;
    const double promised = std::pow(10., digits_ - kGuardDigits);
    if (bill.typical_cost > 0 && bill.typical_cost < promised * bill.largest_miss) {
      const int before = costs_.now;
      const bool is_refined = costs_.refine(bill.typical_cost, cost_digits(), bill.largest_cost);
      // Flows that were too large for their scale may have been such noise.
      if (is_refined) flows_.most = Decimals{}.most;
      const double typical = bill.typical_cost * std::pow(10., costs_.now - before);
      const bool was_too_tolerant = bill.largest_miss > 1 && 2 * typical < typical_cost_;
      typical_cost_ = std::min(typical_cost_, typical);
      if (is_refined || was_too_tolerant) return true;
    }
    if (job_.has_real_flows && bill.typical_flow > 0 && bill.typical_flow < promised &&
        flows_.refine(bill.typical_flow, digits_, bill.largest_flow)) {
      return true;
    }
    const double fewest = std::min(promised, std::pow(10., kFewestDigits));
    is_hopeless_ = (bill.has_erased_flows && bill.typical_flow < fewest) ||
                   (bill.has_erased_costs && bill.typical_cost < fewest);
    return is_hopeless_;
  }

  const DecimalProblem& problem_;
  SupplyMode mode_;
  const Job& job_;
  int digits_;
  double precision_;
  Decimals flows_;
  Decimals costs_;
  double typical_cost_ = std::pow(10., cost_digits());  // in units; at most this
  int looks_at_nothing_ = 0;
  bool is_hopeless_ = false;
};

}  // namespace

DecimalResult solve_quadratic(const DecimalProblem& problem, SupplyMode mode, const Job& job) {
  return QuadraticSolve(problem, mode, job).run();
}

}  // namespace pdn

#include "model/transport_rounds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "methods/assignment/monotone_plan.hpp"
#include "model/pair_list.hpp"
#include "model/shifted_costs.hpp"
#include "model/solve_network.hpp"
#include "model/tight_pairs.hpp"
#include "model/wide_masses.hpp"
#include "scaling/certificates.hpp"
#include "scaling/common_factor.hpp"
#include "scaling/report.hpp"
#include "scaling/rounded_network.hpp"
#include "solver/transport_choice.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

// The costs of a matrix keep all but a few units in the last place of a double.
constexpr int kMatrixDigits = 16;
// A scale has room for costs this many times the largest that is known.
constexpr double kRoomAbove = 4;
// Numbers this far apart are in different tiers.
constexpr double kTierRatio = 1000;
// The reduced costs of points are written down as a matrix if it has no more entries than this.
constexpr double kMostEntriesOfPoints = 1 << 24;

int finest_decimals(double largest) {
  return static_cast<int>(std::floor(std::log10(kMostUnits / kRoomAbove) - std::log10(largest)));
}

struct CostScale {
  int decimals = 0;
  bool looks_exact = true;
};

// The scale follows the lowest tier of a sample that is not a rarity: a higher one usually means
// "do not use". Short decimals get no more digits than they have.
CostScale sample_scale(const Transport& problem) {
  constexpr int kCosts = 48;
  constexpr int kPrices = 8;
  const Costs& costs = problem.costs;
  Array<double> sizes;
  sizes.reserve(kCosts + kPrices);
  const auto take = [&](double cost) {
    if (cost != 0 && std::isfinite(cost)) sizes.push_back(std::abs(cost));
  };
  Random random(0);
  const auto any_of = [&](Node count) { return static_cast<Node>(random.fraction() * count); };
  // Most may be zero or forbidden.
  const auto draws =
      std::min<std::int64_t>(std::int64_t{costs.rows()} * costs.columns(), kCosts * kCosts);
  for (int i = 0; i < draws && count_of(sizes) < kCosts; ++i) take(costs.any_cost(random));
  for (int i = 0; i < kPrices && !problem.price.empty(); ++i)
    take(problem.price[any_of(costs.nodes())]);
  if (sizes.empty()) return {};
  std::sort(sizes.begin(), sizes.end());
  std::size_t top = sizes.size() / 16;
  while (top + 1 < sizes.size() && sizes[top + 1] <= kTierRatio * sizes[top]) ++top;
  sizes.resize(top + 1);
  const int finest = finest_decimals(sizes.back());
  for (int decimals = 0; decimals <= std::min(finest, FixedPoint::kMostExactDecimals); ++decimals) {
    const FixedPoint scale(decimals);
    const auto is_exact = [&](double size) { return scale.is_exact(size, scale.units_of(size)); };
    if (std::all_of(sizes.begin(), sizes.end(), is_exact)) return {decimals, true};
  }
  return {finest, false};
}

// Empty unless sorting solves the problem. Whole coordinates have exact duals.
std::optional<CostScale> scale_of_line(const Transport& problem, const Settings& settings) {
  // Squares of smaller distances would lose their digits.
  constexpr double kLeastLargest = 1e-100;
  const Clouds* line = problem.line;
  if (line == nullptr || line->rows == 0 || line->columns == 0 ||
      problem.mode != SupplyMode::kExact || settings.algorithm != Algorithm::kAuto)
    return std::nullopt;
  const double largest = largest_cost_on_line(*line);
  problem.known_largest_cost = largest;
  const auto are_whole = [](const double* first, Node count) {
    return std::all_of(first, first + count, [](double at) { return at == std::floor(at); });
  };
  if (kRoomAbove * largest <= kMostUnits && are_whole(line->x, line->rows) &&
      are_whole(line->y, line->columns))
    return CostScale{};
  if (largest < kLeastLargest || finest_decimals(largest) < -FixedPoint::kMostDecimals)
    return std::nullopt;
  return CostScale{finest_decimals(largest), false};
}

class TransportForm final : public Form {
 public:
  TransportForm(const Transport& problem, const std::function<void()>& check_entries,
                const Job& job, const Context& context)
      : problem_(problem),
        check_entries_(check_entries),
        job_(job),
        context_(context),
        digits_(problem.is_matrix ? kMatrixDigits : static_cast<int>(job.settings.digits)),
        price_(problem.prices_and_limits()) {
    const std::optional<CostScale> on_line = scale_of_line(problem, job.settings);
    is_sorted_ = on_line.has_value();
    round_masses();
    const CostScale first = on_line ? *on_line : sample_scale(problem);
    next_ = {flow_decimals_, first.decimals};
    looks_exact_ = first.looks_exact;
  }

  std::optional<Scale> assess() override {
    if (refinement_) return refinement_->assess();
    return is_accepted_ || has_given_up_ || (amounts_ && amounts_->is_unbalanced())
               ? std::nullopt
               : std::optional(next_);
  }

  void solve_round(Scale scale) override {
    if (refinement_) return refinement_->solve_round(scale);
    const int place = -scale.cost_decimals;
    if (is_sorted_) return solve_by_sorting(place);
    if (is_sparse() && std::abs(place) > FixedPoint::kMostDecimals) {
      has_given_up_ = true;
      return;
    }
    if (potentials_.layers().empty() && std::abs(place) <= FixedPoint::kMostDecimals) {
      return solve_all_pairs(problem_.costs, price_, FixedPoint(-place), place);
    }
    const ShiftedCosts shifted(problem_.costs, potentials_, place, has_long_cost_, context_);
    Array<double> price(price_.size());
    for (Node node = 0; node < count_of(price); ++node)
      price[node] = shifted.price(node, price_[node]);
    const Node rows = shifted.rows();
    if (!problem_.is_matrix && 1.0 * rows * shifted.columns() > kMostEntriesOfPoints) {
      return solve_all_pairs(shifted, price, FixedPoint(0), place);
    }
    const Array<double> entries = shifted.matrix();
    const Matrix matrix{rows, shifted.columns(), EntryType::kFloat64, entries.data()};
    solve_all_pairs(*costs_of(matrix, context_), price, FixedPoint(0), place);
  }

  // It has no status if a sparse matrix was not settled by one round.
  DecimalResult report() override {
    if (has_given_up_) return {};
    if (amounts_ && amounts_->is_unbalanced()) {
      check_entries_();
      return unbalanced_result(*amounts_);
    }
    PairsResult found = refinement_ ? list_->result_of(refinement_->report())
                                    : (wide_ ? std::move(wide_result_) : result_of_plan());
    if (!refinement_) {
      found.solution.potential = potentials_.values(problem_.costs.nodes(), problem_.costs.nodes());
      found.scale.cost_decimals = found.solution.potential.decimals;
    }
    pairs_ = std::move(found.pairs);
    DecimalResult result = std::move(static_cast<DecimalResult&>(found));
    if (result.status != Status::kOptimal) return result;
    // The pairs that were never listed count too.
    RoundingErrors& errors = result.errors;
    errors.cost_error = std::max(errors.cost_error, cost_error_);
    if (errors.cost_error == 0 && errors.flow_error == 0) return result;
    BigDecimal error = bound_of(errors.objective_error);
    error += BigDecimal(decimal_of(errors.cost_error)) * bound_of(2 * problem_.most_flow());
    if (errors.flow_error > 0)
      error += BigDecimal(decimal_of(errors.flow_error)) * problem_.dearest_path();
    errors.objective_error = error_bound(error);
    return result;
  }
  Array<Pair> release_pairs() { return std::move(pairs_); }

 private:
  [[nodiscard]] bool fits_as_it_is(std::span<const Flow> mass) const {
    const auto columns = mass.begin() + problem_.costs.rows();
    const Int128 supply = std::accumulate(mass.begin(), columns, Int128{0});
    const Int128 demand = std::accumulate(columns, mass.end(), Int128{0});
    return supply <= kMostMass && demand <= kMostMass &&
           is_balanced(problem_.mode, supply - demand);
  }

  void make_list() {
    if (list_) return;
    list_.emplace(problem_, job_, context_);
    amounts_.emplace(list_->network(), job_);
  }

  // The simplex takes no longer for more digits, so the masses get all that fit.
  void round_masses() {
    const auto is_whole = [](double mass) {
      return mass < kMostUnits && mass == static_cast<double>(static_cast<Flow>(mass));
    };
    if (std::all_of(problem_.mass.begin(), problem_.mass.end(), is_whole)) {
      mass_.assign(problem_.mass.begin(), problem_.mass.end());
      if (fits_as_it_is(mass_)) return;
    }
    make_list();
    if (amounts_->is_unbalanced()) return;
    const RealNetwork network = list_->network();
    if (is_sorted_ && !job_.settings.routes) wide_ = WideMasses::of(network.supply, *amounts_);
    if (wide_) return;
    const double total =
        std::accumulate(problem_.mass.begin(), problem_.mass.end(), 0.0,
                        [](double sum, double mass) { return sum + mass * 0x1p-40; });
    FirstScale scale;
    const Decimal bound =
        (BigDecimal(decimal_of(total + DBL_MIN)) * Decimal{Int128{1} << 40}).truncated();
    scale.flow_decimals = flow_decimals_ =
        std::min(network.supply.decimals(), kWordDigits - order_of(bound));
    const RoundedNetwork rounded(network, scale, job_);
    mass_.assign(rounded.view().supply.begin(), rounded.view().supply.end());
    for (Flow& mass : mass_) mass = std::abs(mass);
    has_exact_masses_ = rounded.changed_units() == 0 && !network.supply.is_approximate();
  }

  [[nodiscard]] bool is_sparse() const { return problem_.costs.sparse_entries().has_value(); }

  void solve_by_sorting(int place) {
    job_.statistics.method = Method::kSorting;
    last_place_ = place;
    if (wide_) {
      PlanOf<Int128> plan =
          monotone_plan(*problem_.line, wide_->units(), FixedPoint(-place), context_);
      wide_result_ = wide_->result_of(plan.shipments, problem_.costs);
      plan_.dual = std::move(plan.dual);
    } else {
      plan_ = monotone_plan(*problem_.line, mass_, FixedPoint(-place), context_);
    }
    add_potentials(place);
    has_long_cost_ = !looks_exact_;
    accept(looks_exact_ ? 0 : kMostLineError, place);
  }

  void solve_all_pairs(const Costs& costs, std::span<const double> price, const FixedPoint& scale,
                       int place) {
    const bool is_first = !last_place_;
    // A round that is coarser than the last has many ties, and is seldom the final one.
    const bool is_coarse = !is_first && place > *last_place_;
    last_place_ = place;
    TightPairs tight(problem_, place, digits_, is_first && looks_exact_ ? 0 : costs.nodes() + 1,
                     context_.team.parts());
    const double tolerance =
        is_first && !looks_exact_ && !problem_.is_matrix ? share_of_digits(digits_) : 0;
    ScaledOptimum optimum = solve_on_scale(costs, {mass_, price}, scale, tolerance,
                                           is_coarse ? nullptr : &tight, context_);
    has_given_up_ = is_sparse() && !optimum.proof.holds();
    if (has_given_up_) return;
    if (!optimum.proof.holds()) return take_failure(std::move(optimum), place + scale.decimals());
    if (&costs == &problem_.costs) problem_.known_largest_cost = optimum.proof.largest_cost;
    plan_ = std::move(optimum.plan);
    if (is_coarse) list_near_pairs(costs, scale, plan_.dual, tight);
    add_potentials(place);
    if (optimum.proof.slack > 0) return accept(1 + optimum.proof.slack, place);

    Array<double> reduced_price(price.size());
    for (Node node = 0; node < count_of(price); ++node) {
      reduced_price[node] = price[node] * scale.factor() - static_cast<double>(plan_.dual[node]);
    }
    TightPairs::Verdict verdict = tight.judge(plan_, reduced_price);
    const bool has_rounded_shifts = has_long_cost_;
    has_long_cost_ = has_long_cost_ || verdict.has_long_cost;
    if (verdict.is_accepted)
      return accept(has_rounded_shifts ? kMostShiftError : Cost{!verdict.is_exact}, place);
    next_.cost_decimals = -verdict.next_place;
    has_given_up_ = is_sparse();
    if (verdict.pairs && !has_given_up_) refine_on_list(std::move(*verdict.pairs), false);
  }

  // `offset` is the place of the units in which the round's costs were given.
  void take_failure(ScaledOptimum optimum, int offset) {
    const double off_scale = optimum.proof.off_scale;
    if (std::isfinite(off_scale)) {
      const int place = std::max(offset - finest_decimals(off_scale), last_place_.value() + 1);
      next_.cost_decimals = -place;
      if (potentials_.layers().empty() || place < potentials_.layers().back().place) return;
    }
    check_entries_();
    if (potentials_.layers().empty()) {
      plan_ = std::move(optimum.plan);
      has_exact_masses_ = false;
    }
    refine_on_list({}, false);
  }

  // Where only differences count, the potentials are kept near zero.
  void add_potentials(int place) {
    const Costs& costs = problem_.costs;
    const Cost zero =
        price_.empty() && !plan_.shipments.empty() ? -plan_.dual[plan_.shipments[0].column] : 0;
    Array<Cost> potential(costs.nodes() + 2, 0);
    for (Node node = 0; node < costs.nodes(); ++node) {
      potential[node] = (node < costs.rows() ? plan_.dual[node] : -plan_.dual[node]) - zero;
    }
    potentials_.add(std::move(potential), place);
  }

  void accept(Cost error_units, int place) {
    cost_error_ = error_bound(Decimal{error_units, place});
    is_accepted_ = true;
    if (!has_exact_masses_) refine_on_list({}, true);
  }

  // Goes on from the plan, with its pairs and these as the first arcs.
  void refine_on_list(Array<Pair> pairs, bool are_costs_accepted) {
    make_list();
    Array<Pair> used;
    Array<Flow> flow;
    for (const auto& [row, column, amount] : plan_.shipments) {
      used.push_back({row, column});
      flow.push_back(amount);
    }
    list_->list_new(used);
    if (!pairs.empty()) list_->list(std::move(pairs));
    const RealNetwork network = list_->network();
    flow.resize(network.tail.size(), 0);
    const bool has_long_cost =
        has_long_cost_ || network.cost.is_approximate() || network.price.is_approximate();
    const CostRules rules{digits_, !has_long_cost};
    list_->set_rules(rules);
    const int place =
        potentials_.layers().empty() ? last_place_.value() : potentials_.layers().back().place;
    refinement_.emplace(network, *amounts_, Scale{flow_decimals_, -place}, rules, job_, &*list_);
    Array<Flow> supply = mass_;
    for (Node node = problem_.costs.rows(); node < count_of(supply); ++node)
      supply[node] = -supply[node];
    refinement_->take_flow({network.tail, network.head, supply, {}, {}, {}}, std::move(flow),
                           has_exact_masses_);
    refinement_->take_potentials(std::move(potentials_), are_costs_accepted);
  }

  [[nodiscard]] PairsResult result_of_plan() const {
    PairsResult result;
    result.status = Status::kOptimal;
    Values& flow = result.solution.flow;
    result.scale.flow_decimals = flow.decimals = flow_decimals_;
    flow.units.reserve(plan_.shipments.size());
    result.pairs.reserve(plan_.shipments.size());
    Array<Flow> left(problem_.price.empty() ? 0 : mass_.size());
    std::copy_n(mass_.begin(), left.size(), left.begin());
    ProductSum cost;
    double paid = 0;
    Int128 delivered = 0;
    for (const auto& [row, column, amount] : plan_.shipments) {
      result.pairs.push_back({row, column});
      flow.units.push_back(amount);
      const Decimal own = decimal_cost(problem_.costs, row, column);
      cost.add(own, {amount, -flow_decimals_});
      if (order_of({own.digits}) > kShortDigits && own.exponent < 0)
        paid += std::abs(estimate_of(own)) * static_cast<double>(amount);
      delivered += amount;
      if (left.empty()) continue;
      left[row] -= amount;
      left[column] -= amount;
    }
    for (Node node = 0; node < count_of(left); ++node) {
      if (left[node] > 0) cost.add(decimal_of(problem_.price[node]), {left[node], -flow_decimals_});
    }
    const BigDecimal total = cost.total();
    result.objective = total.rounded();
    result.delivered = {delivered, -flow_decimals_};
    // A long double is as much the number that it holds as its shortest decimal.
    result.errors.objective_error =
        error_bound((total - result.objective).magnitude() +
                    BigDecimal(bound_of(DBL_EPSILON * paid)) * Decimal{1, -flow_decimals_});
    return result;
  }

  // In units: that of a reduced cost that ShiftedCosts may round.
  static constexpr Cost kMostShiftError = 256;

  const Transport& problem_;
  const std::function<void()>& check_entries_;
  const Job& job_;
  const Context& context_;
  int digits_;
  Array<double> price_;
  Array<Flow> mass_;
  int flow_decimals_ = 0;
  bool has_exact_masses_ = true;

  Scale next_;
  std::optional<int> last_place_;
  bool looks_exact_ = true;
  bool has_long_cost_ = false;
  bool is_sorted_ = false;
  bool is_accepted_ = false;
  bool has_given_up_ = false;
  double cost_error_ = 0;
  Plan plan_;
  Potentials potentials_;

  std::optional<PairList> list_;
  std::optional<Amounts> amounts_;
  std::optional<WideMasses> wide_;
  PairsResult wide_result_;
  std::optional<Refinement> refinement_;
  Array<Pair> pairs_;
};

PairsResult solve_as_given(const Transport& problem, const std::function<void()>& check_entries,
                           const Job& job, const Context& context) {
  const bool is_assignment = std::ranges::all_of(problem.mass, [](double m) { return m == 1; });
  if (!problem.delivers_most() && prices_in_place(job.settings, problem.costs, is_assignment)) {
    TransportForm form(problem, check_entries, job, context);
    DecimalResult result = drive(form, job);
    if (result.status != Status::kNoResult) return {{std::move(result)}, form.release_pairs()};
  }
  check_entries();
  PairList list(problem, job, context);
  list.list_all();
  const int digits = problem.is_matrix ? kMatrixDigits : static_cast<int>(job.settings.digits);
  return list.result_of(solve_network(list.network(), digits, job));
}

}  // namespace

PairsResult solve_pairs(const Transport& problem, const std::function<void()>& check_entries,
                        const Job& job, const Context& context) {
  const auto is_whole = [](double mass) { return mass == 1 || mass == std::floor(mass); };
  if (!std::all_of(problem.mass.begin(), problem.mass.end(), is_whole)) {
    const PairList nodes(problem, job, context);
    const RealNetwork network = nodes.network();
    const auto factor =
        network.supply.is_approximate() ? CommonFactor::of(network, job) : std::nullopt;
    if (factor) {
      Transport counted = problem;
      for (Node node = 0; node < count_of(counted.mass); ++node) {
        counted.mass[node] = std::abs(factor->divided().supply.estimate(node));
      }
      PairsResult result = solve_as_given(counted, check_entries, job, context);
      if (result.status == Status::kOptimal) {
        Sweep alone(0, job.settings, job.monitor);
        factor->multiply(result, counted.dearest_path(), alone);
        return result;
      }
    }
  }
  return solve_as_given(problem, check_entries, job, context);
}

}  // namespace pdn

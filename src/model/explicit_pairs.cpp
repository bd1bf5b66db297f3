#include "model/explicit_pairs.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "model/scaled_problem.hpp"
#include "model/solve_decimals.hpp"
#include "model/solve_integers.hpp"
#include "model/supply_modes.hpp"
#include "numbers/big_decimal.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

// With no more pairs than this for each node, all are listed at once.
constexpr std::size_t kFewPairsPerNode = 24;
// Of a number, more than is lost in turning it into a double and adding it to others.
constexpr double kRoundingShare = 0x1p-48;
// Doubles hold every integer below this.
constexpr double kWholeInDouble = 0x1p53;

// Makes it a column whose values can be set.
Column& store(Column& column) {
  if (column.doubles().empty()) return column;
  Column stored;
  stored.reserve(column.size());
  for (int i = 0; i < column.size(); ++i) stored.push_back(column[i]);
  if (column.is_approximate()) stored.mark_approximate();
  return column = std::move(stored);
}

// The duals of an optimum, which tell the pairs that could improve it.
class ExactDuals {
 public:
  ExactDuals(const Transport& problem, const DecimalResult& optimum)
      : costs_(problem.costs),
        allowance_(optimum.errors.cost_error / 2),
        decimals_(std::max(optimum.solution.potential.decimals, 0)),
        exact_(costs_.nodes()),
        rough_(costs_.nodes()) {
    for (Node node = 0; node < costs_.nodes(); ++node) {
      Decimal dual = optimum.solution.potential[problem.outer(node)];
      if (!problem.is_supply(node)) dual.digits = -dual.digits;
      exact_[node] = dual;
      rough_[node] = to_double(dual);
    }
  }

  [[nodiscard]] const Array<double>& rough() const { return rough_; }
  // No less than the true ones, by more than the rounding of a sum.
  [[nodiscard]] Array<double> raised() const {
    Array<double> duals = rough_;
    for (double& dual : duals) {
      dual = std::abs(dual) < kNearOverflow ? dual + std::abs(dual) * kRoundingShare + kTiny
                                            : std::max(dual * HUGE_VAL, -kNearOverflow / 2);
    }
    return duals;
  }

  // The reduced cost, roughly, if it is below what the rounding of the costs explains.
  [[nodiscard]] std::optional<double> gain(Node row, Node column) const {
    const double cost = costs_.cost(row, column);
    if (cost == HUGE_VAL) return std::nullopt;
    const double reduced = cost - rough_[row] - rough_[column] + allowance_;
    const double size = std::abs(cost) + std::abs(rough_[row]) + std::abs(rough_[column]);
    if (std::abs(reduced) > size * kRoundingShare + kTiny) {
      return reduced < 0 ? std::optional(reduced) : std::nullopt;
    }
    const std::optional<Int128> whole = costs_.whole_cost(row, column);
    const Decimal value = whole ? Decimal{*whole} : decimal_of(cost);
    const Decimal rest = excess(value, exact_[row], exact_[column]);
    const double exact = to_double(rest) + allowance_;
    const double doubt = lost_digits(exact_[row]) + lost_digits(exact_[column]);
    const bool gains = doubt > 0 || allowance_ > 0 ? exact < doubt : rest.digits < 0;
    return gains ? std::optional(exact) : std::nullopt;
  }

 private:
  static constexpr double kNearOverflow = 1e307;
  static constexpr double kTiny = 1e-307;

  static Decimal excess(const Decimal& cost, const Decimal& first, const Decimal& second) {
    const int decimals = -std::min({cost.exponent, first.exponent, second.exponent});
    Int128 sum = 0;
    bool fits = true;
    for (const Decimal& term : {Decimal{-cost.digits, cost.exponent}, first, second}) {
      const std::optional<Int128> units = to_units(term, decimals);
      fits = fits && units && !__builtin_sub_overflow(sum, *units, &sum);
    }
    return fits ? Decimal{sum, -decimals} : (BigDecimal(cost) - first - second).rounded();
  }

  // Refinement hands out only the leading digits of a potential.
  [[nodiscard]] double lost_digits(const Decimal& dual) const {
    const int lost = dual.digits == 0 ? 0 : order_of(dual) + decimals_ - BigDecimal::kRoundedDigits;
    return lost > 0 ? to_double({1, lost - decimals_}) : 0;
  }

  const Costs& costs_;
  double allowance_;
  int decimals_;  // that any dual has, at most
  Array<Decimal> exact_;
  Array<double> rough_;
};

class ExplicitPairs {
 public:
  ExplicitPairs(const Transport& problem, const Job& job, Team& team)
      : problem_(problem), costs_(problem.costs), job_(job), team_(team) {
    list_nodes();
  }

  PairsResult solve(const Hints& hints) {
    const bool has_all = add_all_if_few();
    if (!has_all) {
      add(hints.pairs);
      add_candidates(hints.dual.empty() ? Array<double>(costs_.nodes(), 0.0) : hints.dual,
                     HUGE_VAL);
    }
    std::optional<DecimalSolution> guess;
    for (;;) {
      job_.monitor.log(2, "a network of %zu pairs", pairs_.size());
      const DecimalProblem network = this->network();
      DecimalResult result = with_own_iterations(
          [&] { return solve_decimals(network, problem_.mode, guess ? &*guess : nullptr, job_); });
      job_.statistics.warm_started = false;
      if (result.status == Status::kOptimal) cap_at_limits(result.solution.potential);
      if (has_all || !add_what_is_missing(network, result)) return finish(std::move(result));
      if (result.status != Status::kOptimal) continue;
      guess = std::move(result.solution);
      if (guess->flow.wide.empty()) {
        guess->flow.units.resize(tail_.size(), 0);
      } else {
        guess->flow.wide.resize(tail_.size(), Decimal{});
      }
    }
  }

 private:
  // Each network may take max_iterations.
  template <class Solve>
  std::invoke_result_t<Solve> with_own_iterations(const Solve& solve) {
    const std::int64_t earlier = std::exchange(job_.statistics.iterations, 0);
    auto result = solve();
    job_.statistics.iterations += earlier;
    return result;
  }

  // What stays unmatched goes to or from a last node, the hub.
  void list_nodes() {
    const Node hub = costs_.nodes();
    supply_.resize(hub);
    for (Node node = 0; node < hub; ++node) {
      supply_[problem_.outer(node)] = (problem_.is_supply(node) ? 1 : -1) * problem_.mass[node];
    }
    for (Node node = 0; node < count_of(problem_.price); ++node) {
      if (std::isinf(problem_.price[node])) continue;
      tail_.push_back(problem_.is_supply(node) ? problem_.outer(node) : hub);
      head_.push_back(problem_.is_supply(node) ? hub : problem_.outer(node));
      cost_.push_back(problem_.price[node]);
    }
    first_pair_ = count_of(tail_);
    if (first_pair_ == 0) return;
    hub_supply_ = supply_of_hub();
    supply_.push_back(to_double(hub_supply_));
  }

  // The difference of the two sides, unless the hub has no arc for it, or it is only the rounding
  // of the masses. Then the rules for supplies that do not balance apply.
  [[nodiscard]] Decimal supply_of_hub() const {
    ProductSum sum;
    double noise = 0;
    for (const double supply : supply_) {
      const Decimal value = decimal_of(supply);
      sum.add(value, {-1});
      if (value.exponent < 0 && significant_digits(value) > kShortDigits) {
        noise += std::abs(supply) * kRoundingShare;
      }
    }
    const Decimal rest = sum.total().rounded();
    const Array<Node>& ends = rest.digits > 0 ? tail_ : head_;
    const bool has_arc = std::find(ends.begin(), ends.end(), costs_.nodes()) != ends.end();
    return has_arc && std::abs(to_double(rest)) > noise ? rest : Decimal{};
  }

  // It views the lists, so it holds only until they grow.
  [[nodiscard]] DecimalProblem network() const {
    DecimalProblem network =
        to_decimals(RealProblem{tail_, head_, supply_, cost_, {}, {}}, job_.settings, job_.monitor);
    if (first_pair_ > 0) store(network.supply).set(costs_.nodes(), hub_supply_);
    for (int i = 0; i < count_of(pairs_); ++i) {
      if (std::abs(cost_[first_pair_ + i]) < kWholeInDouble) continue;
      const std::optional<Int128> whole = costs_.whole_cost(pairs_[i].row, pairs_[i].column);
      if (whole) store(network.cost).set(first_pair_ + i, {*whole});
    }
    // Integers are solved as they are.
    if (network.supply.holds_integers() && network.cost.holds_integers()) {
      network.is_from_doubles = false;
      store(network.supply);
      store(network.cost);
    }
    return network;
  }

  [[nodiscard]] bool is_listed(const Pair& pair) const {
    return std::binary_search(sorted_.begin(), sorted_.end(), pair);
  }

  // Returns whether any was new.
  bool add(Array<Pair> pairs) {
    std::sort(pairs.begin(), pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    std::erase_if(pairs, [&](const Pair& pair) { return is_listed(pair); });
    if (static_cast<std::int64_t>(tail_.size() + pairs.size()) > kMaxArcs) {
      throw Failure(Status::kOutOfRange, "more pairs are in doubt than the limit on arcs allows");
    }
    for (const auto& [row, column] : pairs) {
      const auto [tail, head] = std::minmax({problem_.outer(row), problem_.outer(column)});
      tail_.push_back(tail);
      head_.push_back(head);
      cost_.push_back(costs_.cost(row, column));
      job_.monitor.tick(kMostPartners);
    }
    pairs_.insert(pairs_.end(), pairs.begin(), pairs.end());
    const auto middle = sorted_.insert(sorted_.end(), pairs.begin(), pairs.end());
    std::inplace_merge(sorted_.begin(), middle, sorted_.end());
    return !pairs.empty();
  }

  bool add_all_if_few() {
    std::vector<Array<Pair>> found(team_.parts());
    const std::size_t most = kFewPairsPerNode * costs_.nodes();
    costs_.screen(Array<double>(costs_.nodes(), HUGE_VAL), [&](int part, Node row, auto columns) {
      for (const Node column : columns) {
        if (costs_.cost(row, column) != HUGE_VAL) found[part].push_back({row, column});
      }
      return found[part].size() <= most / found.size();
    });
    const auto has_stopped = [&](const auto& pairs) { return pairs.size() > most / found.size(); };
    if (std::any_of(found.begin(), found.end(), has_stopped)) return false;
    add(joined(found));
    return true;
  }

  static Array<Pair> joined(const std::vector<Array<Pair>>& lists) {
    Array<Pair> all;
    for (const Array<Pair>& pairs : lists) all.insert(all.end(), pairs.begin(), pairs.end());
    return all;
  }

  [[nodiscard]] Array<Pair> offered(std::span<const double> dual, double cutoff) const {
    CandidateLists lists(costs_.rows(), costs_.columns(), kMostPartners, kMostPartners);
    costs_.find_candidates(dual, cutoff, lists);
    Array<Pair> pairs;
    for (Node node = 0; node < costs_.nodes(); ++node) {
      for (const auto [reduced_cost, partner] : lists.of(node)) {
        if (partner != kNone) pairs.push_back({std::min(node, partner), std::max(node, partner)});
      }
    }
    return pairs;
  }
  bool add_candidates(std::span<const double> dual, double cutoff) {
    return add(offered(dual, cutoff));
  }

  bool add_across(std::span<const Node> cut) {
    Array<std::uint8_t> is_inside(supply_.size(), 0);
    for (const Node node : cut) is_inside[node] = 1;
    Array<double> dual(costs_.nodes());
    for (Node node = 0; node < costs_.nodes(); ++node) {
      const bool crosses = (is_inside[problem_.outer(node)] != 0) == problem_.is_supply(node);
      dual[node] = crosses ? 0 : -HUGE_VAL;
    }
    return add_candidates(dual, HUGE_VAL);
  }

  // A slight shortfall of rounded masses is forgiven, which must not be for want of a listed pair.
  bool add_across_forgiven_cut(const DecimalProblem& network) {
    ScaledProblem scaled(network, choose_scalings(network, problem_.mode, job_).back(),
                         problem_.mode, false, job_);
    scaled.balance(job_.settings.balance_tolerance);
    if (!scaled.supplies().huge.empty()) return false;
    const Array<Cost> no_costs(tail_.size(), 0);
    Problem view = scaled.view();
    view.cost = no_costs;
    const Result result =
        with_own_iterations([&] { return solve_integers(view, problem_.mode, {}, job_); });
    return result.status == Status::kInfeasible && add_across(result.cut.nodes);
  }

  bool add_what_is_missing(const DecimalProblem& network, const DecimalResult& result) {
    if (result.status == Status::kInfeasible) return add_across(result.certificate);
    if (result.status != Status::kOptimal) return false;
    if (result.errors.flow_error > 0 && !ships_all_) {
      if (add_across_forgiven_cut(network)) return true;
      ships_all_ = true;
    }
    const ExactDuals duals(problem_, result);
    Array<Pair> pairs = offered(duals.rough(), 0);
    std::erase_if(pairs, [&](const Pair& pair) { return !duals.gain(pair.row, pair.column); });
    // Doubles point out most of the gains, unless huge potentials blind them.
    const std::size_t listed = pairs_.size();
    add(std::move(pairs));
    if ((pairs_.size() - listed) * kMostPartners < static_cast<std::size_t>(costs_.nodes())) {
      add_screened(duals);
    }
    return pairs_.size() > listed;
  }

  // The best of each row, with ties broken at random.
  void add_screened(const ExactDuals& duals) {
    std::vector<Array<Pair>> found(team_.parts());
    const std::size_t most = std::max<std::size_t>(kMostPartners, pairs_.size() / costs_.nodes());
    costs_.screen(duals.raised(), [&](int part, Node row, std::span<const Node> columns) {
      std::vector<std::tuple<double, std::uint64_t, Node>> gains;
      Random random(row);
      for (const Node column : columns) {
        const std::optional<double> gain = duals.gain(row, column);
        if (gain && !is_listed({row, column})) gains.emplace_back(*gain, random.next(), column);
      }
      if (gains.size() > most) {
        std::nth_element(gains.begin(), gains.begin() + static_cast<int>(most), gains.end());
        gains.resize(most);
      }
      for (const auto& gain : gains) found[part].push_back({row, std::get<Node>(gain)});
      return true;
    });
    add(joined(found));
  }

  // Leaves out the hub, and the pairs without flow.
  PairsResult finish(DecimalResult found) {
    PairsResult result{{std::move(found)}, {}};
    std::erase(result.certificate, costs_.nodes());
    if (result.status != Status::kOptimal) return result;
    auto& [flow, potential] = result.solution;
    Values shipped{{}, flow.decimals, {}};
    ProductSum delivered;
    for (int i = 0; i < count_of(pairs_); ++i) {
      const Decimal amount = flow[first_pair_ + i];
      if (amount.digits == 0) continue;
      result.pairs.push_back(pairs_[i]);
      delivered.add(amount, {1});
      if (flow.wide.empty()) shipped.units.push_back(flow.units[first_pair_ + i]);
      if (!flow.wide.empty()) shipped.wide.push_back(amount);
    }
    flow = std::move(shipped);
    result.delivered = delivered.total().rounded();
    if (first_pair_ > 0) measure_from_last(potential);
    return result;
  }

  // A limit that is not used may have any dual that the pairs allow. As a price it has at most 0.
  void cap_at_limits(Values& potential) const {
    for (Node node = 0; node < costs_.nodes(); ++node) {
      const int sign = node < problem_.supplies() ? 1 : -1;
      if (!is_limit(problem_.mode, sign) || potential[node].digits * sign <= 0) continue;
      if (potential.wide.empty()) potential.units[node] = 0;
      if (!potential.wide.empty()) potential.wide[node] = {};
    }
  }

  static void measure_from_last(Values& potential) {
    for (std::int64_t& units : potential.units) units -= potential.units.back();
    for (Decimal& value : potential.wide)
      value = (BigDecimal(value) - potential.wide.back()).rounded();
    if (potential.wide.empty()) {
      potential.units.pop_back();
    } else {
      potential.wide.pop_back();
    }
  }

  const Transport& problem_;
  const Costs& costs_;
  Job job_;
  Team& team_;
  // The network, by the caller's numbers. The arcs of the pairs follow those of the hub.
  Array<double> supply_;
  Decimal hub_supply_;
  Array<Node> tail_;
  Array<Node> head_;
  Array<double> cost_;
  Arc first_pair_ = 0;
  Array<Pair> pairs_;
  Array<Pair> sorted_;
  bool ships_all_ = false;  // as far as any pairs could
};

}  // namespace

PairsResult solve_explicit_pairs(const Transport& problem, const Hints& hints, const Job& job,
                                 Team& team) {
  return ExplicitPairs(problem, job, team).solve(hints);
}

}  // namespace pdn

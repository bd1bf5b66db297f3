#include "model/pair_list.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <vector>

#include "model/shifted_costs.hpp"
#include "numbers/sweep.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

Array<Pair> joined(const std::vector<Array<Pair>>& lists) {
  Array<Pair> all;
  for (const Array<Pair>& pairs : lists) all.insert(all.end(), pairs.begin(), pairs.end());
  return all;
}

}  // namespace

PairList::PairList(const Transport& problem, const Job& job, const Context& context)
    : problem_(problem), job_(job), context_(context), supplies_(problem.mass) {
  for (Node node = problem.costs.rows(); node < problem.costs.nodes(); ++node)
    supplies_[node] = -supplies_[node];
  Sweep sweep(0, job.settings, job.monitor);
  supply_ = Column(supplies_, sweep);
  if (!problem.price.empty()) price_ = Column(problem.price, sweep);
}

RealNetwork PairList::network() const {
  return {tail_,         head_,  supply_, cost_, lower_,       upper_,
          no_quadratic_, price_, 0,       true,  problem_.mode};
}

void PairList::list_new(std::span<const Pair> pairs) {
  if (static_cast<std::int64_t>(tail_.size() + pairs.size()) > kMaxArcs) {
    throw Failure(Status::kOutOfRange, "more pairs are in doubt than the limit on arcs allows");
  }
  const Costs& costs = problem_.costs;
  for (const auto& [row, column] : pairs) {
    job_.monitor.tick(kMostPartners);
    tail_.push_back(row);
    head_.push_back(column);
    costs_.push_back(costs.cost(row, column));
    has_wide_cost_ =
        has_wide_cost_ || (std::abs(costs_.back()) >= 0x1p53 && costs.whole_cost(row, column));
  }
  Sweep sweep(0, job_.settings, job_.monitor);
  cost_ = has_wide_cost_ ? Column() : Column(costs_, sweep);
  for (Arc arc = 0; has_wide_cost_ && arc < count_of(tail_); ++arc) {
    cost_.push_back(decimal_cost(costs, tail_[arc], head_[arc]));
  }
}

void PairList::sort_listed() {
  const int old = count_of(sorted_);
  for (Arc arc = old; arc < count_of(tail_); ++arc) sorted_.push_back({tail_[arc], head_[arc]});
  std::sort(sorted_.begin() + old, sorted_.end());
  std::inplace_merge(sorted_.begin(), sorted_.begin() + old, sorted_.end());
}

bool PairList::list(Array<Pair> pairs) {
  sort_listed();
  std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  std::erase_if(pairs, [&](const Pair& pair) {
    return std::binary_search(sorted_.begin(), sorted_.end(), pair);
  });
  if (pairs.empty()) return false;
  list_new(pairs);
  job_.monitor.log(2, "a network of %zu pairs", tail_.size());
  return true;
}

void PairList::list_all() {
  const Costs& costs = problem_.costs;
  std::vector<Array<Pair>> found(context_.team.parts());
  costs.screen(Array<double>(costs.nodes(), HUGE_VAL), [&](int part, Node row, auto columns) {
    for (const Node column : columns) {
      if (costs.cost(row, column) != HUGE_VAL) found[part].push_back({row, column});
    }
    return true;
  });
  list_new(joined(found));
}

Array<Pair> PairList::candidates(const Costs& costs, std::span<const double> dual,
                                 double cutoff) const {
  CandidateLists lists(costs.rows(), costs.columns(), kMostPartners, kMostPartners);
  costs.find_candidates(dual, cutoff, lists);
  Array<Pair> pairs;
  for (Node node = 0; node < costs.nodes(); ++node) {
    for (const auto [reduced_cost, partner] : lists.of(node)) {
      if (partner != kNone) pairs.push_back({std::min(node, partner), std::max(node, partner)});
    }
  }
  return pairs;
}

bool PairList::list_across(std::span<const Node> cut) {
  const Costs& costs = problem_.costs;
  Array<double> dual(costs.nodes(), 0.0);
  std::fill_n(dual.begin(), costs.rows(), -HUGE_VAL);
  for (const Node node : cut) {
    if (node < costs.nodes()) dual[node] = node < costs.rows() ? 0 : -HUGE_VAL;
  }
  return list(candidates(costs, dual, HUGE_VAL));
}

bool PairList::list_violated(const Potentials& potentials, int place) {
  const Costs& costs = problem_.costs;
  const ShiftedCosts shifted(costs, potentials, place, false, context_);
  const double least_resolved = PowerOfTen(place).times(resolved_units(rules_));
  cost_error_ = rules_.must_be_exact ? 0 : error_bound(Decimal{2, place});
  sort_listed();
  const auto is_violated = [&](Node row, Node column, double units) {
    if (!(units < 0.5) || std::binary_search(sorted_.begin(), sorted_.end(), Pair{row, column}))
      return false;
    if (units < -1.5) return true;
    return std::abs(costs.cost(row, column)) < least_resolved &&
           shifted.exact_cost(row, column).sign() < 0;
  };
  const Array<double> zero(costs.nodes(), 0.0);
  Array<Pair> pairs = candidates(shifted, zero, 0);
  std::erase_if(pairs, [&](const Pair& pair) {
    return !is_violated(pair.row, pair.column, shifted.cost(pair.row, pair.column));
  });
  // Doubles point out most of the violations, unless huge potentials blind them.
  if (count_of(pairs) > costs.nodes() / kMostPartners) return list(std::move(pairs));

  // The worst of each row, with ties broken at random.
  std::vector<Array<Pair>> found(context_.team.parts());
  const std::size_t most = std::max<std::size_t>(kMostPartners, tail_.size() / (costs.nodes() + 1));
  shifted.screen(zero, [&](int part, Node row, std::span<const Node> columns) {
    std::vector<std::tuple<double, std::uint64_t, Node>> violations;
    Random random(row);
    for (const Node column : columns) {
      const double units = shifted.cost(row, column);
      if (is_violated(row, column, units)) violations.emplace_back(units, random.next(), column);
    }
    const auto end = violations.begin() + static_cast<int>(std::min(most, violations.size()));
    std::nth_element(violations.begin(), end, violations.end());
    std::for_each(violations.begin(), end, [&](const auto& each) {
      found[part].push_back({row, std::get<Node>(each)});
    });
    return true;
  });
  return list(joined(found));
}

Decimal PairList::dearest_cost() const { return decimal_of(problem_.largest_cost()); }

// A node that ships nothing may have any dual that its pairs allow. It is given at most its price.
void PairList::cap_at_prices(Values& potential) const {
  const Array<double> price = problem_.prices_and_limits();
  if (price.empty() || problem_.delivers_most()) return;
  Array<Decimal> capped(price.size());
  bool has_changed = false;
  for (Node node = 0; node < count_of(price); ++node) {
    const bool is_row = node < problem_.costs.rows();
    const Decimal dual = is_row ? potential[node] : -potential[node];
    const bool is_above = std::isfinite(price[node]) && is_less(decimal_of(price[node]), dual);
    capped[node] = is_above ? decimal_of(is_row ? price[node] : -price[node]) : potential[node];
    has_changed = has_changed || is_above;
  }
  if (has_changed) potential = values_of(std::move(capped));
}

PairsResult PairList::result_of(DecimalResult found) const {
  PairsResult result{{std::move(found)}, {}};
  if (result.status != Status::kOptimal) return result;
  auto& [flow, potential] = result.solution;
  Array<int> carrying;
  for (Arc arc = 0; arc < flow.size(); ++arc) {
    if (flow.doubles.empty() ? flow[arc].digits == 0 : flow.doubles[arc] == 0) continue;
    carrying.push_back(arc);
    result.pairs.push_back({tail_[arc], head_[arc]});
  }
  flow = gathered(flow, carrying);
  cap_at_prices(potential);
  result.scale.cost_decimals = potential.decimals;
  result.errors.cost_error = std::max(result.errors.cost_error, cost_error_);
  return result;
}

}  // namespace pdn

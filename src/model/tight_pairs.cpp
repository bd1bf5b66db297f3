#include "model/tight_pairs.hpp"

#include <algorithm>

namespace pdn {
namespace {

// Beyond this many in doubt, another round among all pairs is quicker than one on a list.
constexpr std::size_t kMostPairsPerNode = 8;
constexpr std::size_t kFewPairsInDoubt = 500;
// A round holds fifteen digits. Its duals may be sums of many violations, which leaves those these.
constexpr int kViolationDigits = 13;
constexpr double kWholeInDouble = 0x1p53;

}  // namespace

TightPairs::TightPairs(const Transport& problem, int place, int digits, Cost reach, int parts)
    : problem_(problem),
      place_(place),
      digits_(digits),
      reach_(reach),
      unit_(estimate_of({1, place})),
      least_resolved_(estimate_of({2, place + digits - 1})),
      most_pairs_((kFewPairsInDoubt + kMostPairsPerNode * problem.costs.nodes()) /
                  std::min(parts, 2)),
      parts_(parts) {
  if (place <= 0 && place >= -FixedPoint::kMostExactDecimals) scale_.emplace(-place);
}

void TightPairs::clear() { parts_.assign(parts_.size(), Part{}); }

bool TightPairs::is_exact(Part& part, double cost, std::optional<Int128> whole) const {
  if (!whole && cost == part.last_cost) return part.is_last_exact;
  const Cost units = scale_ && !whole ? scale_->units_of(cost) : kOffScale;
  bool is_multiple = units != kOffScale && scale_->is_exact(cost, units);
  if (units == kOffScale || !(is_multiple || part.has_long_cost)) {
    const Decimal value = without_trailing_zeros(whole ? Decimal{*whole} : decimal_of(cost));
    is_multiple = value.digits == 0 || value.exponent >= place_;
    const bool is_long = !whole && order_of({value.digits}) > kShortDigits &&
                         (value.exponent < 0 || std::abs(cost) > kWholeInDouble);
    part.has_long_cost = part.has_long_cost || (!is_multiple && is_long);
  }
  if (!is_multiple)
    part.largest_rounding = std::max(part.largest_rounding, std::min(std::abs(cost), unit_));
  if (whole) return is_multiple;
  part.last_cost = cost;
  return part.is_last_exact = is_multiple;
}

bool TightPairs::add(int part, Node row, Node column, double reduced) {
  if (parts_[part].is_full) return false;
  const double cost = problem_.costs.cost(row, column);
  const auto whole =
      std::abs(cost) < kWholeInDouble ? std::nullopt : problem_.costs.whole_cost(row, column);
  return add_arc(parts_[part], {row, column}, cost, whole, reduced);
}

bool TightPairs::add_arc(Part& part, Pair ends, double cost, std::optional<Int128> whole,
                         double reduced) {
  const bool has_room = part.pairs.size() < most_pairs_;
  if (has_room && std::max(ends.row, ends.column) < problem_.costs.nodes())
    part.pairs.push_back(ends);
  part.is_thinned = part.is_thinned || !has_room;
  if (std::abs(reduced) > 0.5) {
    part.tight.add_slack(reduced);
    if (reduced < 0) part.largest_rounding = std::max(part.largest_rounding, -reduced * unit_);
    part.is_refuted = part.is_refuted || reduced < 0;
  } else if (is_exact(part, cost, whole) || std::abs(cost) >= least_resolved_) {
    // Only what the pairs connect counts.
    if (!has_room && part.linked.is_empty()) part.linked.reset(problem_.costs.nodes() + 1);
    if (has_room || part.linked.join(ends.row, ends.column))
      part.tight.add_resolved(ends.row, ends.column);
  } else {
    part.tight.add_unresolved(ends.row, ends.column, reduced);
    part.unresolved.push_back(whole ? 1 : std::abs(cost));
    part.is_refuted = part.is_refuted || std::abs(cost) < kFewUnits * unit_;
    part.is_full = !has_room && count_of(part.unresolved) > problem_.costs.nodes();
  }
  return !part.is_full;
}

TightPairs::Verdict TightPairs::judge(const Plan& plan, std::span<const double> price) {
  Part& all = parts_[0];
  const Node hub = problem_.costs.nodes();
  for (Node node = 0; node < count_of(price); ++node) {
    if (!(price[node] <= static_cast<double>(reach_) + 0.5)) continue;
    const Pair ends = node < problem_.costs.rows() ? Pair{node, hub} : Pair{hub, node};
    add_arc(all, ends, problem_.price.empty() ? 0 : problem_.price[node], std::nullopt,
            price[node]);
  }
  for (const Part& part : std::span(parts_).subspan(1)) {
    all.tight += part.tight;
    all.pairs.insert(all.pairs.end(), part.pairs.begin(), part.pairs.end());
    all.unresolved.insert(all.unresolved.end(), part.unresolved.begin(), part.unresolved.end());
    all.is_thinned = all.is_thinned || part.is_thinned;
    all.is_full = all.is_full || part.is_full;
    all.is_refuted = all.is_refuted || part.is_refuted;
    all.has_long_cost = all.has_long_cost || part.has_long_cost;
    all.largest_rounding = std::max(all.largest_rounding, part.largest_rounding);
  }
  // A pass that was cut short may have missed the largest costs.
  for (const auto& [row, column, amount] :
       std::span(plan.shipments).first(all.is_full ? plan.shipments.size() : 0)) {
    static_cast<void>(
        is_exact(all, problem_.costs.cost(row, column), problem_.costs.whole_cost(row, column)));
  }
  all.tight.add_slack(static_cast<double>(reach_));
  Verdict verdict{false, all.largest_rounding == 0, all.has_long_cost, std::nullopt, place_};
  verdict.is_accepted =
      verdict.is_exact || (all.has_long_cost && !all.is_refuted && !all.is_full &&
                           (all.unresolved.empty() || all.tight.can_be_made_exact(hub + 1)));
  if (verdict.is_accepted) return verdict;
  verdict.next_place = next_place(all);
  if (!all.is_thinned) verdict.pairs = std::move(all.pairs);
  return verdict;
}

// As fine as the violations allow, but no finer than the unresolved costs need.
int TightPairs::next_place(const Part& all) const {
  int needed = place_ - 1;
  for (const double cost : all.unresolved) {
    const Decimal value = without_trailing_zeros(decimal_of(cost));
    needed = std::min(needed, std::max(value.exponent, order_of(value) - digits_ - 1));
  }
  const int finest = order_of(decimal_of(all.largest_rounding)) - kViolationDigits;
  return std::min(std::max(finest, needed), place_ - 1);
}

}  // namespace pdn

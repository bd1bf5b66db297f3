#include "io/parallel_arcs.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include "support/status.hpp"

namespace pdn {
namespace {

// As is_less, with "unlimited" above every number.
bool is_below(const Decimal& left, const Decimal& right) {
  return !is_unlimited(left) && (is_unlimited(right) || is_less(left, right));
}

// Adds sign * term. Returns false if the exact sum needs more than 128 bits.
bool add_to(Decimal& sum, const Decimal& term, int sign) {
  if (term.digits == 0) return true;
  const int exponent = sum.digits == 0 ? term.exponent : std::min(sum.exponent, term.exponent);
  const std::optional<Int128> first = to_units(sum, -exponent);
  const std::optional<Int128> second = to_units(term, -exponent);
  sum.exponent = exponent;
  return first && second && !__builtin_add_overflow(*first, sign * *second, &sum.digits);
}

// An arc's part in a cheapest sharing of the total. Arcs of equal cost can share in many ways, all
// of which give this arc between `least` and `most`.
struct Share {
  Arc arc;
  Decimal flow;
  Decimal least;
  Decimal most;
};

// Arcs that are cheaper than the first one with room left must be full, and dearer ones must stay
// at their lower bounds.
void narrow_ranges(std::vector<Share>& shares, const Column& cost) {
  const auto marginal = std::find_if(shares.begin(), shares.end() - 1, [](const Share& share) {
    return is_below(share.flow, share.most);
  });
  const Decimal marginal_cost = cost[marginal->arc];
  for (Share& share : shares) {
    if (is_below(cost[share.arc], marginal_cost)) share.least = share.most;
    if (is_below(marginal_cost, cost[share.arc])) share.most = share.least;
  }
}

// Fills the cheapest arcs first. What the bounds cannot take stays on the dearest, for the check to
// find. Empty if the arithmetic overflows, or an arc has no lower bound.
std::vector<Share> cheapest_shares(std::span<const Arc> parallel, const DecimalProblem& problem,
                                   std::span<const Decimal> flow) {
  std::vector<Share> shares;
  Decimal rest;  // of the total, above the lower bounds
  for (const Arc arc : parallel) {
    const bool is_forbidden = is_unlimited(problem.cost[arc]);
    const Decimal lower = is_forbidden ? Decimal{} : problem.lower[arc];
    if (is_unlimited(lower)) return {};
    shares.push_back({arc, lower, lower, is_forbidden ? Decimal{} : problem.upper[arc]});
    if (!add_to(rest, flow[arc], 1) || !add_to(rest, lower, -1)) return {};
  }
  std::sort(shares.begin(), shares.end(), [&](const Share& a, const Share& b) {
    return is_below(problem.cost[a.arc], problem.cost[b.arc]);
  });
  for (Share& share : shares) {
    if (!add_to(share.flow, rest, 1)) return {};
    if (&share == &shares.back() || !is_below(share.most, share.flow)) break;
    rest = std::exchange(share.flow, share.most);
    if (!add_to(rest, share.most, -1)) return {};
  }
  narrow_ranges(shares, problem.cost);
  return shares;
}

// An arc for each of the rising values, such that each is within its arc's range; empty if there is
// no such matching. Giving each value to the open range that ends first finds one if any exists.
std::vector<Arc> match_by_range(const std::vector<Decimal>& values, std::vector<Share> shares) {
  std::sort(shares.begin(), shares.end(),
            [](const Share& a, const Share& b) { return is_below(a.least, b.least); });
  const auto ends_later = [](const Share& a, const Share& b) { return is_below(b.most, a.most); };
  std::priority_queue<Share, std::vector<Share>, decltype(ends_later)> open;
  std::vector<Arc> arcs;
  auto next = shares.begin();
  for (const Decimal& value : values) {
    while (next != shares.end() && !is_below(value, next->least)) open.push(*next++);
    if (open.empty() || is_below(open.top().most, value)) return {};
    arcs.push_back(open.top().arc);
    open.pop();
  }
  return arcs;
}

// The nearest match, for values that miss their ranges by a rounding error.
std::vector<Arc> match_by_rank(std::vector<Share> shares) {
  std::sort(shares.begin(), shares.end(),
            [](const Share& a, const Share& b) { return is_below(a.flow, b.flow); });
  std::vector<Arc> arcs(shares.size());
  std::transform(shares.begin(), shares.end(), arcs.begin(),
                 [](const Share& share) { return share.arc; });
  return arcs;
}

bool reorder_among(std::span<const Arc> parallel, const DecimalProblem& problem,
                   std::span<Decimal> flow) {
  const std::vector<Share> shares = cheapest_shares(parallel, problem, flow);
  const auto is_misplaced = [&](const Share& share) {
    return is_below(flow[share.arc], share.least) || is_below(share.most, flow[share.arc]);
  };
  if (std::none_of(shares.begin(), shares.end(), is_misplaced)) return false;
  std::vector<Decimal> values;
  for (const Arc arc : parallel) values.push_back(flow[arc]);
  std::sort(values.begin(), values.end(), is_below);
  std::vector<Arc> arcs = match_by_range(values, shares);
  if (arcs.empty()) arcs = match_by_rank(shares);
  bool has_moved = false;
  for (std::size_t rank = 0; rank < arcs.size(); ++rank) {
    const Decimal before = std::exchange(flow[arcs[rank]], values[rank]);
    has_moved = has_moved || is_below(before, values[rank]);
  }
  return has_moved;
}

}  // namespace

ArcIndex::ArcIndex(const DecimalProblem& problem, Monitor& monitor)
    : problem_(problem), first_(problem.supply.size() + 2, 0), arcs_(problem.tail.size()) {
  for (const Node tail : problem.tail) ++first_[tail];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  for (Arc arc = count_of(arcs_) - 1; arc >= 0; --arc) arcs_[--first_[problem.tail[arc]]] = arc;
  const auto by_head = [&](Arc a, Arc b) {
    return std::pair(problem.head[a], a) < std::pair(problem.head[b], b);
  };
  for (Node tail = 1; tail <= problem.supply.size(); ++tail) {
    std::sort(arcs_.begin() + first_[tail], arcs_.begin() + first_[tail + 1], by_head);
    monitor.tick(first_[tail + 1] - first_[tail]);
  }
}

std::span<const Arc> ArcIndex::between(Node tail, Node head) const {
  const auto end = arcs_.begin() + first_[tail + 1];
  const auto begin = std::partition_point(arcs_.begin() + first_[tail], end,
                                          [&](Arc arc) { return problem_.head[arc] < head; });
  return {begin,
          std::partition_point(begin, end, [&](Arc arc) { return problem_.head[arc] == head; })};
}

void spread_flow(std::span<const Arc> parallel, const DecimalProblem& problem,
                 std::span<Decimal> flow) {
  const std::vector<Share> shares = cheapest_shares(parallel, problem, flow);
  if (shares.empty()) {
    const Arc arc = parallel.front();
    throw Failure(Status::kOutOfRange,
                  "the flows and bounds of the arcs " + to_text(problem.tail[arc]) + " -> " +
                      to_text(problem.head[arc]) +
                      " span more than 38 digits: give each of these arcs its own 'f' line");
  }
  for (const Share& share : shares) flow[share.arc] = share.flow;
}

bool reorder_flows(const DecimalProblem& problem, std::span<Decimal> flow, Monitor& monitor) {
  if (!problem.is_linear()) return false;
  const ArcIndex index(problem, monitor);
  bool has_moved = false;
  for (Arc arc = 0; arc < count_of(flow); ++arc) {
    const std::span<const Arc> parallel = index.between(problem.tail[arc], problem.head[arc]);
    monitor.tick(1);
    if (parallel.size() > 1 && arc == parallel.front()) {
      has_moved = reorder_among(parallel, problem, flow) || has_moved;
    }
  }
  return has_moved;
}

}  // namespace pdn

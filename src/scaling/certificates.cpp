#include "scaling/certificates.hpp"

#include <algorithm>

namespace pdn {
namespace {

// A sum of bounds, which is unlimited if one of them is.
struct BoundSum {
  ProductSum sum;
  bool is_endless = false;
  double computed = 0;

  void add(const Decimal& bound, int sign, const Amounts& amounts) {
    is_endless = is_endless || is_unlimited(bound);
    sum.add(bound, {sign});
    if (amounts.is_computed(bound)) computed += std::abs(estimate_of(bound));
  }
};

}  // namespace

DecimalResult unbalanced_result(const Amounts& amounts) {
  DecimalResult result;
  result.status = Status::kUnbalanced;
  result.imbalance = amounts.imbalance().rounded();
  return result;
}

std::optional<DecimalResult> infeasible_result(const Circulation& circulation,
                                               const Amounts& amounts, std::span<const Node> nodes,
                                               bool allows_for_give) {
  DecimalResult result;
  Array<char> inside(circulation.nodes(), 0);
  for (const Node node : nodes) {
    inside[node] = 1;
    if (node < circulation.own_nodes()) result.certificate.push_back(node);
  }
  BoundSum must_ship;
  BoundSum others_need;
  for (Node node = 0; node < circulation.own_nodes(); ++node) {
    if (inside[node] != 0) must_ship.add(circulation.bound(node, -1), 1, amounts);
    if (inside[node] == 0) others_need.add(circulation.bound(node, 1), -1, amounts);
  }
  BoundSum capacity;
  for (Arc arc = circulation.first_own_arc(); arc < circulation.arcs(); ++arc) {
    const int leaves = inside[circulation.tail(arc)] - inside[circulation.head(arc)];
    if (leaves != 0) capacity.add(circulation.bound(arc, leaves), leaves, amounts);
  }
  const bool is_for_others =
      must_ship.is_endless ||
      (!others_need.is_endless && others_need.sum.total() > must_ship.sum.total());
  const BoundSum& supply = is_for_others ? others_need : must_ship;
  const BigDecimal shortfall = supply.sum.total() - capacity.sum.total();
  // A bound gives way at both of its ends.
  const double give =
      amounts.give_of_supplies() + amounts.give_share() * (supply.computed + 2 * capacity.computed);
  if (supply.is_endless || capacity.is_endless || shortfall.sign() <= 0 ||
      (allows_for_give && shortfall.estimate() <= give)) {
    return std::nullopt;
  }
  result.status = Status::kInfeasible;
  result.cut_supply = supply.sum.total().rounded();
  result.cut_capacity = capacity.sum.total().rounded();
  return result;
}

std::optional<DecimalResult> unbounded_result(const Circulation& circulation, Array<Arc> cycle,
                                              int digits) {
  const auto is_of_hub = [&](Arc arc) { return circulation.own(arc) < 0; };
  std::rotate(cycle.begin(), std::find_if(cycle.begin(), cycle.end(), is_of_hub), cycle.end());
  DecimalResult result;
  result.is_path = std::erase_if(cycle, is_of_hub) > 0;
  ProductSum cost;
  ProductSum give;
  for (const Arc arc : cycle) {
    result.certificate.push_back(circulation.own(arc));
    const Decimal own = circulation.cost(arc);
    cost.add(own, {1});
    if (own.digits != 0 && circulation.network().cost.is_approximate() &&
        significant_digits(own) > digits) {
      give.add(magnitude(own), {1, -digits});
    }
  }
  const bool delivers_without_end = result.is_path && circulation.network().delivers_most();
  if (!delivers_without_end && (cost.total() + give.total()).sign() >= 0) return std::nullopt;
  result.status = Status::kUnbounded;
  result.cycle_cost = cost.total().rounded();
  return result;
}

}  // namespace pdn

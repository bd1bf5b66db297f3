#include "methods/assignment/augmenting_paths.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "methods/assignment/dense_search.hpp"
#include "methods/assignment/sparse_search.hpp"

namespace pdn {
namespace {

// The measured time of a scan, in entries scanned.
constexpr int kWorkPerScan = 100;
constexpr int kWorkPerStridedEntry = 5;
// The usual length of a search is an average over about this many.
constexpr double kSearchesRemembered = 16;
// The searches still to come take about this many times as long.
constexpr double kLaterSearchGrowth = 3;
// A far node whose price is beyond the scale starts here. That serves if it finds a mate.
constexpr double kHighestStart = DenseSearch::kMostExact / 4;

Plan plan_of(std::span<const Node> mate, Array<Cost> dual, Node rows, const Masses& masses) {
  Plan plan{{}, std::move(dual)};
  plan.shipments.reserve(rows);
  for (Node row = 0; row < rows; ++row) {
    if (mate[row] != kNone) plan.shipments.push_back({row, mate[row], masses.mass[row]});
  }
  return plan;
}

class DensePaths {
 public:
  DensePaths(const Costs& costs, const Masses& masses, const FixedPoint& scale, Range near,
             Range far, const Context& context)
      : costs_(costs),
        masses_(masses),
        scale_(scale),
        context_(context),
        near_(near),
        far_(far),
        scan_work_(kWorkPerScan + 1.0 * far.size() * (near.begin == 0 ? 1 : kWorkPerStridedEntry)),
        search_(context.isa),
        buffer_(far.size()) {
    search_.reset(near, far);
  }

  PathsResult solve(PathsBudget budget) {
    if (!start()) return failure();
    const Array<Node>& mate = search_.mate;
    auto singles = std::count(mate.begin() + near_.begin, mate.begin() + near_.end, kNone);
    double spent = 0;
    double usual = 0;
    for (Node root = near_.begin; root < near_.end; ++root) {
      if (mate[root] != kNone) continue;
      if (!search_.search_from(*this, root)) return failure();
      ++context_.statistics.repair_paths;
      const double work = scan_work_ * search_.scans_of_last_search();
      spent += work;
      usual += (work - usual) / kSearchesRemembered;
      const double left = kLaterSearchGrowth * usual * static_cast<double>(--singles);
      if (left > budget.most_left || spent > budget.most_spent) return {};
    }
    for (Node node = far_.begin; node < far_.end && !masses_.price.empty(); ++node) {
      if (mate[node] == kNone && std::isinf(ceiling(node)))
        return {std::nullopt, std::abs(masses_.price[node])};
    }
    context_.monitor.log(2, "augmenting paths: %.1f scans a node",
                         spent / scan_work_ / near_.size());
    return {plan_of(mate, {search_.dual.begin(), search_.dual.end()}, costs_.rows(), masses_)};
  }

  [[nodiscard]] double ceiling(Node node) const {
    const Cost units = masses_.ceiling(node, scale_);
    return units == kOffScale ? HUGE_VAL : static_cast<double>(units);
  }
  Costs::Line line(Node node) const {
    context_.monitor.tick(far_.size());
    context_.statistics.repair_scans += far_.size();
    const Costs::Line line = costs_.line(node, buffer_.data());
    return {line.entries, line.factor * scale_.factor()};
  }

 private:
  // Far nodes start at their prices, if they have any.
  bool start() {
    if (masses_.price.empty()) return search_.start_at_least_costs(*this);
    for (Node node = far_.begin; node < far_.end; ++node) {
      if (std::isinf(masses_.price[node])) return false;
      search_.set_far_dual(node, std::isinf(ceiling(node)) ? kHighestStart : ceiling(node));
    }
    return true;
  }

  [[nodiscard]] PathsResult failure() const {
    if (!search_.too_dear) return {};
    const auto [row, column] = std::minmax(search_.too_dear->first, search_.too_dear->second);
    const double cost = costs_.cost(row, column);
    return {std::nullopt, scale_.units_of(cost) == kOffScale ? std::abs(cost) : 0};
  }

  const Costs& costs_;
  const Masses& masses_;
  const FixedPoint& scale_;
  const Context& context_;
  Range near_;
  Range far_;
  double scan_work_;
  DenseSearch search_;
  mutable Array<double> buffer_;
};

PathsResult sparse_paths(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                         Range near, PathsBudget budget, const Context& context) {
  Array<Cost> ceiling(costs.nodes());
  for (Node node = 0; node < costs.nodes(); ++node) {
    ceiling[node] = masses.price.empty() && !near.holds(node) ? 0 : masses.ceiling(node, scale);
    if (ceiling[node] == kOffScale && !near.holds(node)) return {};
  }
  std::optional<SparseMatching> matching =
      match_sparse(costs.sparse_lines(near.begin == 0, scale), near, std::move(ceiling),
                   static_cast<std::int64_t>(budget.most_spent), context);
  if (!matching) return {};
  return {plan_of(matching->mate, std::move(matching->dual), costs.rows(), masses)};
}

}  // namespace

PathsResult assign_by_paths(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                            PathsBudget budget, const Context& context) {
  const std::span<const Flow> mass = masses.mass;
  if (!(costs.has_lines() || costs.sparse_entries()) || costs.rows() == 0 || costs.columns() == 0 ||
      mass[0] == 0 ||
      std::adjacent_find(mass.begin(), mass.end(), std::not_equal_to()) != mass.end()) {
    return {};
  }
  Range near{0, costs.rows()};
  Range far{costs.rows(), costs.nodes()};
  if (masses.price.empty() && near.size() != far.size()) return {};
  const auto has_prices = [&](Range side) {
    const auto prices = masses.price.subspan(side.begin, side.size());
    return std::all_of(prices.begin(), prices.end(), [](double price) { return price < HUGE_VAL; });
  };
  if (!masses.price.empty() && !has_prices(far)) std::swap(near, far);
  if (costs.sparse_entries()) return sparse_paths(costs, masses, scale, near, budget, context);
  return DensePaths(costs, masses, scale, near, far, context).solve(budget);
}

}  // namespace pdn

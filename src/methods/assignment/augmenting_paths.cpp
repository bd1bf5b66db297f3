#include "methods/assignment/augmenting_paths.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "transport/row_kernels.hpp"

namespace pdn {
namespace {

// Units are held in doubles, where a sum of two this large and a cost is exact to half a unit.
constexpr double kMostExact = kMostUnits;
// Added to the distance of a far node that has a mate, so that a single one wins a tie.
constexpr double kTieBreak = 0.5;
// The measured time of a scan, in entries scanned.
constexpr int kWorkPerScan = 100;
constexpr int kWorkPerStridedEntry = 5;
// The usual length of a search is an average over about this many.
constexpr double kSearchesRemembered = 16;
// The searches still to come take about this many times as long.
constexpr double kLaterSearchGrowth = 3;
// A far node whose price is beyond the scale starts here. That serves if it finds a mate.
constexpr double kHighestStart = kMostExact / 4;

class AugmentingPaths {
 public:
  AugmentingPaths(const Costs& costs, const Masses& masses, const FixedPoint& scale, Range near,
                  Range far, const Context& context)
      : costs_(costs),
        masses_(masses),
        scale_(scale),
        context_(context),
        near_(near),
        far_(far),
        relax_(row_kernels_for(context.isa).relax),
        scan_work_(kWorkPerScan + 1.0 * far.size() * (near.begin == 0 ? 1 : kWorkPerStridedEntry)),
        dual_(costs.nodes(), 0.0),
        mate_(costs.nodes(), kNone),
        toll_(far.size(), 0.0),
        distance_(far.size(), HUGE_VAL),
        previous_(far.size()),
        buffer_(far.size()) {}

  PathsResult solve(PathsBudget budget) {
    if (!start()) return {std::nullopt, off_scale_};
    auto singles = std::count(mate_.begin() + near_.begin, mate_.begin() + near_.end, kNone);
    double spent = 0;
    double usual = 0;
    for (Node root = near_.begin; root < near_.end; ++root) {
      if (mate_[root] != kNone) continue;
      if (!search_from(root)) return {std::nullopt, off_scale_};
      const double work = scan_work_ * static_cast<double>(settled_.size() + 1);
      spent += work;
      usual += (work - usual) / kSearchesRemembered;
      const double left = kLaterSearchGrowth * usual * static_cast<double>(--singles);
      if (left > budget.most_left || spent > budget.most_spent) return {};
    }
    for (Node node = far_.begin; node < far_.end && !masses_.price.empty(); ++node) {
      if (mate_[node] == kNone && std::isinf(ceiling(node)))
        return {std::nullopt, std::abs(masses_.price[node])};
    }
    context_.monitor.log(2, "augmenting paths: %.1f scans a node",
                         spent / scan_work_ / near_.size());
    return {plan()};
  }

 private:
  struct Settled {
    Node node;
    double distance;
  };

  // In units; infinity if it is off the scale.
  [[nodiscard]] double ceiling(Node node) const {
    const Cost units = masses_.ceiling(node, scale_);
    return units == kOffScale ? HUGE_VAL : static_cast<double>(units);
  }
  void set_far_dual(Node node, double dual) {
    dual_[node] = dual;
    toll_[node - far_.begin] = (mate_[node] == kNone ? 0 : kTieBreak) - dual;
  }

  // Returns the place of the nearest far node.
  int scan(Node node, double offset) {
    const Costs::Line line = costs_.line(node, buffer_.data());
    context_.monitor.tick(far_.size());
    context_.statistics.repair_scans += far_.size();
    return relax_({line.entries, line.factor * scale_.factor(), offset, toll_.data(),
                   distance_.data(), previous_.data(), far_.size(), node});
  }

  // If the distance of a far node is not, notes whether the cost that led there is to blame.
  bool is_in_range(double distance, Node node) {
    if (std::abs(distance) <= kMostExact) return true;
    if (std::isinf(distance)) return false;
    const auto from = static_cast<Node>(previous_[node - far_.begin]);
    const double cost = costs_.cost(std::min(from, node), std::max(from, node));
    if (scale_.units_of(cost) == kOffScale) off_scale_ = std::abs(cost);
    return false;
  }

  // Far nodes start at their prices. If they have none, each starts at its lowest cost, and takes
  // the node that it comes from if that is free.
  bool start() {
    const bool has_prices = !masses_.price.empty();
    for (Node node = near_.begin; node < near_.end && !has_prices; ++node) scan(node, 0);
    for (Node node = far_.begin; node < far_.end; ++node) {
      double dual = has_prices ? ceiling(node) : distance_[node - far_.begin];
      if (has_prices && std::isinf(dual) && std::isfinite(masses_.price[node]))
        dual = kHighestStart;
      if (!has_prices && !is_in_range(dual, node)) return false;
      if (std::isinf(dual)) return false;
      if (!has_prices) {
        const auto best = static_cast<Node>(previous_[node - far_.begin]);
        if (mate_[best] == kNone) mate_[mate_[best] = node] = best;
      }
      set_far_dual(node, dual);
    }
    return true;
  }

  bool search_from(Node root) {
    std::fill(distance_.begin(), distance_.end(), HUGE_VAL);
    settled_.clear();
    double length = HUGE_VAL;
    Node end = kNone;
    double reach = 0;
    for (Node node = root;;) {
      const double offset = reach - dual_[node];
      if (offset + ceiling(node) < length) {
        length = offset + ceiling(node);
        end = node;
      }
      const int place = scan(node, offset);
      const Node nearest = far_.begin + place;
      reach = distance_[place] - (mate_[nearest] == kNone ? 0 : kTieBreak);
      if (reach >= length) break;
      if (!is_in_range(reach, nearest)) return false;
      if (mate_[nearest] == kNone) {
        length = reach;
        end = nearest;
        break;
      }
      settled_.push_back({nearest, reach});
      distance_[place] = toll_[place] = HUGE_VAL;
      node = mate_[nearest];
    }
    if (end == kNone || !move_duals(root, length)) return false;
    augment(end);
    return true;
  }

  bool move_duals(Node root, double length) {
    dual_[root] = length;
    double largest = std::abs(length);
    for (const auto& [node, distance] : settled_) {
      set_far_dual(node, dual_[node] - (length - distance));
      dual_[mate_[node]] += length - distance;
      largest = std::max({largest, std::abs(dual_[node]), std::abs(dual_[mate_[node]])});
    }
    return largest <= kMostExact;
  }

  void augment(Node end) {
    for (Node node = far_.holds(end) ? end : std::exchange(mate_[end], kNone); node != kNone;) {
      const auto previous = static_cast<Node>(previous_[node - far_.begin]);
      mate_[node] = previous;
      node = std::exchange(mate_[previous], node);
    }
    if (far_.holds(end)) set_far_dual(end, dual_[end]);
    ++context_.statistics.repair_paths;
  }

  [[nodiscard]] Plan plan() const {
    Plan plan{{}, Array<Cost>(dual_.begin(), dual_.end())};
    plan.shipments.reserve(near_.size());
    for (Node row = 0; row < costs_.rows(); ++row) {
      if (mate_[row] != kNone) plan.shipments.push_back({row, mate_[row], masses_.mass[row]});
    }
    return plan;
  }

  const Costs& costs_;
  const Masses& masses_;
  const FixedPoint& scale_;
  const Context& context_;
  Range near_;
  Range far_;
  int (*relax_)(const Relaxation&);
  double scan_work_;
  Array<double> dual_;
  Array<Node> mate_;
  // By the place on the far side.
  Array<double> toll_;
  Array<double> distance_;
  Array<std::int64_t> previous_;
  Array<double> buffer_;
  Array<Settled> settled_;
  double off_scale_ = 0;
};

}  // namespace

PathsResult assign_by_paths(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                            PathsBudget budget, const Context& context) {
  const std::span<const Flow> mass = masses.mass;
  if (!costs.has_lines() || costs.rows() == 0 || costs.columns() == 0 || mass[0] == 0 ||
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
  return AugmentingPaths(costs, masses, scale, near, far, context).solve(budget);
}

}  // namespace pdn

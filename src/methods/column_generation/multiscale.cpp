#include "methods/column_generation/multiscale.hpp"

#include <cinttypes>
#include <numeric>
#include <optional>
#include <utility>

#include "methods/column_generation/master.hpp"
#include "methods/column_generation/representative.hpp"
#include "support/quantile.hpp"
#include "support/random.hpp"

namespace pdn {
namespace {

// A side with no more nodes than this keeps all in the coarser problem.
constexpr std::size_t kFewNodes = 32;
// With no more pairs than this, all are candidates. It must be kFewNodes squared or more.
constexpr int kFewPairs = 2500;
// The ceilings stay while a pass finds this many candidates for each node: those may ship the rest.
constexpr double kManyCandidates = 2;
// Fewer for each node mean that the duals are nearly right.
constexpr double kFewCandidates = 0.125;
// So even the cheapest pair of a plan keeps all but four of the digits that the tolerance is for.
constexpr double kMostUsualRatio = 1e4;

// A problem on some of the nodes of another.
struct Coarse {
  Array<Node> nodes;
  std::vector<std::span<const Node>> groups;
  Node rows = 0;
  Array<Flow> mass;
  Array<double> price;
};

Coarse coarsen(const Costs& costs, const Masses& masses, std::span<const Node> order,
               Random& random) {
  const auto columns = std::partition_point(order.begin(), order.end(),
                                            [&](Node node) { return node < costs.rows(); });
  Coarse coarse;
  const auto take_side = [&](std::span<const Node> side) {
    // The few nodes of a lopsided problem decide everything, and must all stay.
    const bool is_small =
        side.size() <= kFewNodes || side.size() * kGroup < order.size() - side.size();
    const std::size_t step = is_small ? 1 : kGroup;
    for (std::size_t first = 0; first < side.size(); first += step) {
      const std::span group = side.subspan(first, std::min(step, side.size() - first));
      const auto [chosen, total] = represent(
          group, [&](Node node) { return masses.mass[node]; }, random);
      coarse.groups.push_back(group);
      coarse.nodes.push_back(chosen);
      coarse.mass.push_back(total);
      if (!masses.price.empty()) coarse.price.push_back(masses.price[chosen]);
    }
  };
  take_side({order.begin(), columns});
  coarse.rows = count_of(coarse.nodes);
  take_side({columns, order.end()});
  return coarse;
}

// One problem of the series. Nodes without mass take no part until the proof.
class Level {
 public:
  Level(const Costs& costs, const Masses& masses, const FixedPoint& scale, double tolerance,
        const Context& context)
      : costs_(costs),
        masses_(masses),
        scale_(scale),
        context_(context),
        dual_(costs.nodes()),
        tolerance_(tolerance) {
    if (has_few_pairs()) {
      order_.resize(costs.nodes());
      std::iota(order_.begin(), order_.end(), 0);
    } else {
      order_ = costs.similar_order();
    }
    std::erase_if(order_, [&](Node node) { return masses.mass[node] == 0; });
  }

  // From the duals of a coarser problem, if one can be solved.
  void guess_duals(Random& random) {
    for (Node node = 0; node < costs_.nodes(); ++node) set_dual(node, 0);
    if (!has_few_pairs()) take_coarse_duals(random);
    fit(rows(), true);
  }

  ScaledOptimum solve(NearPairs* near) {
    if (!start()) return {{}, {.violations = {}, .off_scale = off_scale_}};
    // The check is a pass too, and the last if it finds nothing.
    for (bool is_near = false;;) {
      const bool has_shipped = ship_all();
      if (has_shipped && !is_near) {
        const double found = add_candidates();
        is_near = found < kFewCandidates;
        if (found > 0) continue;
      }
      ScaledOptimum optimum{{master_->shipments(), master_->duals()}, {}};
      if (!has_shipped) {
        optimum.proof.off_scale = off_scale_ > 0 ? off_scale_ : HUGE_VAL;
        return optimum;
      }
      fit_empty_nodes(optimum.plan);
      optimum.proof = prove(costs_, masses_, scale_, slack_, optimum.plan, near, context_);
      if (optimum.proof.violations.empty()) return optimum;
      is_near = add(optimum.proof.violations) < kFewCandidates;
    }
  }

 private:
  [[nodiscard]] Range rows() const { return {0, costs_.rows()}; }
  [[nodiscard]] Range columns() const { return {costs_.rows(), costs_.nodes()}; }
  [[nodiscard]] bool has_few_pairs() const {
    return std::int64_t{costs_.rows()} * costs_.columns() <= kFewPairs;
  }
  [[nodiscard]] double price(Node node) const {
    return masses_.price.empty() ? HUGE_VAL : masses_.price[node];
  }
  void set_dual(Node node, double value) {
    dual_[node] = masses_.mass[node] == 0 ? -HUGE_VAL : std::min(value, price(node));
  }
  [[nodiscard]] Cost in_units(double dual) const {
    constexpr double kMost = 0.25 * kMostDual;
    return std::llround(std::clamp(dual * scale_.factor(), -kMost, kMost));
  }
  void take_duals(std::span<const Cost> units) {
    for (Node node = 0; node < costs_.nodes(); ++node) set_dual(node, scale_.value_of(units[node]));
  }

  void take_coarse_duals(Random& random) {
    const Coarse coarse = coarsen(costs_, masses_, order_, random);
    const std::unique_ptr<Costs> costs = costs_.sample(coarse.nodes, coarse.rows);
    if (!costs) return;
    Level level(*costs, {coarse.mass, coarse.price}, scale_, tolerance_, context_);
    level.guess_duals(random);
    if (!level.solve_roughly()) return;
    std::fill_n(dual_.begin(), costs_.rows(), -HUGE_VAL);
    for (Node row = 0; row < coarse.rows; ++row) dual_[coarse.nodes[row]] = level.dual_[row];
    fit(columns(), true);
    for (const Shipment& pair : level.master_->shipments()) {
      for (const Node row : coarse.groups[pair.row]) {
        for (const Node column : coarse.groups[pair.column]) inherited_.push_back({row, column, 0});
      }
    }
  }

  // Gives the nodes of a side that have mass, or those that have none, the highest duals that the
  // other side allows: the c-transform. The rest of the side is left out.
  void fit(Range side, bool with_mass) {
    for (Node node = side.begin; node < side.end; ++node) {
      dual_[node] = (masses_.mass[node] > 0) == with_mass ? 0 : -HUGE_VAL;
    }
    if (side.size() == 0) return;
    const int is_rows = static_cast<int>(side.begin < costs_.rows());
    CandidateLists lists(costs_.rows(), costs_.columns(), is_rows, 1 - is_rows);
    costs_.find_candidates(dual_, HUGE_VAL, lists);
    for (Node node = side.begin; node < side.end; ++node) {
      if (const Node partner = lists.of(node)[0].partner; partner != kNone) {
        const double cost = costs_.cost(std::min(node, partner), std::max(node, partner));
        if (scale_.units_of(cost) != kOffScale) dual_[node] = cost - dual_[partner];
      }
      dual_[node] = std::min(dual_[node], price(node));
    }
  }

  void fit_empty_nodes(Plan& plan) {
    if (std::find(masses_.mass.begin(), masses_.mass.end(), 0) == masses_.mass.end()) return;
    take_duals(plan.dual);
    for (const Range side : {columns(), rows()}) {
      fit(side, false);
      for (Node node = side.begin; node < side.end; ++node) {
        if (masses_.mass[node] == 0) plan.dual[node] = in_units(dual_[node]);
        dual_[node] = scale_.value_of(plan.dual[node]);
      }
    }
  }

  // A side that has many more nodes than the other needs fewer slots at each.
  static int list_length(Node own, Node other) {
    return static_cast<int>(
        std::clamp<std::int64_t>(std::int64_t{kMostPartners} * other / own, 2, kMostPartners));
  }

  Array<Candidate> priced_pairs(double cutoff) {
    const Node rows = costs_.rows();
    CandidateLists lists(rows, costs_.columns(), list_length(rows, costs_.columns()),
                         list_length(costs_.columns(), rows));
    costs_.find_candidates(dual_, cutoff, lists);
    Array<Candidate> pairs;
    pairs.reserve(lists.slots.size());
    for (Node node = 0; node < costs_.nodes(); ++node) {
      for (const auto [reduced_cost, partner] : lists.of(node)) {
        if (partner == kNone) break;
        bool is_repeated = false;
        if (node >= rows) {
          for (const CandidateLists::Slot& slot : lists.of(partner))
            is_repeated |= slot.partner == node;
        }
        if (!is_repeated) pairs.push_back({std::min(node, partner), std::max(node, partner), 0});
      }
    }
    return with_costs(std::move(pairs));
  }

  Array<Candidate> all_pairs() {
    Array<Candidate> pairs;
    pairs.reserve(static_cast<std::size_t>(costs_.rows()) * costs_.columns());
    for (Node row = 0; row < costs_.rows(); ++row) {
      for (Node column = costs_.rows(); column < costs_.nodes(); ++column) {
        if (masses_.mass[row] > 0 && masses_.mass[column] > 0) pairs.push_back({row, column, 0});
      }
    }
    return with_costs(std::move(pairs));
  }

  void note_off_scale(double cost) {
    if (std::isfinite(cost)) off_scale_ = std::max(off_scale_, std::abs(cost));
  }

  // Leaves out what is off the scale.
  Array<Candidate> with_costs(Array<Candidate> pairs) {
    for (Candidate& pair : pairs) {
      const double cost = costs_.cost(pair.row, pair.column);
      pair.cost = scale_.units_of(cost);
      if (pair.cost == kOffScale) note_off_scale(cost);
      context_.monitor.tick(kMostPartners);
    }
    std::erase_if(pairs, [](const Candidate& pair) { return pair.cost == kOffScale; });
    return pairs;
  }

  // False if even the best choice of some node is off the scale, so that a search would be wasted.
  bool start() {
    const Array<Candidate> pairs = has_few_pairs() ? all_pairs() : priced_pairs(HUGE_VAL);
    Array<std::uint8_t> has_pair(costs_.nodes(), 0);
    for (const Candidate& pair : pairs) has_pair[pair.row] = has_pair[pair.column] = 1;
    Array<Cost> guess(costs_.nodes());
    Array<Cost> ceiling(costs_.nodes());
    for (Node node = 0; node < costs_.nodes(); ++node) {
      guess[node] = in_units(dual_[node]);
      ceiling[node] = masses_.ceiling(node, scale_);
      if (ceiling[node] == kOffScale) note_off_scale(price(node));
    }
    const auto is_stranded = [&](Node node) {
      return has_pair[node] == 0 && ceiling[node] == kOffScale;
    };
    if (off_scale_ > 0 && std::any_of(order_.begin(), order_.end(), is_stranded)) return false;
    master_.emplace(Master::Start{costs_.rows(), masses_.mass, order_, ceiling, guess, pairs},
                    context_);
    add(with_costs(std::move(inherited_)));
    return true;
  }

  // In units: the median of what the pairs of the plan cost, but no more than kMostUsualRatio times
  // the least of those that is not zero.
  [[nodiscard]] double usual_cost(std::span<const Cost> dual) const {
    Array<Cost> paid;
    double least = HUGE_VAL;
    for (const auto& [row, column, amount] : master_->shipments()) {
      paid.push_back(std::abs(dual[row] + dual[column]));
      if (paid.back() > 0 || costs_.cost(row, column) != 0)
        least = std::min(least, static_cast<double>(paid.back()));
    }
    return paid.empty()
               ? 0
               : std::min(static_cast<double>(median_of<Cost>(paid)), kMostUsualRatio * least);
  }

  // Both return how many were added for each node.
  double add(std::span<const Candidate> pairs) {
    context_.monitor.log(2, "%d x %d: %zu more candidates after %" PRId64 " pivots, %.3f s",
                         costs_.rows(), costs_.columns(), pairs.size(), context_.statistics.pivots,
                         context_.monitor.seconds());
    if (!pairs.empty()) master_->add(pairs);
    return 1.0 * count_of(pairs) / std::max(costs_.nodes(), 1);
  }
  double add_candidates() {
    const Array<Cost> dual = master_->duals();
    take_duals(dual);
    if (has_few_pairs()) return 0;
    slack_ = tolerance_ > 0 ? static_cast<Cost>(tolerance_ * usual_cost(dual)) : 0;
    Array<Candidate> pairs = priced_pairs(-scale_.value_of(4 * slack_ + 1) / 4);
    std::erase_if(pairs, [&](const Candidate& pair) {
      return pair.cost + slack_ >= dual[pair.row] + dual[pair.column];
    });
    return add(pairs);
  }

  // Reaches an optimum among the candidates that has no artificial flow, if it can. Ceilings beyond
  // any one cost rise only if no pair at all would help.
  bool ship_all() {
    while (master_->optimise()) {
      if (master_->ships_all()) return true;
      if (add_candidates() > (master_->least_rise() > kMostUnits ? 0 : kManyCandidates)) continue;
      if (master_->least_rise() > Master::kMostRise) return false;
      master_->raise_ceilings();
    }
    return false;
  }

  // Leaves the duals in dual_.
  bool solve_roughly() {
    if (!start()) return false;
    while (ship_all()) {
      if (add_candidates() < kFewCandidates) return true;
    }
    return false;
  }

  const Costs& costs_;
  Masses masses_;
  FixedPoint scale_;
  Context context_;
  Array<double> dual_;
  Array<Node> order_;  // of the nodes with mass
  std::optional<Master> master_;
  Array<Candidate> inherited_;  // the pairs between groups that the coarser plan joins
  double tolerance_;
  Cost slack_ = 0;        // a reduced cost may be this far below zero
  double off_scale_ = 0;  // the greatest magnitude of a cost that was offered but did not fit
};

}  // namespace

ScaledOptimum generate_columns(const Costs& costs, const Masses& masses, const FixedPoint& scale,
                               double tolerance, NearPairs* near, const Context& context) {
  Level level(costs, masses, scale, tolerance, context);
  Random random(context.parameters.seed);
  level.guess_duals(random);
  return level.solve(near);
}

}  // namespace pdn

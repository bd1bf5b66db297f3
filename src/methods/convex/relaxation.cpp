#include "methods/convex/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "methods/convex/polish.hpp"
#include "methods/convex/typical_sizes.hpp"
#include "methods/crossover/projection.hpp"
#include "methods/ipm/partition.hpp"
#include "methods/ipm/predictor_corrector.hpp"
#include "network/problem.hpp"
#include "network/select_arcs.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

// Of a typical cost over a typical flow. It keeps Theta within what the Laplacian solver resolves,
// and holds back only arcs whose reduced costs are this small a share of a cost.
constexpr double kLeastCurvature = 1e-7;
// Of a typical weight, once the gap is so fine a share of what the flow pays.
constexpr double kLeastWeight = 1e-12;
constexpr double kMostWeight = 1e20;  // within what the Laplacian solver takes
constexpr double kFineGap = 1e-8;
// The duality gap, as a share of what the flow pays, below which the predictor is to be trusted,
// and below which doubles have no more to give.
constexpr double kTellingGap = 1e-3;
constexpr double kLeastGap = 1e-19;
// The imbalance is at most this share of all flows.
constexpr double kMostImbalance = 0.3;
// A smaller move of a flow is lost in rounding it.
constexpr double kLeastMove = 0.25;
// An arc is decided when the predictor takes all or none of its nearer slack, to this margin.
constexpr double kDecidedMargin = 0.1;
// On such an arc, the predictor's step is right to within one part in so many.
constexpr double kStepAccuracy = 100;
// Times the root of all arcs: so many may be left in doubt. The first pieces allow for a move of a
// unit or two. A longer one can cost a round of the ascent, and so counts as many.
constexpr double kDoubtScale = 0.5;
constexpr double kShortMove = 2;
constexpr int kDoubtsPerLongMove = 50;
// A move of this share of the precision is of no account.
constexpr double kNegligibleShare = 0.01;
// From this gap on nearly every arc is on its side, so polishing is tried, and again at each fall.
constexpr double kFirstPolishingGap = 1e-9;
constexpr double kFallBetweenPolishes = 1000;
// Well short of kMaxPotential, and of where a double loses the last units.
constexpr double kFarPotential = 1e16;

class QuadraticMethod final : public PredictorCorrector {
 public:
  QuadraticMethod(ConvexNetwork& network, std::span<const double> curvature, const Context& context)
      : PredictorCorrector(network, curvature, false, context),
        convex_(network),
        curvature_(curvature),
        most_tolerance_(network.tolerance) {}

 private:
  // Stops once they are more than `most`.
  [[nodiscard]] double count_doubts(Range arcs, double most) const {
    const auto tolerance = static_cast<double>(convex_.tolerance);
    double doubts = 0;
    for (Arc arc = arcs.begin; arc < arcs.end && doubts <= most; ++arc) {
      const double move = std::abs(iterate_.predicted_dx[arc]);
      if (move < least_move_) continue;
      const double fall = predicted_fall(iterate_, arc);
      const bool is_decided = std::min(std::abs(fall), std::abs(1 - fall)) < kDecidedMargin;
      const double miss = move * curvature_[arc] / (is_decided ? kStepAccuracy : 1);
      if (curvature_[arc] > 0 ? miss > tolerance : !is_decided)
        doubts += move > kShortMove ? kDoubtsPerLongMove : 1;
    }
    return doubts;
  }

  [[nodiscard]] bool is_ready(const Indicators& /*indicators*/) override {
    const PhaseTimer timer(context_.monitor, context_.statistics.step_seconds);
    const TypicalSizes typical(convex_, [&](Arc arc) { return iterate_.x[arc]; });
    const auto [flow, cost, weight, sampled_volume] = typical;
    const double volume = convex_.origin.empty() ? iterate_.flow() : sampled_volume;
    const double gap = iterate_.gap() / (cost * volume);
    if (gap < kFineGap && iterate_.least_weight == 0) iterate_.reprice();
    if (gap < kFineGap)
      iterate_.least_weight =
          static_cast<float>(std::clamp(kLeastWeight * weight, 1 / kMostWeight, kMostWeight));
    iterate_.least_curvature = kLeastCurvature * cost / flow;
    typical.set_tolerance(convex_, most_tolerance_);
    least_move_ = std::max(kLeastMove, kNegligibleShare * convex_.precision * flow);
    if (gap > kTellingGap || iterate_.infeasibility() > kMostImbalance * volume) return false;
    refuse_steep_costs();
    const double most = kDoubtScale * std::sqrt(network_.arcs());
    const double doubts = context_.team.reduce(
        network_.arcs(), [&](Range arcs) { return count_doubts(arcs, most); }, std::plus());
    has_no_more_to_tell_ = gap < kLeastGap || doubts <= most;
    const bool is_due = convex_.tolerance > 0 && gap < polishing_gap_;
    if (is_due) polishing_gap_ = gap / kFallBetweenPolishes;
    return has_no_more_to_tell_ || is_due;
  }

  [[nodiscard]] double widest_gap() const {
    double widest = 1;
    for (Arc arc = 0; arc < network_.arcs(); ++arc)
      widest = std::max(widest, 2 * size_of_cost(convex_, arc, iterate_.x[arc]));
    return widest;
  }

  // Real data can be scaled anew, and the exact methods would take long to find that they must be.
  // A cost that was clamped stays so on every scale, and with it the gaps behind empty arcs.
  void refuse_long_paths(const Array<double>& potential) const {
    const auto is_beyond = [](double y) {
      return std::abs(y) > static_cast<double>(kMaxPotential);
    };
    if (convex_.tolerance == 0 || std::ranges::none_of(potential, is_beyond) ||
        widest_gap() >= static_cast<double>(kMaxPotential))
      return;
    throw Overflow(NumberKind::kCosts,
                   "the marginal costs along a path add up beyond the limit of 2^61");
  }

  // Likewise if a flow is held back by the bound that keeps its marginal cost within the limit.
  void refuse_steep_costs() const {
    constexpr double kNearLimit = 0.95 * kMaxCost;
    for (Arc arc = 0; convex_.tolerance > 0 && arc < network_.arcs(); ++arc) {
      const auto first = static_cast<double>(network_.cost[arc]);
      const double span = curvature_[arc] * static_cast<double>(network_.capacity[arc]);
      // A cost that was clamped is at the limit from the first unit on.
      if (std::abs(first + curvature_[arc] * iterate_.x[arc]) > kNearLimit &&
          span > 0.5 * kMaxCost) {
        throw Overflow(NumberKind::kCosts, "a marginal cost would pass the limit of 2^60");
      }
    }
  }

  // Behind arcs that can carry nothing, the potentials run off without end. A gap between them that
  // is wider than any marginal cost can shrink, and every reduced cost keeps its sign.
  void close_gaps_in_potentials(Array<double>& y) const {
    const auto is_in_range = [](double potential) { return std::abs(potential) < kFarPotential; };
    const auto is_finite = [](double potential) { return std::isfinite(potential); };
    if (std::all_of(y.begin(), y.end(), is_in_range) || !std::all_of(y.begin(), y.end(), is_finite))
      return;
    const double widest = widest_gap();
    Array<Node> order(y.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](Node a, Node b) { return y[a] < y[b]; });
    const Array<double> old = y;
    const int middle = count_of(order) / 2;
    y[order[middle]] = 0;
    for (const int way : {1, -1}) {
      Node anchor = order[middle];
      for (int i = middle + way; i >= 0 && i < count_of(order); i += way) {
        const Node node = order[i];
        const Node last = order[i - way];
        const bool is_far = std::abs(old[node] - old[last]) > widest;
        y[node] = is_far ? y[last] + way * widest : y[anchor] + (old[node] - old[anchor]);
        if (is_far) anchor = node;
      }
    }
  }

  // Near the optimum the predictor's whole step goes most of the way that is left, and it takes an
  // arc that heads for a bound there. The free linear arcs get a reduced cost of exactly zero, and
  // take up the imbalances.
  Solution rounded(bool takes_step) {
    Array<double> y = iterate_.y;
    for (Node node = 0; takes_step && node < network_.nodes(); ++node) y[node] += system_->dy[node];
    close_gaps_in_potentials(y);
    if (takes_step) refuse_long_paths(y);
    Array<Flow> flow = iterate_.rounded_flow();
    Array<Arc> free_arcs = select_arcs(network_.arcs(), context_.team, [&](Arc arc) {
      const double fall = predicted_fall(iterate_, arc);
      const Flow capacity = network_.capacity[arc];
      if (takes_step && fall > (curvature_[arc] == 0 ? 2 * kDecidedMargin : 1 - kDecidedMargin)) {
        flow[arc] = iterate_.s[arc] < iterate_.x[arc] ? capacity : 0;
      } else if (takes_step && std::abs(iterate_.predicted_dx[arc]) < 0x1p61) {
        flow[arc] += std::clamp<Flow>(std::llround(iterate_.predicted_dx[arc]), -flow[arc],
                                      capacity - flow[arc]);
      }
      return int{curvature_[arc] == 0} & int{std::abs(fall) < kDecidedMargin};
    });
    const Array<Branch> forest = heaviest_rooted_forest(iterate_.endpoints(), iterate_.theta,
                                                        std::move(free_arcs), Precision::kOctave);
    Pseudoflow guess(network_, {std::move(flow),
                                project_potentials(network_, forest, y, kRoundingOffset).whole});
    for (const Branch& branch : forest) push_to_parent(guess, branch);
    return std::move(guess.solution);
  }

  Verdict finish(bool is_last) override {
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    Solution guess = rounded(!is_last);
    const bool ends = is_last || has_no_more_to_tell_;
    if (ends) system_.reset();
    bool is_close = false;
    if (convex_.tolerance > 0) {
      Polished polished = polish(convex_, std::move(guess), context_);
      is_close = polished.error <= convex_.negligible_flow;
      // In the last iterations, rounding errors can make a guess worse than the one before.
      if (best_.solution.flow.empty() || polished.error < best_.error) best_ = std::move(polished);
      if (!ends && !is_close) return Verdict::kUndecided;
      guess = std::move(best_.solution);
    }
    solution_ = std::move(guess);
    return is_last && !is_close ? Verdict::kGaveUp : Verdict::kOptimal;
  }

  ConvexNetwork& convex_;
  std::span<const double> curvature_;
  Cost most_tolerance_;
  double least_move_ = kLeastMove;
  double polishing_gap_ = kFirstPolishingGap;
  bool has_no_more_to_tell_ = false;
  Polished best_{};
};

}  // namespace

Outcome solve_relaxation(ConvexNetwork& network, const Context& context) {
  Array<double> curvature(network.arcs());
  context.team.for_each(network.arcs(),
                        [&](Arc arc) { curvature[arc] = 2 * network.cost_of(arc).q(); });
  return QuadraticMethod(network, curvature, context).solve();
}

}  // namespace pdn

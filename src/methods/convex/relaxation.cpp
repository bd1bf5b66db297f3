#include "methods/convex/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "methods/crossover/projection.hpp"
#include "methods/ipm/partition.hpp"
#include "methods/ipm/predictor_corrector.hpp"
#include "network/problem.hpp"
#include "network/select_arcs.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

constexpr int kSampledArcs = 4000;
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
// The last Newton system is solved to this share of the tolerance.
constexpr double kLastAccuracy = 0.01;
// Well short of kMaxPotential, and of where a double loses the last units.
constexpr double kFarPotential = 1e16;

class QuadraticMethod final : public PredictorCorrector {
 public:
  QuadraticMethod(ConvexNetwork& network, std::span<const double> curvature, double precision,
                  const Context& context)
      : PredictorCorrector(network, curvature, false, context),
        convex_(network),
        curvature_(curvature),
        precision_(precision),
        most_tolerance_(static_cast<double>(network.tolerance)) {}

 private:
  // Means over the arcs, weighted by their flows. That of the costs is geometric.
  struct Typical {
    double flow = 1;
    double cost = 1;
    double weight = 1;  // flow over cost or, if less, Theta on a free quadratic arc
  };

  [[nodiscard]] double size_of_cost(Arc arc) const {
    return std::abs(static_cast<double>(network_.cost[arc])) + curvature_[arc] * iterate_.x[arc];
  }

  [[nodiscard]] Typical typical() const {
    double volume = 0;
    double squares = 0;
    double paying = 0;
    double octaves = 0;
    double curved = 0;
    double curved_octaves = 0;
    for (Arc arc = 0; arc < network_.arcs(); arc += (network_.arcs() / kSampledArcs) | 1) {
      const double x = iterate_.x[arc];
      const double cost = size_of_cost(arc);
      volume += x;
      squares += x * x;
      if (curvature_[arc] > 0) {
        ++curved;
        curved_octaves += std::ilogb(curvature_[arc]);
      }
      if (!(cost >= 1)) continue;
      paying += x;
      octaves += x * std::ilogb(cost);
    }
    const double flow = squares / volume;
    const double cost = paying > 0 ? std::exp2(octaves / paying) : 1;
    return {flow, cost,
            std::min(flow / cost, curved > 0 ? std::exp2(-curved_octaves / curved) : HUGE_VAL)};
  }

  [[nodiscard]] double count_doubts(Range arcs) const {
    const auto tolerance = static_cast<double>(convex_.tolerance);
    double doubts = 0;
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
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
    const auto [flow, cost, weight] = typical();
    const double gap = iterate_.gap() / (cost * iterate_.flow());
    if (gap < kFineGap && iterate_.least_weight == 0) iterate_.reprice();
    if (gap < kFineGap)
      iterate_.least_weight =
          static_cast<float>(std::clamp(kLeastWeight * weight, 1 / kMostWeight, kMostWeight));
    iterate_.least_curvature = kLeastCurvature * cost / flow;
    convex_.tolerance = static_cast<Cost>(std::min(most_tolerance_, precision_ * cost));
    least_move_ = std::max(kLeastMove, kLastAccuracy * precision_ * flow);
    if (gap > kTellingGap || iterate_.infeasibility() > kMostImbalance * iterate_.flow())
      return false;
    const double doubts = context_.team.reduce(
        network_.arcs(), [&](Range arcs) { return count_doubts(arcs); }, std::plus());
    context_.monitor.log(3, "     doubts: %.0f", doubts);
    return gap < kLeastGap || doubts <= kDoubtScale * std::sqrt(network_.arcs());
  }

  // Near the optimum, the predictor's whole step goes most of the way that is left.
  void take_last_step() {
    if (convex_.tolerance > 0) {
      const double error = kLastAccuracy * static_cast<double>(convex_.tolerance);
      sharpen_predictor(network_.nodes() * error * error * typical().weight);
    }
    for (Node node = 0; node < network_.nodes(); ++node) iterate_.y[node] += system_->dy[node];
    context_.team.for_each(network_.arcs(), [&](Arc arc) {
      iterate_.x[arc] += iterate_.predicted_dx[arc];
      iterate_.s[arc] -= iterate_.predicted_dx[arc];
    });
  }

  [[nodiscard]] double widest_gap() const {
    double widest = 1;
    for (Arc arc = 0; arc < network_.arcs(); ++arc)
      widest = std::max(widest, 2 * size_of_cost(arc));
    return widest;
  }

  // Real data can be scaled anew, and the exact methods would take long to find that they must be.
  // A cost that was clamped stays so on every scale, and with it the gaps behind empty arcs.
  void refuse_long_paths() const {
    const auto is_beyond = [](double y) {
      return std::abs(y) > static_cast<double>(kMaxPotential);
    };
    if (convex_.tolerance == 0 || std::none_of(iterate_.y.begin(), iterate_.y.end(), is_beyond) ||
        widest_gap() >= static_cast<double>(kMaxPotential))
      return;
    throw Overflow(NumberKind::kCosts,
                   "the marginal costs along a path add up beyond the limit of 2^61");
  }

  // Behind arcs that can carry nothing, the potentials run off without end. A gap between them that
  // is wider than any marginal cost can shrink, and every reduced cost keeps its sign.
  void close_gaps_in_potentials() {
    Array<double>& y = iterate_.y;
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

  // The free linear arcs get a reduced cost of exactly zero, and take up the imbalances.
  Verdict finish(bool is_last) override {
    Array<Arc> free_arcs = select_arcs(network_.arcs(), context_.team, [&](Arc arc) {
      return int{curvature_[arc] == 0} &
             int{std::abs(predicted_fall(iterate_, arc)) < kDecidedMargin};
    });
    if (!is_last) take_last_step();
    const PhaseTimer timer(context_.monitor, context_.statistics.finish_seconds);
    system_.reset();
    close_gaps_in_potentials();
    if (!is_last) refuse_long_paths();
    const Array<Branch> forest = heaviest_rooted_forest(iterate_.endpoints(), iterate_.theta,
                                                        std::move(free_arcs), Precision::kOctave);
    Pseudoflow guess(network_,
                     {iterate_.rounded_flow(),
                      project_potentials(network_, forest, iterate_.y, kRoundingOffset).whole});
    for (const Branch& branch : forest) push_to_parent(guess, branch);
    solution_ = std::move(guess.solution);
    return is_last ? Verdict::kGaveUp : Verdict::kOptimal;
  }

  ConvexNetwork& convex_;
  std::span<const double> curvature_;
  double precision_;
  double most_tolerance_;
  double least_move_ = kLeastMove;
};

}  // namespace

Outcome solve_relaxation(ConvexNetwork& network, double precision, const Context& context) {
  Array<double> curvature(network.arcs());
  context.team.for_each(network.arcs(),
                        [&](Arc arc) { curvature[arc] = 2 * network.cost_of(arc).q(); });
  return QuadraticMethod(network, curvature, precision, context).solve();
}

}  // namespace pdn

#include "model/even_ties.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <tuple>
#include <utility>

#include "model/scale.hpp"

namespace pdn {
namespace {

// The arcs on which the optima of a problem differ, and one optimal flow on them.
class TiedArcs {
 public:
  explicit TiedArcs(Node nodes) : number_(nodes, kNone) {}

  // Nodes count from 0. The flow on an arc that is not counted, such as a hub's, may be anything.
  void add(Arc arc, Node tail, Node head, Flow least, Flow flow, Flow most, bool is_counted);
  // Calls take(arc, flow) with the flows of the least sum of squares.
  template <class Take>
  void even_out(const Job& job, const Take& take) const {
    const Array<Flow> flow = least_squares(job);
    for (Arc arc = 0; arc < count_of(flow); ++arc) take(origin_[arc], flow[arc]);
  }

 private:
  Node number_of(Node node);
  [[nodiscard]] Array<Flow> least_squares(const Job& job) const;

  Array<Node> number_;
  Array<Arc> origin_;
  OwnedProblem problem_;  // its supplies are in shipped_
  Array<Cost> weight_;
  Array<Int128> shipped_;
  Flow largest_ = 0;
};

Node TiedArcs::number_of(Node node) {
  if (number_[node] == kNone) {
    number_[node] = count_of(shipped_);
    shipped_.push_back(0);
  }
  return number_[node];
}

void TiedArcs::add(Arc arc, Node tail, Node head, Flow least, Flow flow, Flow most,
                   bool is_counted) {
  if (least == most) return;
  const Node from = number_of(tail);
  const Node to = number_of(head);
  problem_.add_arc(from, to, least, most, 0);
  origin_.push_back(arc);
  weight_.push_back(is_counted ? 1 : 0);
  shipped_[from] += flow;
  shipped_[to] -= flow;
  largest_ = std::max(largest_, std::abs(flow));
}

Array<Flow> TiedArcs::least_squares(const Job& job) const {
  if (origin_.empty()) return {};
  Array<Flow> supply;
  for (const Int128 amount : shipped_) {
    supply.push_back(static_cast<Flow>(std::clamp<Int128>(amount, -kUnlimited, kUnlimited)));
  }
  Problem problem = problem_.view();
  problem.supply = supply;
  problem.quadratic.q = weight_;
  if (job.has_real_flows) {
    const double precision = precision_of(job.settings);
    problem.quadratic = {
        weight_, {}, 1 + static_cast<Cost>(precision * static_cast<double>(largest_)), precision};
  }
  job.monitor.log(1, "ties: %d arcs can change at no cost", problem.arcs());
  // These two go on describing the solve for the costs.
  const auto described = std::pair(job.statistics.method, job.statistics.threads);
  Answer answer;
  try {
    answer = solve(problem, {}, job.settings, job.monitor, job.statistics);
  } catch (const Failure& failure) {
    if (failure.status() != Status::kOutOfRange) throw;
    throw Failure(Status::kOutOfRange,
                  "ties=even: the squares of the tied flows are too large; along "
                  "a path the flows may add up to 2^59");
  }
  if (answer.status != Status::kOptimal) {
    throw Failure(Status::kInternalError, "the tied arcs have lost their flow");
  }
  std::tie(job.statistics.method, job.statistics.threads) = described;
  return std::move(answer.solution.flow);
}

}  // namespace

double precision_of(const Settings& settings) {
  // A digit better than is promised. Below six digits there is no time left to save.
  return std::pow(10.,
                  kGuardDigits - 1 - std::max<double>(static_cast<double>(settings.digits), 6));
}

void share_ties(const Problem& problem, Arc counted, Solution& optimum, const Job& job) {
  TiedArcs tied(problem.nodes());
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const ArcCost cost = problem.cost_of(arc);
    const Node tail = problem.tail_of(arc);
    const Node head = problem.head_of(arc);
    const Int128 worth = Int128{optimum.potential[tail]} - optimum.potential[head];
    const Flow flow = optimum.flow[arc];
    Flow least = problem.lower_of(arc);
    Flow most = problem.upper_of(arc);
    if (cost.is_linear() ? cost.linear != worth : job.has_real_flows) continue;
    if (!cost.is_linear()) {
      least = cost.flow_at(worth, least, flow);
      most = cost.flow_at(worth + 1, flow, most);
    }
    tied.add(arc, tail, head, least, flow, most, arc < counted);
  }
  tied.even_out(job, [&](Arc arc, Flow flow) { optimum.flow[arc] = flow; });
  std::optional<std::string> fault = find_flow_fault(problem, optimum.flow);
  if (!fault) fault = find_slackness_fault(problem, optimum.flow, optimum.potential);
  if (fault) throw Failure(Status::kInternalError, "final check: " + *fault);
}

void share_ties(const WideNetwork& network, Arc counted, WideSolution& optimum, const Job& job) {
  Array<Arc> arcs;
  BigDecimal volume;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    job.monitor.tick(kWideWork);
    if (reduced_cost(network, optimum, arc).sign() != 0) continue;
    arcs.push_back(arc);
    volume += optimum.flow[arc].magnitude();
  }
  if (volume.sign() == 0) return;
  const int finest = order_of(volume.truncated()) - kShortDigits;
  const int place = job.has_real_flows ? finest : std::max(finest, 0);
  const auto units_of = [&](Arc arc) { return nearest_units(optimum.flow[arc], place, kWordSize); };
  const auto steps_in = [&](const BigDecimal& slack) {
    return to_clamped_units(slack.truncated(), -place, kWordSize, Rounding::kDown);
  };
  TiedArcs tied(network.nodes());
  for (const Arc arc : arcs) {
    const BigDecimal& flow = optimum.flow[arc];
    const Flow units = units_of(arc);
    tied.add(arc, network.tail[arc], network.head[arc], units - steps_in(flow - network.lower[arc]),
             units, units + steps_in(network.upper[arc] - flow), arc < counted);
  }
  tied.even_out(job, [&](Arc arc, Flow units) {
    optimum.flow[arc] += Decimal{units - units_of(arc), place};
  });
}

}  // namespace pdn

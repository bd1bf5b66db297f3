#include "postsolve/even_ties.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <tuple>
#include <utility>

#include "network/audit.hpp"
#include "numbers/scale.hpp"
#include "solver/solve.hpp"

namespace pdn {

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
  } catch (const Overflow&) {
    throw Overflow(NumberKind::kAmounts,
                   "ties=even: the squares of the tied flows are too large; along "
                   "a path the flows may add up to 2^59");
  }
  if (answer.status != Status::kOptimal) {
    throw Failure(Status::kInternalError, "the tied arcs have lost their flow");
  }
  std::tie(job.statistics.method, job.statistics.threads) = described;
  return std::move(answer.solution.flow);
}

double precision_of(const Settings& settings) {
  // A digit better than is promised.
  return std::pow(10., kGuardDigits - 1 - quadratic_digits(settings));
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
  Team alone(1);
  const Audit audit(problem, optimum.flow, optimum.potential, alone);
  const auto& fault = audit.flow_fault ? audit.flow_fault : audit.slackness_fault;
  if (fault) throw Failure(Status::kInternalError, "final check: " + *fault);
}

}  // namespace pdn

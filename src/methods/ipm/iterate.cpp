#include "methods/ipm/iterate.hpp"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cmath>
#include <utility>

#include "network/ordering.hpp"
#include "support/quantile.hpp"

namespace pdn {
namespace {

// The smaller of x and s where mu/x - mu/s equals the reduced cost, in a form that cannot cancel.
double nearer_slack(double reduced_cost, double capacity, double mu) {
  const double pull = std::abs(reduced_cost) * capacity / (2 * mu);
  return capacity / (1 + pull + std::sqrt(1 + pull * pull));
}

// Where mu/x equals reduced_cost + curvature x.
double flow_held_by_curvature(double reduced_cost, double curvature, double mu) {
  const double sum =
      std::abs(reduced_cost) + std::sqrt(reduced_cost * reduced_cost + 4 * curvature * mu);
  return reduced_cost >= 0 ? 2 * mu / sum : sum / (2 * curvature);
}

}  // namespace

Iterate::Iterate(const Network& network, Array<double> potentials, double mu, Array<float> reach,
                 Isa isa, Team& team, std::span<const double> curvature)
    : x(network.arcs()),
      s(x.size()),
      reduced_cost(x.size()),
      z(x.size()),
      w(x.size()),
      theta(x.size()),
      predicted_dx(x.size()),
      y(std::move(potentials)),
      network_(network),
      curvature_(curvature),
      reach_(std::move(reach)),
      passes_(arc_passes(isa)),
      team_(team),
      are_ends_scattered_(is_scattered(network)),
      parts_(team.parts()),
      sums_(network.ends(), team),
      first_y_(y),
      base_(y.size()),
      per_target_(y.size()),
      per_correction_(y.size()) {
  team.for_each(network.arcs(), [&](Arc arc) {
    const double price =
        static_cast<double>(network.cost[arc]) - y[network.tail[arc]] + y[network.head[arc]];
    const auto capacity = static_cast<double>(network.capacity[arc]);
    const double range = range_of(arc);
    const double near = nearer_slack(price, range, mu);
    assert(near > 0 && near < capacity);
    x[arc] = price >= 0 ? near : range - near;
    s[arc] = price >= 0 ? capacity - near : (capacity - range) + near;
    reduced_cost[arc] = price;
    if (!curvature_.empty() && curvature_[arc] > 0) {
      const double most = flow_held_by_curvature(price, curvature_[arc], mu);
      if (most < x[arc]) {
        x[arc] = most;
        s[arc] = std::max(s[arc], capacity - most);
      }
      reduced_cost[arc] += curvature_[arc] * x[arc];
    }
    z[arc] = static_cast<float>(mu / x[arc]);
    w[arc] = static_cast<float>(mu / s[arc]);
    theta[arc] = predicted_dx[arc] = 0;
  });
  advance({nullptr, 0, 0}, {});
  first_infeasibility_ = std::max(infeasibility_, 1.0);
}

double Iterate::range_of(Arc arc) const {
  const auto capacity = static_cast<double>(network_.capacity[arc]);
  return reach_.empty() ? capacity : std::min<double>(capacity, reach_[arc]);
}

// It goes by z - w, since the reduced costs of a stalled iterate can be far from feasible.
void Iterate::recentre(double mu) {
  team_.for_each(network_.arcs(), [&](Arc arc) {
    const double old_x = x[arc];
    const double near = nearer_slack(z[arc] - w[arc], range_of(arc), mu);
    if (near > std::min(x[arc], s[arc])) {
      const double far = static_cast<double>(network_.capacity[arc]) - near;
      x[arc] = old_x < s[arc] ? near : far;
      s[arc] = old_x < s[arc] ? far : near;
    }
    if (!is_linear()) reduced_cost[arc] += curvature_[arc] * (x[arc] - old_x);
    z[arc] = static_cast<float>(mu / x[arc]);
    w[arc] = static_cast<float>(mu / s[arc]);
  });
  advance({nullptr, 0, 0}, {});
}

void Iterate::right_side(double target, double correction, std::span<double> f) const {
  if (target == 0 && correction == 0) {
    return team_.for_each(count_of(f), [&](Node node) { f[node] = base_[node]; });
  }
  team_.for_each(count_of(f), [&, target, correction](Node node) {
    f[node] = base_[node] + target * per_target_[node] + correction * per_correction_[node];
  });
}

Indicators Iterate::predict(std::span<const double> dy) {
  team_.run([&](int index) {
    const Range arcs = sums_.arcs_of(index);
    Part& part = parts_[index];
    part.indicators =
        passes_.predict(arrays(), arcs.begin, arcs.end, dy.data(), sums_.table_of(index));
  });
  team_.for_each(count_of(y), [&](Node node) {
    const NodeSums sums = sums_.take(node);
    per_target_[node] = -sums.first;
    per_correction_[node] = -sums.second;
  });
  return total(&Part::indicators);
}

Shrinkage Iterate::measure(const Direction& direction) {
  team_.run([&](int part) {
    const Range arcs = team_.share(count_of(x), part);
    parts_[part].shrinkage = passes_.measure(arrays(), arcs.begin, arcs.end, direction);
  });
  return total(&Part::shrinkage);
}

void Iterate::advance(const Direction& direction, const Step& step) {
  team_.run([&](int index) {
    const Range arcs = sums_.arcs_of(index);
    Part& part = parts_[index];
    part.totals =
        passes_.advance(arrays(), arcs.begin, arcs.end, direction, step, sums_.table_of(index));
  });
  infeasibility_ = team_.sum([&](int part) {
    const Range nodes = team_.share(count_of(y), part);
    double infeasibility = 0;
    double priced_supply = 0;
    double priced_shortfall = 0;
    double first_priced_shortfall = 0;
    for (Node node = nodes.begin; node < nodes.end; ++node) {
      if (direction.dy != nullptr) y[node] += step.dual * direction.dy[node];
      const NodeSums sums = sums_.take(node);
      const auto supply = static_cast<double>(network_.supply[node]);
      const double shortfall = supply - sums.first;
      base_[node] = shortfall - sums.second;
      infeasibility += std::abs(shortfall);
      priced_supply += y[node] * supply;
      priced_shortfall += y[node] * shortfall;
      first_priced_shortfall += first_y_[node] * shortfall;
    }
    parts_[part].priced_supply = priced_supply;
    parts_[part].priced_shortfall = priced_shortfall;
    parts_[part].first_priced_shortfall = first_priced_shortfall;
    return infeasibility;
  });
  totals_ = total(&Part::totals);
  const double priced_supply = total(&Part::priced_supply);
  primal_objective_ =
      totals_.priced_flow + priced_supply - total(&Part::priced_shortfall) - totals_.quadratic;
  dual_objective_ = priced_supply - totals_.priced_bounds - totals_.quadratic;
  priced_residuals_ = totals_.gap - totals_.priced_bounds - totals_.priced_flow +
                      total(&Part::priced_shortfall) - total(&Part::first_priced_shortfall);
}

void Iterate::limit_range_of_weights(float widest) {
  // Positive floats are ordered as their bits are, and a loop over those is vectorised.
  using Extremes = std::pair<std::int32_t, std::int32_t>;
  const auto join = [](Extremes a, Extremes b) {
    return Extremes{std::min(a.first, b.first), std::max(a.second, b.second)};
  };
  const auto extremes_of = [&](Range arcs) {
    Extremes found{INT32_MAX, 0};
    for (Arc arc = arcs.begin; arc < arcs.end; ++arc) {
      const auto bits = std::bit_cast<std::int32_t>(theta[arc]);
      found = join(found, {bits, bits});
    }
    return found;
  };
  const auto [lightest, heaviest] = team_.reduce(count_of(theta), extremes_of, join);
  const float least = std::bit_cast<float>(heaviest) / widest;
  least_weight = std::bit_cast<float>(lightest) < least ? least : 0;
}

void Iterate::reprice() {
  Array<double> sorted = y;
  const double middle = median_of(std::span(sorted));
  for (double& potential : y) potential -= middle;
  team_.for_each(count_of(x), [&](Arc arc) {
    const double rise = curvature_.empty() ? 0 : curvature_[arc] * x[arc];
    reduced_cost[arc] = static_cast<double>(network_.cost[arc]) + rise -
                        (y[network_.tail[arc]] - y[network_.head[arc]]);
  });
  advance({nullptr, 0, 0}, {});
}

Array<Flow> Iterate::rounded_flow() const {
  Array<Flow> flow(x.size());
  team_.for_each(count_of(x), [&](Arc arc) {
    // The smaller slack is the accurate one. After a breakdown it may be anything, even NaN.
    const double near = std::min(x[arc], s[arc]) + 0.5;
    const Flow capacity = network_.capacity[arc];
    const Flow gap = near > 0 && near < static_cast<double>(capacity) ? static_cast<Flow>(near) : 0;
    flow[arc] = s[arc] < x[arc] ? capacity - gap : gap;
  });
  return flow;
}

ArcArrays Iterate::arrays() {
  return {network_.tail.data(),
          network_.head.data(),
          curvature_.empty() ? nullptr : curvature_.data(),
          least_curvature,
          x.data(),
          s.data(),
          reduced_cost.data(),
          z.data(),
          w.data(),
          theta.data(),
          predicted_dx.data(),
          are_ends_scattered_};
}

template <class T>
T Iterate::total(T Part::*member) const {
  T sum{};
  for (const Part& part : parts_) sum = sum + part.*member;
  return sum;
}

}  // namespace pdn

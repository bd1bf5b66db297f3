#include "model/shifted_costs.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "scaling/amounts.hpp"
#include "support/quantile.hpp"

namespace pdn {

Decimal decimal_cost(const Costs& costs, Node row, Node column) {
  const std::optional<Int128> whole = costs.whole_cost(row, column);
  return whole ? Decimal{*whole} : decimal_of(costs.cost(row, column));
}

ShiftedCosts::ShiftedCosts(const Costs& given, Potentials potentials, int place, bool may_round,
                           const Context& context)
    : Costs(given.rows(), given.columns(), context),
      given_(given),
      potentials_(std::move(potentials)),
      place_(place),
      may_round_(may_round),
      rough_(potentials_, place, DBL_EPSILON),
      to_units_(-place),
      shift_(nodes(), 0.0),
      shift_size_(nodes(), 0.0) {
  for (const auto& [units, layer_place] : potentials_.layers()) {
    Array<Cost> own(units.begin(), units.begin() + nodes());
    const Cost middle = own.empty() ? 0 : median_of<Cost>(own);
    const PowerOfTen from_units(layer_place);
    for (Node node = 0; node < nodes(); ++node) {
      const double term = from_units.times(static_cast<double>(units[node] - middle));
      shift_[node] += node < rows() ? term : -term;
      shift_size_[node] += std::abs(term);
    }
  }
}

double ShiftedCosts::rough_cost(double given, Node tail, Node head) const {
  // The bound on the error is several times the true one, which is about one unit in the last
  // place.
  constexpr double kMostRoundedUnits = 0x1p56;
  constexpr double kFarUnits = 0x1p52;
  const auto [units, error] = rough_(given, std::abs(given), tail, head);
  if (error <= 0.25 || std::abs(units) - 2 * error > kFarUnits) return units;
  const double size = to_units_.times(std::abs(given));
  return may_round_ && size <= kMostRoundedUnits && error <= kNoiseShare * size ? units : NAN;
}

double ShiftedCosts::in_units(const BigDecimal& reduced) const {
  const Decimal value = reduced.truncated();
  return std::clamp(estimate_of({value.digits, value.exponent - place_}), -DBL_MAX, DBL_MAX);
}

BigDecimal ShiftedCosts::exact_cost(Node row, Node column) const {
  return potentials_.reduced_cost(decimal_cost(given_, row, column), row, column);
}

double ShiftedCosts::cost(Node row, Node column) const {
  const double given = given_.cost(row, column);
  if (!std::isfinite(given)) return given;
  const double units = rough_cost(given, row, column);
  return std::isnan(units) ? in_units(exact_cost(row, column)) : units;
}

double ShiftedCosts::price(Node node, double given) const {
  if (!std::isfinite(given)) return given;
  const auto [tail, head] = node < rows() ? std::pair(node, nodes()) : std::pair(nodes(), node);
  const double units = rough_cost(given, tail, head);
  return std::isnan(units) ? in_units(potentials_.reduced_cost(decimal_of(given), tail, head))
                           : units;
}

Array<double> ShiftedCosts::matrix() const {
  constexpr int kWorkPerEntry = 8;
  const std::size_t width = columns();
  Array<double> entries(rows() * width);
  share_out(rows(), std::int64_t{kWorkPerEntry} * (columns() + 1), context_.team.parts(),
            [&](int, Range range) {
              for (Node row = range.begin; row < range.end; ++row) {
                double* const out = entries.data() + row * width - rows();
                const Line line = given_.has_lines() ? given_.line(row, out + rows()) : Line{};
                // A huge cost that needs exact arithmetic comes again and again.
                Node last = kNone;
                double last_given = 0;
                for (Node column = rows(); column < nodes(); ++column) {
                  const double given = line.entries != nullptr
                                           ? line.factor * line.entries[column - rows()]
                                           : given_.cost(row, column);
                  out[column] = std::isfinite(given) ? rough_cost(given, row, column) : given;
                  if (!std::isnan(out[column]) || std::isnan(given)) continue;
                  const bool is_repeated =
                      last != kNone && given == last_given && potentials_.are_equal(column, last) &&
                      given_.whole_cost(row, column) == given_.whole_cost(row, last);
                  out[column] = is_repeated ? out[last] : in_units(exact_cost(row, column));
                  last = column;
                  last_given = given;
                }
              }
            });
  return entries;
}

// What overflows becomes a dual that lets every pair pass.
Array<double> ShiftedCosts::given_duals(std::span<const double> dual, double margin_share) const {
  const PowerOfTen from_units(place_);
  Array<double> duals(nodes());
  for (Node node = 0; node < nodes(); ++node) {
    const double own = from_units.times(dual[node]);
    const double sum = shift_[node] + own +
                       margin_share * (shift_size_[node] + std::abs(own) + DBL_MIN / kNoiseShare);
    duals[node] = dual[node] == -HUGE_VAL
                      ? -HUGE_VAL
                      : (sum < DBL_MAX / 4 ? std::max(sum, -DBL_MAX / 4) : HUGE_VAL);
  }
  return duals;
}

void ShiftedCosts::find_candidates(std::span<const double> dual, double cutoff,
                                   CandidateLists& lists) const {
  given_.find_candidates(given_duals(dual, 0), PowerOfTen(place_).times(cutoff), lists);
}

double ShiftedCosts::screen(std::span<const double> dual, const Visit& visit) const {
  Array<double> raised(dual.begin(), dual.end());
  for (double& own : raised) own += 0.25;
  return to_units_.times(given_.screen(given_duals(raised, 4 * kNoiseShare), visit));
}

std::unique_ptr<Costs> ShiftedCosts::sample(std::span<const Node> nodes, Node rows) const {
  std::unique_ptr<Costs> given = given_.sample(nodes, rows);
  if (!given) return nullptr;
  Potentials potentials;
  for (const auto& layer : potentials_.layers()) {
    Array<Cost> units(nodes.size() + 1, 0);
    std::transform(nodes.begin(), nodes.end(), units.begin(),
                   [&](Node node) { return layer.units[node]; });
    potentials.add(std::move(units), layer.place);
  }
  auto shifted =
      std::make_unique<ShiftedCosts>(*given, std::move(potentials), place_, may_round_, context_);
  shifted->sample_ = std::move(given);
  return shifted;
}

}  // namespace pdn

#include "model/solve_transport.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/explicit_pairs.hpp"
#include "model/scaled_transport.hpp"
#include "model/supply_modes.hpp"
#include "support/thread_count.hpp"

namespace pdn {
namespace {

// A pass over fewer entries is done before a thread has started.
constexpr double kLeastEntriesPerThread = 150'000;

// Puts faults in the caller's words.
class Complaints {
 public:
  Complaints(const TransportProblem& problem, std::int64_t base) : base_(base) {
    const auto take_sizes = [&](const auto& costs) {
      rows_ = problem.is_transposed ? costs.columns : costs.rows;
    };
    std::visit(take_sizes, problem.costs);
  }

  // Nodes go by the caller's numbers.
  [[nodiscard]] std::string name(Node node) const {
    return node < rows_ ? "row " + to_text(node + base_)
                        : "column " + to_text(node - rows_ + base_);
  }
  [[noreturn]] void refuse(Node node, const std::string& cause,
                           Status status = Status::kInvalidArgument) const {
    throw Failure(status, name(node) + ": " + cause);
  }
  [[nodiscard]] Node rows() const { return rows_; }

 private:
  std::int64_t base_;
  Node rows_ = 0;
};

// Of a cost or a price that is NaN or, once turned for a minimum, -infinity.
std::string unusable(double value, int sign) {
  if (std::isnan(value)) return " is NaN";
  return sign > 0 ? " is -infinity" : " is +infinity, in a maximum";
}

void check_form(const Matrix& matrix, bool is_transposed, const Complaints& complaints,
                Monitor& monitor) {
  if (matrix.start == nullptr) return;
  const Node first = is_transposed ? matrix.columns : 0;
  const std::int64_t base = matrix.index_base;
  for (Node row = 0; row < matrix.rows; ++row) {
    if (matrix.start[row] < base || matrix.start[row + 1] < matrix.start[row]) {
      complaints.refuse(first + row,
                        "its start is before the first place, or after the next start");
    }
  }
  for (Node row = 0; row < matrix.rows; ++row) {
    std::int64_t least = base;
    for (std::int64_t place = matrix.start[row]; place < matrix.start[row + 1]; ++place) {
      const std::int64_t index = matrix.index[place - base];
      if (index < least || index - base >= matrix.columns) {
        complaints.refuse(first + row,
                          "the index " + to_text(index) + " is out of range, or out of order");
      }
      least = index + 1;
    }
    monitor.tick(1 + matrix.start[row + 1] - matrix.start[row]);
  }
}

void check_form(const Clouds& clouds, bool /*is_transposed*/, const Complaints& complaints,
                Monitor& monitor) {
  for (Node node = 0; node < clouds.rows + clouds.columns; ++node) {
    for (const double value : std::span(clouds.point(node), clouds.dimensions)) {
      if (std::abs(value) <= kMaxCoordinate) continue;
      if (!std::isfinite(value)) complaints.refuse(node, "a coordinate is NaN or infinite");
      complaints.refuse(node, "a coordinate is beyond the limit of 1e140", Status::kOutOfRange);
    }
    monitor.tick(clouds.dimensions);
  }
}

// The solve on a scale finds such entries by itself, but cannot name them.
void check_entries(const Transport& problem, int sign, const Complaints& complaints, int parts) {
  const Costs& costs = problem.costs;
  constexpr Pair kNoPair{INT32_MAX, 0};
  std::vector<Pair> first(parts, kNoPair);
  const Array<double> lowest(costs.nodes(), -DBL_MAX / 2);
  costs.screen(lowest, [&](int part, Node row, std::span<const Node> columns) {
    for (const Node column : columns) {
      if (!(costs.cost(row, column) > -HUGE_VAL))
        first[part] = std::min(first[part], {row, column});
    }
    return first[part] == kNoPair;
  });
  const Pair pair = *std::min_element(first.begin(), first.end());
  if (pair == kNoPair) return;
  const auto [row, column] = std::minmax({problem.outer(pair.row), problem.outer(pair.column)});
  throw Failure(Status::kInvalidArgument, complaints.name(row) + ", " + complaints.name(column) +
                                              ": the cost" +
                                              unusable(costs.cost(pair.row, pair.column), sign));
}

SupplyMode mode_of(const TransportProblem& problem, Node supplies, Node demands, SupplyMode asked) {
  if (asked == SupplyMode::kDeliverMost) {
    throw Failure(Status::kInvalidArgument,
                  "supply_mode=max_flow is not for matrices or points: give a price for what "
                  "stays unmatched");
  }
  if (open_side_of(asked) != 0) {
    throw Failure(Status::kInvalidArgument,
                  "supply_mode=at_least and at_most are not for matrices or points: use "
                  "supply_limit or demand_limit");
  }
  if (!problem.unmatched.empty() && asked != SupplyMode::kExact) {
    throw Failure(Status::kInvalidArgument,
                  "prices for what stays unmatched need supply_mode=exact; a price of 0 makes a "
                  "mass a limit");
  }
  const bool is_decided = !problem.unmatched.empty() || asked != SupplyMode::kExact;
  if (!problem.is_assignment || is_decided || supplies == demands) return asked;
  return supplies > demands ? SupplyMode::kSupplyLimit : SupplyMode::kDemandLimit;
}

void take_masses(const TransportProblem& given, int sign, const Complaints& complaints,
                 Transport& problem) {
  const Node nodes = problem.costs.nodes();
  problem.mass.assign(nodes, 1.0);
  for (Node node = 0; node < nodes && !given.is_assignment; ++node) {
    const Node outer = problem.outer(node);
    const bool is_supply = problem.is_supply(node);
    const double mass = is_supply ? given.supply[outer] : given.demand[outer - complaints.rows()];
    if (!(mass >= 0) || (std::isinf(mass) && !is_limit(problem.mode, is_supply ? 1 : -1))) {
      complaints.refuse(outer, std::string(is_supply ? "the supply is " : "the demand is ") +
                                   (mass < 0 ? "negative" : (mass > 0 ? "infinite" : "NaN")));
    }
    problem.mass[node] = mass;
  }
  problem.price.resize(given.unmatched.size());
  for (Node node = 0; node < count_of(problem.price); ++node) {
    const double price = problem.price[node] = sign * given.unmatched[problem.outer(node)];
    if (!(price > -HUGE_VAL)) {
      complaints.refuse(problem.outer(node), "the price" + unusable(price, sign));
    }
  }
}

// If the diagonal costs just the same, pair by pair, it is the answer that people expect.
void prefer_diagonal(const Costs& costs, Array<Pair>& pairs) {
  const auto diagonal = [&](const Pair& pair) -> Pair {
    const Node place = costs.rows() <= costs.columns() ? pair.row : pair.column - costs.rows();
    return {place, costs.rows() + place};
  };
  const auto is_tied = [&](const Pair& pair) {
    const auto [row, column] = diagonal(pair);
    return costs.cost(row, column) == costs.cost(pair.row, pair.column) &&
           costs.whole_cost(row, column) == costs.whole_cost(pair.row, pair.column);
  };
  if (std::all_of(pairs.begin(), pairs.end(), is_tied)) {
    std::transform(pairs.begin(), pairs.end(), pairs.begin(), diagonal);
  }
}

template <class T>
void reorder(Array<T>& items, const Array<std::pair<Pair, int>>& order) {
  Array<T> sorted(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) sorted[i] = items[order[i].second];
  items = std::move(sorted);
}

TransportResult in_callers_terms(PairsResult found, const Transport& problem, int sign) {
  Array<std::pair<Pair, int>> order(found.pairs.size());
  for (int i = 0; i < count_of(order); ++i) {
    const auto [row, column] =
        std::minmax({problem.outer(found.pairs[i].row), problem.outer(found.pairs[i].column)});
    order[i] = {{row, column - problem.supplies()}, i};
  }
  std::sort(order.begin(), order.end());
  TransportResult result{{std::move(found)}, Array<Node>(2 * order.size())};
  for (std::size_t i = 0; i < order.size(); ++i) {
    result.pairs[2 * i] = order[i].first.row;
    result.pairs[2 * i + 1] = order[i].first.column;
  }
  auto& [flow, potential] = result.solution;
  reorder(flow.units, order);
  reorder(flow.wide, order);
  result.objective.digits *= sign;
  for (std::int64_t& units : potential.units) units *= sign;
  for (Decimal& value : potential.wide) value.digits *= sign;
  return result;
}

double entries_of(const Matrix& matrix) {
  return matrix.start == nullptr ? 1.0 * matrix.rows * matrix.columns : 0;
}
double entries_of(const Clouds& clouds) {
  return 1.0 * clouds.rows * clouds.columns * std::max(clouds.dimensions, kRowLanes) / 2;
}

}  // namespace

TransportResult solve_transport(const TransportProblem& given, const Job& job) {
  const Settings& settings = job.settings;
  const Complaints complaints(given, settings.index_base);
  const Matrix* matrix = std::get_if<Matrix>(&given.costs);
  const int sign = matrix == nullptr ? 1 : matrix->sign;
  std::visit(
      [&](const auto& form) { check_form(form, given.is_transposed, complaints, job.monitor); },
      given.costs);
  const double useful = std::visit([](const auto& form) { return entries_of(form); }, given.costs) /
                        kLeastEntriesPerThread;
  Team team(threads_for(useful, settings.threads));
  const Context context{settings, chosen_isa(settings.simd), team, job.monitor, job.statistics};
  const std::unique_ptr<Costs> costs =
      std::visit([&](const auto& form) { return costs_of(form, context); }, given.costs);
  const Node supplies = complaints.rows();
  const SupplyMode mode = mode_of(given, supplies, costs->nodes() - supplies, settings.supply_mode);
  Transport problem{*costs, given.is_transposed, mode, {}, {}};
  take_masses(given, sign, complaints, problem);
  job.statistics.threads = team.parts();
  job.monitor.log(1, "problem: %d rows, %d columns; threads: %d", supplies,
                  costs->nodes() - supplies, team.parts());
  job.monitor.poll();

  Hints hints;
  std::optional<PairsResult> found;
  const bool is_sparse = matrix != nullptr && matrix->start != nullptr;
  if (!is_sparse &&
      (settings.algorithm == Algorithm::kAuto || settings.algorithm == Algorithm::kSimplex)) {
    found = solve_scaled_transport(problem, job, context, hints);
  }
  if (!found) {
    if (matrix != nullptr) check_entries(problem, sign, complaints, team.parts());
    found = solve_explicit_pairs(problem, hints, job, team);
  }
  if (given.is_assignment && given.unmatched.empty()) prefer_diagonal(*costs, found->pairs);
  return in_callers_terms(std::move(*found), problem, sign);
}

}  // namespace pdn

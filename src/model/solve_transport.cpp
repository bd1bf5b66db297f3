#include "model/solve_transport.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/transport_rounds.hpp"
#include "support/buckets.hpp"
#include "support/thread_count.hpp"

namespace pdn {
namespace {

// A pass over fewer entries is done before a thread has started.
constexpr double kLeastEntriesPerThread = 150'000;

// The caller's view of the nodes. If the matrix is stored column after column, its rows are the
// columns of the Costs, and every arc is turned round.
class Sides {
 public:
  Sides(const TransportProblem& problem, std::int64_t base)
      : base_(base), is_transposed_(problem.is_transposed) {
    const auto take_sizes = [&](const auto& costs) {
      rows_ = is_transposed_ ? costs.columns : costs.rows;
      columns_ = is_transposed_ ? costs.rows : costs.columns;
    };
    std::visit(take_sizes, problem.costs);
  }

  // The caller's number for a node of the Costs.
  [[nodiscard]] Node outer(Node node) const {
    if (!is_transposed_) return node;
    return node < columns_ ? node + rows_ : node - columns_;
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
  [[nodiscard]] Node columns() const { return columns_; }
  [[nodiscard]] bool is_transposed() const { return is_transposed_; }

 private:
  std::int64_t base_;
  bool is_transposed_;
  Node rows_ = 0;
  Node columns_ = 0;
};

// Of a cost or a price that is NaN or, once turned for a minimum, -infinity.
std::string unusable(double value, int sign) {
  if (std::isnan(value)) return " is NaN";
  return sign > 0 ? " is -infinity" : " is +infinity, in a maximum";
}

void check_form(const Matrix& matrix, const Sides& sides, Monitor& monitor) {
  if (matrix.start == nullptr) return;
  const Node first = sides.is_transposed() ? matrix.columns : 0;
  const std::int64_t base = matrix.index_base;
  for (Node row = 0; row < matrix.rows; ++row) {
    if (matrix.start[row] < base || matrix.start[row + 1] < matrix.start[row]) {
      sides.refuse(first + row, "its start is before the first place, or after the next start");
    }
  }
  for (Node row = 0; row < matrix.rows; ++row) {
    std::int64_t least = base;
    for (std::int64_t place = matrix.start[row]; place < matrix.start[row + 1]; ++place) {
      const std::int64_t index = matrix.index[place - base];
      if (index < least || index - base >= matrix.columns) {
        sides.refuse(first + row,
                     "the index " + to_text(index) + " is out of range, or out of order");
      }
      least = index + 1;
    }
    monitor.tick(1 + matrix.start[row + 1] - matrix.start[row]);
  }
}

void check_form(const Clouds& clouds, const Sides& sides, Monitor& monitor) {
  for (Node node = 0; node < clouds.rows + clouds.columns; ++node) {
    for (const double value : std::span(clouds.point(node), clouds.dimensions)) {
      if (std::abs(value) <= kMaxCoordinate) continue;
      if (!std::isfinite(value)) sides.refuse(node, "a coordinate is NaN or infinite");
      sides.refuse(node, "a coordinate is beyond the limit of 1e140", Status::kOutOfRange);
    }
    monitor.tick(clouds.dimensions);
  }
}

// The solve on a scale finds such entries by itself, but cannot name them.
void check_entries(const Transport& problem, int sign, const Sides& sides, int parts) {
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
  const auto [row, column] = std::minmax({sides.outer(pair.row), sides.outer(pair.column)});
  throw Failure(Status::kInvalidArgument, sides.name(row) + ", " + sides.name(column) +
                                              ": the cost" +
                                              unusable(costs.cost(pair.row, pair.column), sign));
}

SupplyMode mode_of(const TransportProblem& problem, Node supplies, Node demands, SupplyMode asked) {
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
  // As much as possible is all of the lighter side, unless forbidden pairs prevent that.
  if (asked == SupplyMode::kDeliverMost && !problem.is_assignment) {
    const auto total = [](auto side) { return std::accumulate(side.begin(), side.end(), 0.0); };
    return total(problem.supply) > total(problem.demand) ? SupplyMode::kSupplyLimit
                                                         : SupplyMode::kDemandLimit;
  }
  if (asked == SupplyMode::kDeliverMost) asked = SupplyMode::kExact;
  const bool is_decided = !problem.unmatched.empty() || asked != SupplyMode::kExact;
  if (!problem.is_assignment || is_decided || supplies == demands) return asked;
  return supplies > demands ? SupplyMode::kSupplyLimit : SupplyMode::kDemandLimit;
}

void take_masses(const TransportProblem& given, int sign, const Sides& sides, Transport& problem) {
  const Node nodes = problem.costs.nodes();
  problem.mass.assign(nodes, 1.0);
  for (Node node = 0; node < nodes && !given.is_assignment; ++node) {
    const Node outer = sides.outer(node);
    const bool is_supply = outer < sides.rows();
    const double mass = is_supply ? given.supply[outer] : given.demand[outer - sides.rows()];
    if (!(mass >= 0) || (std::isinf(mass) && !is_limit(problem.mode, is_supply ? 1 : -1))) {
      sides.refuse(outer, std::string(is_supply ? "the supply is " : "the demand is ") +
                              (mass < 0 ? "negative" : (mass > 0 ? "infinite" : "NaN")));
    }
    problem.mass[node] = mass;
  }
  problem.price.resize(given.unmatched.size());
  for (Node node = 0; node < count_of(problem.price); ++node) {
    const double price = problem.price[node] = sign * given.unmatched[sides.outer(node)];
    if (!(price > -HUGE_VAL)) {
      sides.refuse(sides.outer(node), "the price" + unusable(price, sign));
    }
  }
}

// Turns the caller's mode into that of the Costs' rows and columns, or of their prices.
SupplyMode inner_mode(const Transport& problem, const Sides& sides) {
  const Node rows = problem.costs.rows();
  const auto has_limits = [&](Node first, Node end, int sign) {
    if (problem.price.empty()) return is_limit(problem.mode, sides.is_transposed() ? -sign : sign);
    return std::any_of(problem.price.begin() + first, problem.price.begin() + end,
                       [](double price) { return std::isfinite(price); });
  };
  const bool at_columns = has_limits(rows, problem.costs.nodes(), -1);
  if (has_limits(0, rows, 1))
    return at_columns ? SupplyMode::kDeliverMost : SupplyMode::kSupplyLimit;
  return at_columns ? SupplyMode::kDemandLimit : SupplyMode::kExact;
}

// A limit beyond all that the other side has is never reached, and must not decide the scale.
void cap_limits(Transport& problem) {
  if (problem.mode == SupplyMode::kExact || !problem.price.empty()) return;
  const std::span<double> rows = std::span(problem.mass).first(problem.costs.rows());
  const std::span<double> columns = std::span(problem.mass).subspan(problem.costs.rows());
  const auto [limits, others] = problem.mode == SupplyMode::kSupplyLimit ? std::pair(rows, columns)
                                                                         : std::pair(columns, rows);
  const double total = std::min(2 * std::accumulate(others.begin(), others.end(), 0.0), DBL_MAX);
  if (std::none_of(limits.begin(), limits.end(),
                   [&](double mass) { return mass > 10 * total || std::isinf(mass); }))
    return;
  const double plenty =
      std::min(to_double({1, total > 0 ? order_of(decimal_of(total)) : 0}), DBL_MAX);
  for (double& mass : limits) mass = std::min(mass, plenty);
}

// If the diagonal costs just the same, pair by pair, it is the answer that people expect.
void prefer_diagonal(const Costs& costs, Array<Pair>& pairs) {
  const auto diagonal = [&](const Pair& pair) -> Pair {
    const Node place = costs.rows() <= costs.columns() ? pair.row : pair.column - costs.rows();
    return {place, costs.rows() + place};
  };
  const auto is_tied = [&](const Pair& pair) {
    const auto [row, column] = diagonal(pair);
    if (pair == Pair{row, column}) return true;
    return costs.cost(row, column) == costs.cost(pair.row, pair.column) &&
           costs.whole_cost(row, column) == costs.whole_cost(pair.row, pair.column);
  };
  if (std::all_of(pairs.begin(), pairs.end(), is_tied)) {
    std::transform(pairs.begin(), pairs.end(), pairs.begin(), diagonal);
  }
}

void to_callers_nodes(DecimalResult& result, const Sides& sides, int sign) {
  const Node nodes = sides.rows() + sides.columns();
  Values& potential = result.solution.potential;
  result.objective.digits *= sign;
  if (sides.is_transposed()) {
    sign = -sign;
    result.imbalance = -result.imbalance;
    Array<Node> inner(nodes);
    for (Node node = 0; node < nodes; ++node) inner[sides.outer(node)] = node;
    potential = gathered(potential, inner);
    // With every arc turned round, the other nodes are the cut.
    const Array<Node> cut = std::exchange(result.certificate, {});
    for (Node node = 0; node < nodes && result.status == Status::kInfeasible; ++node) {
      if (!std::binary_search(cut.begin(), cut.end(), inner[node]))
        result.certificate.push_back(node);
    }
  }
  for (std::int64_t& units : potential.units) units *= sign;
  for (Decimal& value : potential.wide) value.digits *= sign;
}

TransportResult in_callers_terms(PairsResult found, const Sides& sides, int sign) {
  for (Pair& pair : found.pairs) {
    const auto [row, column] = std::minmax({sides.outer(pair.row), sides.outer(pair.column)});
    pair = {row, column - sides.rows()};
  }
  const Array<Pair> pairs = std::move(found.pairs);
  Array<int> order(pairs.size());
  Team alone(1);
  const Array<int> first = sort_into_buckets(
      alone, count_of(pairs), sides.rows(), [&](int i, BucketCursor take) { take(pairs[i].row); },
      [&](int i, BucketCursor take) { order[take(pairs[i].row)] = i; });
  for (Node row = 0; row < sides.rows(); ++row) {
    if (first[row + 1] - first[row] < 2) continue;
    std::sort(order.begin() + first[row], order.begin() + first[row + 1],
              [&](int a, int b) { return pairs[a].column < pairs[b].column; });
  }
  TransportResult result{{std::move(found)}, Array<Node>(2 * pairs.size())};
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    result.pairs[2 * i] = pairs[order[i]].row;
    result.pairs[2 * i + 1] = pairs[order[i]].column;
  }
  result.solution.flow = gathered(result.solution.flow, order);
  to_callers_nodes(result, sides, sign);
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
  const Sides sides(given, settings.index_base);
  const Matrix* matrix = std::get_if<Matrix>(&given.costs);
  const int sign = matrix == nullptr ? 1 : matrix->sign;
  std::visit([&](const auto& form) { check_form(form, sides, job.monitor); }, given.costs);
  const double useful = std::visit([](const auto& form) { return entries_of(form); }, given.costs) /
                        kLeastEntriesPerThread;
  Team team(threads_for(useful, settings.threads));
  const Context context{settings, chosen_isa(settings.simd), team, job.monitor, job.statistics};
  const std::unique_ptr<Costs> costs =
      std::visit([&](const auto& form) { return costs_of(form, context); }, given.costs);
  const SupplyMode mode = mode_of(given, sides.rows(), sides.columns(), settings.supply_mode);
  const Clouds* clouds = std::get_if<Clouds>(&given.costs);
  const Clouds* line = clouds != nullptr && clouds->dimensions == 1 ? clouds : nullptr;
  Transport problem{*costs, matrix != nullptr, line, mode, {}, {}};
  take_masses(given, sign, sides, problem);
  problem.mode = inner_mode(problem, sides);
  cap_limits(problem);
  job.statistics.threads = team.parts();
  job.monitor.log(1, "problem: %d rows, %d columns; threads: %d", sides.rows(), sides.columns(),
                  team.parts());
  job.monitor.poll();

  const auto check = [&] {
    if (matrix != nullptr) check_entries(problem, sign, sides, team.parts());
  };
  PairsResult found = solve_pairs(problem, std::ref(check), job, context);
  if (found.status != Status::kOptimal && settings.supply_mode == SupplyMode::kDeliverMost) {
    problem.mode = SupplyMode::kDeliverMost;
    found = solve_pairs(problem, std::ref(check), job, context);
  }
  if (given.is_assignment && given.unmatched.empty()) prefer_diagonal(*costs, found.pairs);
  return in_callers_terms(std::move(found), sides, sign);
}

}  // namespace pdn

// Turns bytes into a series of calls on one handle. Integer solves are held to the reference.
#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <iostream>
#include <numeric>
#include <span>
#include <utility>

#include "support/audit.hpp"
#include "support/max_flow_audit.hpp"

namespace caller {
namespace {

constexpr int kMostNodes = 12;
constexpr int kMostArcs = 40;
constexpr int kMostRows = 7;

void require(bool holds, const std::string& fault) {
  if (holds) return;
  std::cerr << fault << '\n';
  std::abort();
}

class Calls {
 public:
  Calls(const std::uint8_t* data, std::size_t size) : bytes_(data, size) {}

  void run() {
    while (bytes_.remaining_bytes() > 0) {
      (this->*bytes_.PickValueInArray(
                  {&Calls::set_method, &Calls::set_start, &Calls::new_network, &Calls::change_arc,
                   &Calls::change_shape, &Calls::solve_maximum_flow, &Calls::solve_matrix,
                   &Calls::solve_integers, &Calls::solve_quadratic, &Calls::solve_anything}))();
    }
  }

 private:
  int between(int least, int most) { return bytes_.ConsumeIntegralInRange(least, most); }

  // Mostly small, and never beyond 2^bits.
  std::int64_t integer(int bits) {
    const std::int64_t limit = std::int64_t{1} << (between(0, 3) == 0 ? between(0, bits) : 3);
    return bytes_.ConsumeIntegralInRange(-limit, limit);
  }

  template <class T>
  std::vector<T> anything(std::int64_t size) {
    std::vector<T> values(size);
    for (T& value : values) {
      value = static_cast<T>(between(-20, 20)) / static_cast<T>(between(1, 10));
      if (between(0, 7) == 0) bytes_.ConsumeData(&value, sizeof value);
    }
    return values;
  }

  void set_method() {
    solver_.set("algorithm", bytes_.PickValueInArray({"auto", "ipm", "classic", "simplex"}));
    solver_.set("preconditioner",
                bytes_.PickValueInArray({"auto", "diagonal", "tree", "cholesky"}));
    solver_.set("warm_start", bytes_.ConsumeBool() ? "1" : "0");
  }

  void set_start() {
    const Integers flow = anything<std::int64_t>(network_.na());
    const Integers y = anything<std::int64_t>(network_.nn());
    pdnet_setstart(solver_, network_.nn(), network_.na(), flow.data(), y.data());
    solve_integers();
  }

  IntegerNetwork::Arc arc() {
    const int nodes = static_cast<int>(network_.nn());
    IntegerNetwork::Arc drawn{between(1, nodes), between(1, nodes), integer(62), integer(62),
                              integer(60)};
    if (drawn.upper < drawn.lower) std::swap(drawn.lower, drawn.upper);
    if (between(0, 3) == 0) drawn.upper = PDNET_INF - between(0, 1);
    return drawn;
  }

  void new_network() {
    network_ = IntegerNetwork(Integers(between(1, kMostNodes), 0), {});
    for (std::int64_t node = 1; node < network_.nn(); ++node) {
      const std::int64_t amount = integer(58);
      network_.b[node] += amount;
      network_.b[0] -= amount;
    }
    for (int left = between(0, kMostArcs); left > 0; --left) network_.add(arc());
  }

  void change_arc() {
    if (network_.na() == 0) return;
    const int index = between(0, static_cast<int>(network_.na()) - 1);
    const IntegerNetwork::Arc changed = arc();
    network_.l[index] = changed.lower;
    network_.u[index] = changed.upper;
    network_.c[index] = changed.cost;
  }

  // With warm starts on, the last optimum is carried over.
  void change_shape() {
    IntegerNetwork changed(network_.b, {});
    if (changed.nn() < kMostNodes && bytes_.ConsumeBool()) changed.b.push_back(0);
    const IntegerNetwork old = std::exchange(network_, changed);
    for (std::int64_t i = 0; i < old.na(); ++i) {
      const int choice = between(0, 7);
      if (choice == 1 && old.na() < kMostArcs) network_.add(arc());
      if (choice != 2) network_.add({old.tail[i], old.head[i], old.l[i], old.u[i], old.c[i]});
    }
    solve_integers();
  }

  void solve_maximum_flow() {
    IntegerNetwork network = network_;
    // Small enough that no sum of them is out of range.
    for (std::int64_t& upper : network.u)
      upper = upper == PDNET_INF ? upper : std::abs(upper % (1LL << 55));
    const int source = between(1, static_cast<int>(network.nn()));
    const int sink = between(1, static_cast<int>(network.nn()));
    const std::int32_t code = solve_max_flow(solver_, network, source, sink);
    if (source == sink) return require(code == PDNET_INVALID_ARGUMENT, "one node as both ends");
    const std::string fault = max_flow_fault(solver_, network, source, sink, code);
    require(fault.empty(), fault + "\n" + dimacs_text(network));
  }

  // The objective of a matrix of small integers must be that of the network that it stands for.
  void solve_matrix() {
    const int rows = between(0, kMostRows);
    const int columns = between(0, kMostRows);
    const bool is_assignment = bytes_.ConsumeBool();
    IntegerNetwork network(Integers(rows + columns), {});
    Reals mass(rows + columns);
    for (int node = 0; node < rows + columns; ++node) {
      const int amount = is_assignment ? 1 : between(0, 4);
      mass[node] = amount;
      network.b[node] = node < rows ? amount : -amount;
    }
    Integers cost(rows * columns);
    for (int entry = 0; entry < rows * columns; ++entry) {
      cost[entry] = between(0, 5) == 0 ? PDNET_INF : integer(20);
      network.add({entry / columns + 1, rows + entry % columns + 1, 0, PDNET_INF, cost[entry]});
    }
    const char* mode = rows > columns ? "supply_limit" : "demand_limit";
    const Solver reference;
    reference.set("supply_mode", mode);
    const std::int32_t wanted = reference.solve(network);
    Numbers match(rows);
    std::int64_t count = 0;
    solver_.set("supply_mode", is_assignment ? "exact" : mode);
    const std::int32_t code =
        is_assignment ? pdnet_assign(solver_, rows, columns, PDNET_INT64, cost.data(), nullptr,
                                     nullptr, nullptr, match.data())
                      : pdnet_transport(solver_, rows, columns, PDNET_INT64, cost.data(), nullptr,
                                        nullptr, nullptr, mass.data(), mass.data() + rows, &count);
    require(
        code == wanted && (code != 0 || solver_.info("objective") == reference.info("objective")),
        "the matrix and its network differ: " + solver_.message() + "\n" + dimacs_text(network));
    solver_.set("supply_mode", "exact");
    if (is_assignment) solve_batch(rows, columns, cost, wanted, reference);
  }

  // The matrix and its transpose, which must both cost what the network does.
  void solve_batch(int rows, int columns, const Integers& cost, std::int32_t wanted,
                   const Solver& reference) {
    const Integers sides{rows, columns, rows};
    const Numbers form{PDNET_INT64, PDNET_INT64 + PDNET_BY_COLUMNS};
    const std::array<const void*, 2> costs{cost.data(), cost.data()};
    const int size = std::min(rows, columns);
    Integers pairs(2);
    Numbers row(2 * size);
    Numbers column(2 * size);
    const std::int32_t code =
        pdnet_assign_batch(solver_, 2, sides.data(), sides.data() + 1, form.data(), costs.data(),
                           nullptr, nullptr, pairs.data(), row.data(), column.data());
    require(code == wanted, "the batch and its network differ: " + solver_.message());
    if (code != PDNET_OPTIMAL) return;
    Integers total(2, 0);
    for (int pair = 0; pair < size; ++pair) {
      total[0] += cost[(row[pair] - 1) * columns + column[pair] - 1];
      total[1] += cost[(column[size + pair] - 1) * columns + row[size + pair] - 1];
    }
    require(pairs == Integers(2, size) && total == Integers(2, reference.integer("objective")),
            "the batch has a wrong matching");
  }

  void solve_integers() {
    const std::int32_t code = solver_.solve(network_);
    const std::string fault = answer_fault(solver_, network_, code, reference_verdict(network_));
    require(fault.empty(), fault + "\n" + dimacs_text(network_));
  }

  void solve_quadratic() {
    IntegerNetwork network = network_;
    for (std::int64_t arc = 0; arc < network.na(); ++arc)
      network.q.push_back(std::abs(integer(60)));
    solver_.set("routes", "1");
    const std::int32_t code = solver_.solve(network);
    std::string fault = proof_fault(solver_, network, code);
    if (fault.empty() && code == PDNET_OPTIMAL) fault = routes_fault(solver_, network);
    require(fault.empty(), fault + "\n" + dimacs_text(network));
    solver_.set("routes", "0");
  }

  void set_any_parameter(const Solver& solver) {
    int parameters = 0;
    while (pdnet_parmname(parameters) != nullptr) ++parameters;
    const char* name = pdnet_parmname(between(0, parameters));
    if (bytes_.ConsumeBool()) {
      pdnet_setdblparm(solver, name, anything<double>(1)[0]);
    } else {
      pdnet_setstrparm(solver, name, bytes_.ConsumeRandomLengthString(24).c_str());
    }
  }

  template <class T>
  std::int32_t solve_any_numbers(const Solver& solver) {
    Network<T> network(anything<T>(network_.nn()), {});
    network.tail = network_.tail;
    network.head = network_.head;
    if (network_.na() > 0 && between(0, 15) == 0) network.head[0] = anything<std::int32_t>(1)[0];
    network.c = anything<T>(network_.na());
    network.l = anything<T>(network_.na());
    network.u = anything<T>(network_.na());
    network.flow.resize(network_.na());
    for (std::int64_t index = 0; index < network.na(); ++index) {
      if (network.u[index] < network.l[index]) std::swap(network.l[index], network.u[index]);
    }
    for (T& lower : network.l) {
      using Limits = std::numeric_limits<T>;
      if (between(0, 15) == 0) lower = Limits::has_infinity ? -Limits::infinity() : -Limits::max();
    }
    if (bytes_.ConsumeBool()) network.q = anything<T>(network_.na());
    const bool allows_negative = between(0, 15) == 0;
    for (T& q : network.q) q = q < 0 && !allows_negative ? -(q / 2) : q;
    if (between(0, 3) > 0) return solver.solve(network);
    for (T& upper : network.u) upper = upper < 0 && upper > -99 ? -upper : upper;
    const auto max_flow = [&](auto function) {
      return function(solver, network.nn(), network.na(), network.tail.data(), network.head.data(),
                      network.u.data(), between(0, kMostNodes), between(1, 2), network.flow.data());
    };
    if constexpr (std::is_integral_v<T>) {
      return max_flow(pdnet_maxflow);
    } else {
      return max_flow(pdnet_maxflow_real);
    }
  }

  // Mostly masses that balance.
  Reals any_masses(int rows, int columns) {
    Reals mass = anything<double>(rows + columns);
    if (between(0, 7) == 0) return mass;
    for (double& amount : mass) amount = std::abs(amount);
    const double supply = std::accumulate(mass.begin(), mass.begin() + rows, 0.);
    const double demand = std::accumulate(mass.begin() + rows, mass.end(), 0.);
    for (double& amount : std::span(mass).subspan(rows)) amount *= supply / demand;
    return mass;
  }

  // As `start` and `index` of a matrix, which are sometimes out of order or range.
  std::pair<Integers, Numbers> any_pattern(int lines, int length) {
    Integers start{1};
    Numbers index;
    for (int line = 0; line < lines; ++line) {
      for (int place = 1; place <= length; ++place) {
        if (between(0, 2) > 0) index.push_back(between(0, 63) == 0 ? anything<int>(1)[0] : place);
      }
      start.push_back(std::ssize(index) + 1);
    }
    if (lines > 1 && between(0, 15) == 0)
      start[between(0, lines - 1)] = anything<std::int64_t>(1)[0];
    return {start, index};
  }

  template <class T>
  std::int32_t solve_any_matrix(const Solver& solver, std::int32_t type) {
    const int rows = between(0, kMostRows);
    const int columns = between(0, kMostRows);
    const int form = type + PDNET_BY_COLUMNS * between(0, 1) + PDNET_MAXIMIZE * between(0, 1);
    const bool is_sparse = bytes_.ConsumeBool();
    const auto [start, index] =
        (form & PDNET_BY_COLUMNS) != 0 ? any_pattern(columns, rows) : any_pattern(rows, columns);
    const std::vector<T> cost = anything<T>(is_sparse ? std::ssize(index) : rows * columns);
    const std::int64_t* starts = is_sparse ? start.data() : nullptr;
    const Reals prices = anything<double>(rows + columns + 1);
    const double* unmatched = between(0, 2) == 0 ? prices.data() : nullptr;
    const Reals mass = any_masses(rows, columns);
    const int dimensions = between(0, 4);
    const Reals points = anything<double>((rows + columns) * dimensions);
    Numbers match(rows);
    std::int64_t count = 0;
    const int call = between(0, is_sparse ? 2 : 3);
    if (call == 3) {
      const Integers sides{rows, columns};
      const void* entries = cost.data();
      Numbers partner(rows);
      return pdnet_assign_batch(solver, 1, sides.data(), sides.data() + 1, &form, &entries, nullptr,
                                unmatched, &count, match.data(), partner.data());
    }
    if (call == 0)
      return pdnet_assign(solver, rows, columns, form, cost.data(), starts, index.data(), unmatched,
                          match.data());
    const std::int32_t code =
        call == 1 ? pdnet_transport(solver, rows, columns, form, cost.data(), starts, index.data(),
                                    unmatched, mass.data(), mass.data() + rows, &count)
                  : pdnet_transport_points(solver, rows, columns, dimensions, between(0, 3),
                                           points.data(), points.data() + rows * dimensions,
                                           unmatched, mass.data(), mass.data() + rows, &count);
    Numbers pairs(2 * count);
    require(code != 0 || pdnet_getplan(solver, count, pairs.data(), pairs.data() + count) == 0,
            solver.message());
    return code;
  }

  std::int32_t solve_any_form(const Solver& solver) {
    switch (between(0, 7)) {
      case 0:
        return solve_any_matrix<double>(solver, PDNET_FLOAT64);
      case 1:
        return solve_any_matrix<float>(solver, PDNET_FLOAT32);
      case 2:
        return solve_any_matrix<std::int64_t>(solver, PDNET_INT64);
      case 3:
        return solve_any_matrix<std::int32_t>(solver, PDNET_INT32);
      default:
        return bytes_.ConsumeBool() ? solve_any_numbers<double>(solver)
                                    : solve_any_numbers<std::int64_t>(solver);
    }
  }

  // Any parameters and any bits as data: whatever comes of it must not be an internal error.
  void solve_anything() {
    const Solver solver;
    const pdnet_log_callback discard = [](void* /*user*/, const char* /*line*/) {};
    pdnet_setlog(solver, discard, nullptr);
    solver.set("supply_mode", bytes_.PickValueInArray({"exact", "supply_limit", "demand_limit",
                                                       "max_flow", "at_least", "at_most"}));
    solver.set("ties", between(0, 3) == 0 ? "even" : "any");
    solver.set("flows", bytes_.PickValueInArray({"auto", "auto", "auto", "integer", "real"}));
    solver.set("routes", bytes_.ConsumeBool() ? "1" : "0");
    for (int left = between(0, 3); left > 0; --left) set_any_parameter(solver);
    const std::int32_t code = solve_any_form(solver);
    require(code != PDNET_INTERNAL_ERROR, solver.message());
    require((code == 0) == solver.message().empty(), "the message does not go with the code");
    if (std::int64_t count = 0; pdnet_getintinfo(solver, "route_count", &count) == 0) {
      Reals amounts(count);
      Numbers arcs(solver.integer("route_arcs"));
      require(pdnet_getroutes_real(solver, count, std::ssize(arcs), nullptr, amounts.data(),
                                   nullptr, arcs.data(), nullptr) == 0,
              solver.message());
    }
    std::array<char, PDNET_TEXT_SIZE> text{};
    std::string lines;
    for (int index = 0; pdnet_infoname(index) != nullptr; ++index) {
      const std::int32_t read =
          pdnet_getstrinfo(solver, pdnet_infoname(index), PDNET_TEXT_SIZE, text.data());
      require(read == 0 || read == PDNET_NO_RESULT, solver.message());
      if (read == 0) lines += pdnet_infoname(index) + (' ' + std::string(text.data())) + '\n';
    }
    std::string all(lines.size(), ' ');
    const std::int32_t read = pdnet_getallinfo(solver, std::ssize(all) + 1, all.data());
    require(read == 0 && all == lines, "the statistics differ when read at once");
  }

  FuzzedDataProvider bytes_;
  Solver solver_;
  IntegerNetwork network_ = triangle();
};

}  // namespace
}  // namespace caller

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  caller::Calls(data, size).run();
  return 0;
}

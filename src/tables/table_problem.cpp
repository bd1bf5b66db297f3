#include "tables/table_problem.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "io/printable.hpp"
#include "numbers/big_decimal.hpp"
#include "scaling/decimal_problem.hpp"
#include "tables/csv_reader.hpp"
#include "tables/number_reader.hpp"
#include "tables/stray_nodes.hpp"

namespace pdn::tables {
namespace {

// Reading a cell takes about as long as visiting this many arcs.
constexpr int kWorkOfCell = 8;

Node read_node(const Table& table, int row, int column, NameIndex& index) {
  const std::string_view name = table.meaning(row, column);
  if (name.empty()) table.fail(row, column, "the name of the node is missing");
  return index.number_of(name);
}

void read_ends(const Table& table, NameIndex& index, NamedNetwork& network, Monitor& monitor) {
  for (auto* ends : {&network.tail, &network.head}) ends->reserve(table.rows());
  constexpr int kRowsInBatch = NameIndex::kBatch / 2;
  const std::array columns{table.column(Role::kFrom), table.column(Role::kTo)};
  std::array<std::string_view, NameIndex::kBatch> names;
  for (int row = 0; row < table.rows(); ++row) {
    if (row % kRowsInBatch == 0 && row + kRowsInBatch <= table.rows()) {
      for (int i = 0; i < NameIndex::kBatch; ++i)
        names[i] = table.meaning(row + i / 2, columns[i % 2]);
      index.prefetch(names);
    }
    network.tail.push_back(read_node(table, row, columns[0], index));
    network.head.push_back(read_node(table, row, columns[1], index));
    monitor.tick(2 * kWorkOfCell);
  }
}

// `count` may exceed the rows.
void read_amounts(const Table& table, const NumberReader& numbers, Role role, int count,
                  Amounts& amounts, Monitor& monitor) {
  const int column = table.column(role);
  if (column == kNone) return;
  amounts.values.reserve(count);
  for (int row = 0; row < table.rows(); ++row) {
    amounts.values.push_back(numbers.read(row, column).value_or(amounts.fallback));
    monitor.tick(kWorkOfCell);
  }
  amounts.values.resize(count, amounts.fallback);
}

bool read_yes_or_no(const Table& table, int row, int column) {
  const std::string_view text = table.meaning(row, column);
  const auto is_any = [&](std::initializer_list<std::string_view> words) {
    return std::any_of(words.begin(), words.end(), [&](auto word) { return is_word(text, word); });
  };
  if (is_any({"", "0", "no", "false", "n", "f", "0.0", "0,0"})) return false;
  if (is_any({"1", "yes", "true", "y", "t", "x", "1.0", "1,0"})) return true;
  table.fail(row, column, pdn::quoted(text) + " is not yes or no, true or false, 1 or 0");
}

void check_arc(const Table& table, const NamedNetwork& network, Arc arc) {
  const auto refuse = [&](Role role, const std::string& cause) {
    const int column = table.column(role);
    table.fail(arc, column, pdn::quoted(table.meaning(arc, column)) + ' ' + cause);
  };
  const Decimal& cost = network.cost[arc];
  const Decimal& lower = network.lower[arc];
  const Decimal& upper = network.upper[arc];
  const Decimal& quadratic = network.quadratic[arc];
  if (is_unlimited(lower) && lower.digits > 0) refuse(Role::kLower, "cannot be a lower bound");
  if (is_unlimited(upper) ? upper.digits < 0 : !is_unlimited(lower) && is_less(upper, lower)) {
    refuse(Role::kCapacity,
           "is below the lower bound " + to_text(lower) + "; an empty capacity is unlimited");
  }
  if (is_unlimited(cost) && cost.digits < 0) refuse(Role::kCost, "cannot be a cost");
  if (is_unlimited(cost) && (lower.digits > 0 || upper.digits < 0)) {
    table.fail(arc, table.column(Role::kCost), kForbiddenYetForced);
  }
  if (is_unlimited(quadratic) || quadratic.digits < 0) {
    refuse(Role::kQuadratic, "is negative or infinite, which a quadratic cost cannot be");
  }
  if (!network.is_two_way(arc)) return;
  // Either would make the cost of the arc, as a function of its flow, not convex.
  if (cost.digits < 0) refuse(Role::kCost, "is negative, which a two-way arc's cost cannot be");
  if (lower.digits != 0) refuse(Role::kLower, "is a lower bound, which a two-way arc cannot have");
}

void read_arc_data(const Table& table, const NumberReader& numbers, NamedNetwork& network,
                   Monitor& monitor) {
  const int rows = table.rows();
  read_amounts(table, numbers, Role::kCost, rows, network.cost, monitor);
  read_amounts(table, numbers, Role::kCapacity, rows, network.upper, monitor);
  read_amounts(table, numbers, Role::kLower, rows, network.lower, monitor);
  read_amounts(table, numbers, Role::kQuadratic, rows, network.quadratic, monitor);
  const int two_way = table.column(Role::kTwoWay);
  for (int row = 0; row < rows; ++row) {
    if (two_way != kNone) network.two_way.push_back(read_yes_or_no(table, row, two_way) ? 1 : 0);
    check_arc(table, network, row);
  }
}

Decimal net_supply(const Table& table, int row, const Decimal& supply, const Decimal& demand,
                   const std::string& mode) {
  const int column = table.column(is_unlimited(demand) ? Role::kDemand : Role::kSupply);
  if (supply.digits != 0 && demand.digits != 0) {
    if (!is_unlimited(supply) && !is_unlimited(demand))
      return (BigDecimal(supply) - demand).rounded();
    table.fail(row, column, "a node with an infinite amount cannot have both supply and demand");
  }
  const Decimal net = demand.digits == 0 ? supply : Decimal{-demand.digits, demand.exponent};
  const bool is_limit = mode == "max_flow" || mode == (net.digits > 0 ? "at_most" : "at_least") ||
                        mode == (net.digits > 0 ? "supply_limit" : "demand_limit");
  if (is_unlimited(net) && !is_limit) {
    table.fail(row, column, "the amount is infinite, but not a limit (parameter supply_mode)");
  }
  return net;
}

void read_node_data(const Table& table, const NumberReader& numbers, const std::string& mode,
                    NamedNetwork& network, Monitor& monitor) {
  Amounts supply;
  Amounts demand;
  read_amounts(table, numbers, Role::kSupply, table.rows(), supply, monitor);
  read_amounts(table, numbers, Role::kDemand, table.rows(), demand, monitor);
  read_amounts(table, numbers, Role::kNodeCapacity, network.nodes, network.node_capacity, monitor);
  network.supply.values.resize(network.nodes);
  const int column = table.column(Role::kNodeCapacity);
  for (int row = 0; row < table.rows(); ++row) {
    network.supply.values[row] = net_supply(table, row, supply[row], demand[row], mode);
    const Decimal& capacity = network.node_capacity[row];
    if (capacity.digits < 0) {
      table.fail(row, column, "the capacity is negative; an empty one is unlimited");
    }
    // Both halves of the node would become inequalities, and flow could pass the arc between them.
    if (!is_unlimited(capacity) && (mode == "at_least" || mode == "at_most")) {
      table.fail(row, column, "a node cannot have a capacity with supply_mode=" + mode);
    }
  }
}

void number_listed_nodes(const Table& table, NameIndex& index) {
  const int column = table.column(Role::kNode);
  for (int row = 0; row < table.rows(); ++row) {
    const Node node = read_node(table, row, column, index);
    if (node == row) continue;
    table.fail(row, column,
               pdn::quoted(table.meaning(row, column)) + " is in row " +
                   to_text(table.row_number[node]) + " already");
  }
}

void warn_of_missing_columns(const ReadOptions& options, TableProblem& problem) {
  const auto lacks = [&](const Table& table, Role role) {
    return table.column(role) == kNone && !options.headings.contains(role);
  };
  if (lacks(problem.arcs, Role::kCost) && lacks(problem.arcs, Role::kQuadratic) &&
      options.supply_mode != "max_flow") {
    problem.warnings.push_back(problem.arcs.file +
                               " has no column 'cost', so all costs are 0 (see --column)");
  }
  if (!problem.nodes) {
    problem.warnings.emplace_back("without --nodes, no node has a supply or a demand");
  } else if (lacks(*problem.nodes, Role::kSupply) && lacks(*problem.nodes, Role::kDemand)) {
    problem.warnings.push_back(problem.nodes->file +
                               " has no column 'supply' or 'demand', so all are 0 (see --column)");
  }
}

}  // namespace

Layout layout_of_arcs() {
  return {{Role::kFrom, Role::kTo, Role::kCost, Role::kCapacity, Role::kLower, Role::kQuadratic,
           Role::kTwoWay},
          2};
}

TableProblem read_tables(const Input& arcs, const std::optional<Input>& nodes,
                         const ReadOptions& options, Monitor& monitor) {
  TableProblem problem;
  NamedNetwork& network = problem.network;
  NameIndex& index = problem.index;
  problem.arcs = read_table(arcs, layout_of_arcs(), options.headings, monitor);
  if (nodes) {
    const Layout layout{{Role::kNode, Role::kSupply, Role::kDemand, Role::kNodeCapacity}, 1};
    problem.nodes = read_table(*nodes, layout, options.headings, monitor);
    number_listed_nodes(*problem.nodes, index);
  }
  read_ends(problem.arcs, index, network, monitor);
  network.names = index.names();
  network.nodes = count_of(network.names);
  NumberReader arc_numbers(problem.arcs,
                           {Role::kCost, Role::kCapacity, Role::kLower, Role::kQuadratic},
                           options.decimal_mark);
  NumberReader node_numbers(problem.nodes ? *problem.nodes : problem.arcs,
                            {Role::kSupply, Role::kDemand, Role::kNodeCapacity},
                            options.decimal_mark);
  arc_numbers.take_hint(node_numbers);
  node_numbers.take_hint(arc_numbers);
  problem.arcs_decimal_mark = arc_numbers.decimal_mark();
  problem.nodes_decimal_mark = node_numbers.decimal_mark();
  read_arc_data(problem.arcs, arc_numbers, network, monitor);
  if (problem.nodes) {
    read_node_data(*problem.nodes, node_numbers, options.supply_mode, network, monitor);
    problem.warnings = check_stray_nodes(problem.arcs, *problem.nodes, network, monitor);
  }
  warn_of_missing_columns(options, problem);
  return problem;
}

Array<Decimal> read_flows(const Input& answer, const TableProblem& problem,
                          const ReadOptions& options, Monitor& monitor) {
  const NamedNetwork& now = problem.network;
  const Table table =
      read_table(answer, {{Role::kFrom, Role::kTo, Role::kFlow}, 3}, options.headings, monitor);
  NameIndex index = problem.index;
  NamedNetwork before;
  read_ends(table, index, before, monitor);
  Amounts old_flow;
  const NumberReader numbers(table, {}, problem.arcs_decimal_mark);
  read_amounts(table, numbers, Role::kFlow, table.rows(), old_flow, monitor);

  const auto ends = [](const NamedNetwork& network, Arc arc) {
    return std::pair(network.tail[arc], network.head[arc]);
  };
  const auto sorted_arcs = [&](const NamedNetwork& network) {
    Array<Arc> order(network.arcs());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](Arc a, Arc b) {
      return std::pair(ends(network, a), a) < std::pair(ends(network, b), b);
    });
    return order;
  };
  Array<Decimal> flow(now.arcs());
  const Array<Arc> old_arcs = sorted_arcs(before);
  auto old = old_arcs.begin();
  for (const Arc arc : sorted_arcs(now)) {
    while (old != old_arcs.end() && ends(before, *old) < ends(now, arc)) ++old;
    if (old != old_arcs.end() && ends(before, *old) == ends(now, arc)) flow[arc] = old_flow[*old++];
  }
  return flow;
}

}  // namespace pdn::tables

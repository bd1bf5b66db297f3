#include "tables/expansion.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>
#include <utility>

#include "numbers/big_decimal.hpp"
#include "numbers/column.hpp"

namespace pdn::tables {
namespace {

Decimal negated(const Decimal& value) { return {-value.digits, value.exponent}; }
Decimal positive_part(const Decimal& value) { return value.digits > 0 ? value : Decimal{}; }

// Exact in 128 bits if they suffice, which is many times faster than BigDecimal.
Decimal sum_of(std::initializer_list<Decimal> terms) {
  int exponent = 0;
  for (const Decimal& term : terms) exponent = std::min(exponent, term.exponent);
  Int128 sum = 0;
  const bool fits = std::all_of(terms.begin(), terms.end(), [&](const Decimal& term) {
    const std::optional<Int128> units = to_units(term, -exponent);
    return units && !__builtin_add_overflow(sum, *units, &sum);
  });
  if (fits) return {sum, exponent};
  return std::accumulate(terms.begin(), terms.end(), BigDecimal()).rounded();
}

void append_integer(std::int64_t value, std::string& text) {
  std::array<char, 20> digits;
  text.append(digits.data(),
              std::to_chars(digits.data(), digits.data() + 20, value).ptr - digits.data());
}

// Infinity is written as the integer kUnlimited, which the reader takes for a supply too.
void append_line(const char* start, std::span<const Decimal> fields, std::string& text) {
  text += start;
  for (const Decimal& field : fields) {
    text += ' ';
    if (const auto digits = static_cast<std::int64_t>(field.digits); digits == field.digits) {
      append_integer(digits, text);
    } else {
      text += to_text(field.digits);
    }
    if (field.exponent == 0) continue;
    text += 'e';
    append_integer(field.exponent, text);
  }
  text += '\n';
}

}  // namespace

Expansion::Expansion(const NamedNetwork& network) : network_(network), exit_(network.nodes) {
  for (Node node = 0; node < network.nodes; ++node) {
    const bool is_split = !is_unlimited(network.node_capacity[node]);
    exit_[node] = is_split ? nodes() : node;
    if (is_split) split_nodes_.push_back(node);
  }
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (is_doubled(arc)) doubled_arcs_.push_back(arc);
  }
}

bool Expansion::is_doubled(Arc arc) const {
  const auto is_split = [&](Node node) { return exit_[node] != node; };
  return network_.is_two_way(arc) || is_unlimited(network_.lower[arc]) ||
         (network_.lower[arc].digits < 0 &&
          (is_split(network_.tail[arc]) || is_split(network_.head[arc])));
}

Node Expansion::own_node(Node node) const {
  return node < network_.nodes ? node : split_nodes_[node - network_.nodes];
}

Arc Expansion::own_arc(Arc arc) const {
  if (arc >= first_node_arc()) return kNone;
  return arc < network_.arcs() ? arc : doubled_arcs_[arc - network_.arcs()];
}

Expansion::PlainArc Expansion::plain_arc(Arc arc) const {
  const Arc own = own_arc(arc);
  if (own == kNone) {
    const Node node = split_nodes_[arc - first_node_arc()];
    return {node, exit_[node], {}, network_.node_capacity[node], {}, {}};
  }
  const bool is_backward = own != arc;
  const Node from = is_backward ? network_.head[own] : network_.tail[own];
  const Node to = is_backward ? network_.tail[own] : network_.head[own];
  PlainArc plain{exit_[from],         to,
                 network_.lower[own], network_.upper[own],
                 network_.cost[own],  network_.quadratic[own]};
  if (network_.is_two_way(own) || !is_doubled(own)) return plain;
  if (is_backward) {
    plain.lower = negated(std::exchange(plain.upper, negated(plain.lower)));
    if (!is_unlimited(plain.cost)) plain.cost = negated(plain.cost);
  }
  plain.lower = positive_part(plain.lower);
  plain.upper = positive_part(plain.upper);
  return plain;
}

std::string Expansion::dimacs_text(Monitor& monitor) const {
  const bool is_linear = network_.quadratic.values.empty();
  constexpr std::size_t kUsualLine = 32;
  std::string text;
  text.reserve(kUsualLine * arcs());
  append_line(is_linear ? "p min" : "p quad", std::array{Decimal{nodes()}, Decimal{arcs()}}, text);
  for (Node node = 0; node < network_.nodes; ++node) {
    const Decimal& supply = network_.supply[node];
    if (supply.digits != 0) append_line("n", std::array{Decimal{holder(node) + 1}, supply}, text);
  }
  for (Arc arc = 0; arc < arcs(); ++arc) {
    const auto [tail, head, lower, upper, cost, quadratic] = plain_arc(arc);
    const std::array fields{Decimal{tail + 1}, Decimal{head + 1}, lower, upper, cost, quadratic};
    append_line("a", std::span(fields).first(is_linear ? 5 : 6), text);
    monitor.tick(count_of(fields));
  }
  return text;
}

std::vector<double> Expansion::expand_flow(const Array<Decimal>& flow) const {
  // Far beyond any flow that a start could help with, and safe to add up.
  constexpr double kLargest = 1e290;
  const auto bounded = [&](const Decimal& value) {
    return std::clamp(to_double(value), -kLargest, kLargest);
  };
  std::vector<double> expanded(arcs());
  std::vector<double> inflow(nodes());
  for (Arc arc = 0; arc < first_node_arc(); ++arc) {
    const Arc own = own_arc(arc);
    const Decimal along = own == arc ? flow[own] : negated(flow[own]);
    expanded[arc] = bounded(is_doubled(own) ? positive_part(along) : along);
    inflow[plain_arc(arc).head] += expanded[arc];
  }
  for (Arc arc = first_node_arc(); arc < arcs(); ++arc) {
    const Node node = plain_arc(arc).tail;
    expanded[arc] = inflow[node] + bounded(positive_part(network_.supply[node]));
  }
  return expanded;
}

// The marginal cost c + 2 q x, less the potential of the tail, plus that of the head.
Decimal Expansion::reduced_cost(Arc arc, const SolverAnswer& answer) const {
  const PlainArc plain = plain_arc(arc);
  if (is_unlimited(plain.cost)) return plain.cost;
  Decimal rise;
  if (plain.quadratic.digits != 0) {
    rise = (BigDecimal(plain.quadratic) * answer.flow[arc] * Decimal{2}).rounded();
  }
  return sum_of(
      {plain.cost, rise, negated(answer.potential[plain.tail]), answer.potential[plain.head]});
}

void Expansion::contract_optimum(SolverAnswer& answer, NamedAnswer& named) const {
  Array<Decimal>& potential = answer.potential;
  // Where no flow passes a node its exit may have the higher potential, and then either serves
  // both.
  for (const Node node : split_nodes_) {
    if (!is_less(potential[node], potential[exit_[node]])) continue;
    potential[node] = potential[exit_[node]] = potential[holder(node)];
  }
  if (!network_.names.empty()) named.reduced_cost.resize(network_.arcs());
  for (Arc arc = 0; arc < count_of(named.reduced_cost); ++arc) {
    named.reduced_cost[arc] = reduced_cost(arc, answer);
  }
  for (Arc backward = network_.arcs(); backward < first_node_arc(); ++backward) {
    const Arc arc = own_arc(backward);
    const Decimal flow = answer.flow[arc] =
        sum_of({answer.flow[arc], negated(answer.flow[backward])});
    const Decimal back = reduced_cost(backward, answer);
    Decimal& reduced = named.reduced_cost[arc];
    if (is_unlimited(back) || flow.digits > 0) continue;
    if (network_.is_two_way(arc)) {
      if (flow.digits < 0 || is_less(back, reduced)) reduced = back;
    } else if (flow.digits < 0 || network_.upper[arc].digits == 0) {
      reduced = negated(back);
    }
  }
  for (const Node node : split_nodes_) potential[node] = potential[holder(node)];
  named.flow = std::move(answer.flow);
  named.flow.resize(network_.arcs());
  named.potential = std::move(potential);
  named.potential.resize(network_.nodes);
}

void Expansion::contract_cut(const std::vector<Node>& cut, NamedAnswer& named) const {
  Array<char> is_inside(nodes(), 0);
  for (const Node node : cut) is_inside[node] = 1;
  for (Node node = 0; node < network_.nodes; ++node) {
    if (is_inside[holder(node)] != 0) named.cut.push_back(node);
  }
  if (named.cut.empty()) {
    for (const Node node : cut) named.cut.push_back(own_node(node));
  }
  for (Arc arc = 0; arc < arcs(); ++arc) {
    const PlainArc plain = plain_arc(arc);
    const int leaves = is_inside[plain.tail] - is_inside[plain.head];
    if (leaves == 0 || is_unlimited(plain.cost)) continue;
    const Node tail = own_node(plain.tail);
    const Node head = own_node(plain.head);
    if (leaves > 0) {
      named.border.push_back({own_arc(arc), tail, head, plain.upper});
    } else if (plain.lower.digits != 0) {
      named.border.push_back({own_arc(arc), head, tail, negated(plain.lower)});
    }
  }
}

NamedAnswer Expansion::contract(SolverAnswer answer) const {
  NamedAnswer named;
  if (!answer.potential.empty()) contract_optimum(answer, named);
  if (!answer.cut.empty()) contract_cut(answer.cut, named);
  // The arc within a split node has a capacity, and so is in no cycle.
  for (const Arc arc : answer.cycle) {
    const PlainArc plain = plain_arc(arc);
    named.cycle.push_back({own_arc(arc), own_node(plain.tail), own_node(plain.head)});
  }
  return named;
}

}  // namespace pdn::tables

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "network/problem.hpp"
#include "numbers/decimal.hpp"

namespace pdn::tables {

// A number for each arc or node. It takes no memory while all are the default.
struct Amounts {
  Decimal fallback;
  Array<Decimal> values = {};

  const Decimal& operator[](int index) const { return values.empty() ? fallback : values[index]; }
};

// A network as its user sees it. Nodes count from 0.
struct NamedNetwork {
  Node nodes = 0;
  std::vector<std::string_view> names;  // empty if the nodes go by their numbers, from 1
  Amounts supply;
  Amounts node_capacity{{kUnlimited}};

  Array<Node> tail;
  Array<Node> head;
  Amounts cost;
  Amounts lower;
  Amounts upper{{kUnlimited}};
  Amounts quadratic;
  Array<char> two_way;  // empty if none is

  [[nodiscard]] Arc arcs() const { return count_of(tail); }
  [[nodiscard]] bool is_two_way(Arc arc) const { return !two_way.empty() && two_way[arc] != 0; }
  [[nodiscard]] std::string name(Node node) const {
    return names.empty() ? std::to_string(node + 1) : std::string(names[node]);
  }
};

}  // namespace pdn::tables

#pragma once

// The solver knows neither node capacities nor two-way arcs, so a network is expanded for it:
// - A node with a capacity is split. Arcs arrive at its entry, which has its supply, and leave from
//   its exit, which has its demand. An arc with the capacity leads from the entry to the exit.
// - A two-way arc gets a second arc, backward. So does an arc with a negative lower bound at a
//   split node, whose negative flow would otherwise bypass the capacity, and one without a lower
//   bound, so that a cycle shows which way it is taken.
// The network's own nodes and arcs keep their numbers.

#include "support/monitor.hpp"
#include "tables/named_network.hpp"

namespace pdn::tables {

// An arc or a node capacity on the border of a cut.
struct Crossing {
  Arc arc;  // kNone for the capacity of the node `inside`
  Node inside;
  Node outside;
  Decimal most;  // that it lets out; negative if it forces flow in
};

struct Step {
  Arc arc;
  Node from;
  Node to;
};

// What the solver gives, counted from 0. Only the parts for its outcome are filled.
struct SolverAnswer {
  Array<Decimal> flow;
  Array<Decimal> potential;
  std::vector<Node> cut;
  std::vector<Arc> cycle;
};

// The same for the network as its user sees it.
struct NamedAnswer {
  Array<Decimal> flow;
  Array<Decimal> potential;
  Array<Decimal> reduced_cost;  // for a network with names; kUnlimited on a forbidden arc
  std::vector<Node> cut;
  std::vector<Crossing> border;
  std::vector<Step> cycle;
};

class Expansion {
 public:
  explicit Expansion(const NamedNetwork& network);

  [[nodiscard]] Node nodes() const { return network_.nodes + count_of(split_nodes_); }
  [[nodiscard]] Arc arcs() const { return first_node_arc() + count_of(split_nodes_); }

  // The expanded network as a DIMACS problem, which keeps every digit.
  [[nodiscard]] std::string dimacs_text(Monitor& monitor) const;
  // A flow of the network as one of the expansion.
  [[nodiscard]] std::vector<double> expand_flow(const Array<Decimal>& flow) const;
  [[nodiscard]] NamedAnswer contract(SolverAnswer answer) const;

 private:
  struct PlainArc {
    Node tail;
    Node head;
    Decimal lower;
    Decimal upper;
    Decimal cost;
    Decimal quadratic;
  };

  [[nodiscard]] Arc first_node_arc() const { return network_.arcs() + count_of(doubled_arcs_); }
  [[nodiscard]] bool is_doubled(Arc arc) const;
  [[nodiscard]] PlainArc plain_arc(Arc arc) const;
  // The network's node or arc that this stands for; kNone for the arc within a split node.
  [[nodiscard]] Node own_node(Node node) const;
  [[nodiscard]] Arc own_arc(Arc arc) const;
  // The half of a node that has its supply or demand.
  [[nodiscard]] Node holder(Node node) const {
    return network_.supply[node].digits < 0 ? exit_[node] : node;
  }

  [[nodiscard]] Decimal reduced_cost(Arc arc, const SolverAnswer& answer) const;
  void contract_optimum(SolverAnswer& answer, NamedAnswer& named) const;
  void contract_cut(const std::vector<Node>& cut, NamedAnswer& named) const;

  const NamedNetwork& network_;
  Array<Node> exit_;  // of each node; the node itself unless it is split
  Array<Node> split_nodes_;
  Array<Arc> doubled_arcs_;
};

}  // namespace pdn::tables

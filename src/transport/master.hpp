#pragma once

// The restricted master problem of column generation: a transport among a changing set of candidate
// pairs, by the network simplex, whose basis stays from one set to the next.
//
// What a node leaves unmatched goes over an arc to or from the root, whose cost is a ceiling on the
// node's dual. Besides the true ceilings there are artificial ones, a little above a guess at the
// duals, whose arcs make the first basis. They give every set of candidates an optimum and keep its
// duals near the guess, much as the boxstep method does (Marsten, Hogan and Blankenship, 1975). The
// caller raises them until no mass is left at one.

#include "transport/fixed_point.hpp"
#include "transport/window_simplex.hpp"

namespace pdn {

class Master {
 public:
  struct Start {
    Node rows;
    std::span<const Flow> mass;
    std::span<const Node> order;    // as Costs::similar_order, of the nodes that have mass
    std::span<const Cost> ceiling;  // the true ones; kOffScale for none
    std::span<const Cost> guess;
    std::span<const Cost> margin;  // of the artificial ceilings above the guess
  };
  Master(const Start& start, const Context& context);
  Master(const Master&) = delete;
  Master& operator=(const Master&) = delete;

  // May also drop old ones that do not look promising.
  void add(std::span<const Candidate> pairs);
  // Finds the optimum among the candidates. False if a dual has passed kMostDual.
  bool optimise();
  // Those with mass at them, or that could take some, rise by this many times their first margins.
  void raise_ceilings(double margins);

  // Whether no mass is left at an artificial ceiling.
  [[nodiscard]] bool ships_all() const;
  // Those of nodes without mass are 0.
  [[nodiscard]] Array<Cost> duals() const;
  [[nodiscard]] Array<Shipment> shipments() const;

 private:
  [[nodiscard]] Node root() const { return count_of(order_); }
  // The dual for a potential, or the other way round.
  [[nodiscard]] Cost turn(Node node, Cost value) const { return node < rows_ ? value : -value; }
  [[nodiscard]] Cost reduced_cost(const OpenArc& arc) const {
    return arc.cost - potential_[arc.tail] + potential_[arc.head];
  }
  [[nodiscard]] Cost reduced_cost_of_rank(std::size_t rank) const;
  bool find_potentials();
  [[nodiscard]] bool has_local_arcs() const;
  void sweep(std::size_t width);

  Context context_;
  // Inside, the nodes are numbered in this order, and the root is the last.
  std::span<const Node> order_;
  Array<Node> place_;
  Node rows_;
  Array<Cost> ceiling_;
  Array<Cost> margin_;
  Array<Link> basis_;
  Array<Cost> potential_;  // of the basis, between calls of the simplex
  Array<OpenArc> arcs_;    // by their rows
  WindowSimplex simplex_;
  std::size_t sweeps_ = 0;
};

}  // namespace pdn

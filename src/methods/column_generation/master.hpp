#pragma once

// The restricted master problem of column generation: a transport among a changing set of candidate
// pairs, by the network simplex, whose basis stays from one set to the next.
//
// What a node leaves unmatched goes over an arc to or from the root, whose cost is a ceiling on the
// node's dual. Besides the true ceilings there are artificial ones, a margin above a guess at the
// duals, whose arcs make the first basis. They give every set of candidates an optimum and keep its
// duals near the guess, much as the boxstep method does (Marsten, Hogan and Blankenship, 1975). The
// caller raises them until no mass is left at one.

#include "methods/column_generation/first_basis.hpp"
#include "support/random.hpp"

namespace pdn {

class Master {
 public:
  struct Start {
    Node rows;
    std::span<const Flow> mass;
    std::span<const Node> order;    // as Costs::similar_order, of the nodes that have mass
    std::span<const Cost> ceiling;  // the true ones; kOffScale for none
    std::span<const Cost> guess;
    std::span<const Candidate> pairs;  // of low reduced cost under the guess
  };
  // No ceiling rises by more at once.
  static constexpr Cost kMostRise = kMostDual / 16;

  Master(const Start& start, const Context& context);
  Master(const Master&) = delete;
  Master& operator=(const Master&) = delete;

  // May also drop old ones that do not look promising.
  void add(std::span<const Candidate> pairs);
  // Finds the optimum among the candidates. False if a dual has passed kMostDual.
  bool optimise();
  // By twice as much as the last time.
  void raise_ceilings();
  // The least by which one was last raised.
  [[nodiscard]] double least_rise() const { return margins_risen_ * least_margin_; }

  // Whether no mass is left at an artificial ceiling.
  [[nodiscard]] bool ships_all() const;
  // Those of nodes without mass are 0.
  [[nodiscard]] Array<Cost> duals() const;
  [[nodiscard]] Array<Shipment> shipments() const;

 private:
  [[nodiscard]] Node root() const { return nodes_.root(); }
  [[nodiscard]] Cost reduced_cost(const OpenArc& arc) const {
    return arc.cost - potential_[arc.tail] + potential_[arc.head];
  }
  [[nodiscard]] Cost reduced_cost_of_rank(std::size_t rank) const;
  void append(std::span<const Candidate> pairs);
  void sort_by_rows();
  bool find_potentials();
  [[nodiscard]] bool has_local_arcs() const;
  bool optimise_by_regions();
  bool optimise_by_doubtful_leaves();

  Context context_;
  // Inside, the nodes are numbered in this order.
  std::span<const Node> order_;
  Array<Node> place_;
  MasterNodes nodes_;
  Array<OpenArc> arcs_;
  double limit_;  // on their number
  bool is_sorted_ = false;
  bool has_optimised_ = false;
  Array<BasisLink> basis_;
  Array<Cost> potential_;  // of the basis, between calls of the simplex
  Array<Cost> margin_;
  double least_margin_ = 1;
  double margins_risen_ = 1;
  WindowSimplex simplex_;
  Random random_{0};
};

}  // namespace pdn

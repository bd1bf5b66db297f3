#pragma once

// Coarse to fine on a list of arcs, for a lopsided network: many leaves that only send to a few
// hubs, or only receive from them. Any arcs may join the hubs, and any arc may have a capacity.
//
// The potentials of the hubs decide all the rest, and a sample of the leaves gives them nearly.
// Each leaf then takes its best arcs. Only those that have another nearly as good are in doubt, and
// the crossover solves among them and prices the others.
//
// Cost: a few passes over the arcs, besides the solves of the sample and of the core.

#include <optional>

#include "methods/crossover/crossover.hpp"
#include "support/random.hpp"

namespace pdn {

class Leaves {
 public:
  // Empty unless the network is lopsided.
  static std::optional<Leaves> of(const Network& network, Team& team);

  // The hubs and their arcs, and one leaf for every few, with the supply of them all. It may be
  // infeasible though the whole is not.
  [[nodiscard]] Network sample(Random& random, Team& team) const;

  struct Guess {
    Pseudoflow pseudoflow;
    Partition partition;
  };
  [[nodiscard]] Guess guess_from(const Solution& optimum_of_sample, Team& team) const;

 private:
  Leaves(const Network& network, int sign) : network_(network), sign_(sign) {}

  [[nodiscard]] Node leaf_end(Arc arc) const {
    return sign_ > 0 ? network_.tail[arc] : network_.head[arc];
  }
  [[nodiscard]] Node hub_end(Arc arc) const {
    return sign_ > 0 ? network_.head[arc] : network_.tail[arc];
  }
  // Those among the hubs come as the arcs of one more leaf.
  [[nodiscard]] std::span<const Arc> arcs_of(int leaf) const {
    return {arcs_.data() + first_[leaf], arcs_.data() + first_[leaf + 1]};
  }
  [[nodiscard]] Flow mass_of(int leaf) const { return sign_ * network_.supply[leaves_[leaf]]; }
  [[nodiscard]] Array<int> similar_order(Team& team) const;
  Arc fill_best_arcs(int leaf, Solution& solution, Array<std::pair<Cost, Arc>>& offers) const;

  const Network& network_;
  int sign_;  // of the supplies of the leaves
  Array<Node> leaves_;
  Array<Node> hubs_;
  Array<int> place_;  // of each node among the leaves, or among the hubs
  Array<int> first_;
  Array<Arc> arcs_;
};

}  // namespace pdn

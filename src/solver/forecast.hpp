#pragma once

#include "network/network.hpp"
#include "support/budget.hpp"
#include "support/team.hpp"

namespace pdn {

// The work that each method can be expected to take, before any has started. It comes from the
// supplies, the negative costs and a sample of the arcs, and is good to a factor of two or three.
// That is enough to say which methods deserve a trial, and their progress decides the rest.
struct Forecast {
  Forecast(const Network& network, Team& team);
  // Once the nodes have been renumbered.
  void renew_paths_start(const Network& network);

  Solution paths_start;       // what the forecast for shortest paths takes them to start from
  double interior_point = 0;  // from start to end, with the threads side by side
  double interior_point_in_all = 0;  // of all threads together
  double simplex = 0;
  double shortest_paths = 0;
  double most_for_paths = 0;  // if every unit took a search of the whole network
  double primal_dual = 0;
  bool paths_are_local = false;  // many small imbalances, each likely to settle near by
};

// Foretells the work that a method has left from its progress, sampled as its work doubles.
class Trend {
 public:
  // With the share of the job that the set-up has left.
  explicit Trend(double share_left) : share_left_(share_left) {}

  // Takes the work since the set-up and the share of the job left, and returns the work to come.
  double extend(double work, double share_left);

 private:
  double share_left_;
  bool is_new_ = true;
  double gain_ = 0;  // during the last doubling
};

}  // namespace pdn

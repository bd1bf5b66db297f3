#include "support/generated_networks.hpp"

#include "families.hpp"

namespace caller {

IntegerNetwork generated_network(std::string_view family, int size, std::uint64_t seed,
                                 bool shuffles) {
  pdn::OwnedProblem problem = pdn::bench::generate(family, size, seed);
  if (shuffles) problem = pdn::bench::shuffled(problem, seed);
  IntegerNetwork network(Integers(problem.supply.begin(), problem.supply.end()), {});
  for (std::size_t arc = 0; arc < problem.tail.size(); ++arc) {
    network.add({problem.tail[arc], problem.head[arc], problem.lower[arc], problem.upper[arc],
                 problem.cost[arc]});
  }
  return network;
}

}  // namespace caller

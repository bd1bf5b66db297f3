// Writes a generated problem to standard output as a DIMACS file.

#include <iostream>
#include <string>
#include <vector>

#include "families.hpp"

namespace {

// Unlimited capacities are written as -1, which LEMON reads too.
void write_dimacs(const pdn::Problem& problem, std::ostream& out) {
  out << "p min " << problem.nodes() << ' ' << problem.arcs() << '\n';
  for (pdn::Node node = 0; node < problem.nodes(); ++node) {
    if (problem.supply[node] != 0) out << "n " << node + 1 << ' ' << problem.supply[node] << '\n';
  }
  for (pdn::Arc arc = 0; arc < problem.arcs(); ++arc) {
    const pdn::Flow upper = problem.upper[arc] == pdn::kUnlimited ? -1 : problem.upper[arc];
    out << "a " << problem.tail[arc] << ' ' << problem.head[arc] << ' ' << problem.lower[arc] << ' '
        << upper << ' ' << problem.cost[arc] << '\n';
  }
}

void generate(std::vector<std::string> words) {
  const bool shuffles = std::erase(words, "--shuffle") > 0;
  if (words.size() < 2 || words.size() > 3)
    throw std::invalid_argument("wrong number of arguments");
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (words[i].find_first_not_of("0123456789") == std::string::npos) continue;
    throw std::invalid_argument(words[i] + " is not a whole number");
  }
  const std::uint64_t seed = words.size() == 3 ? std::stoull(words[2]) : 1;
  pdn::OwnedProblem problem = pdn::bench::generate(words[0], std::stoi(words[1]), seed);
  if (shuffles) problem = pdn::bench::shuffled(problem, seed);
  write_dimacs(problem.view(), std::cout);
  if (!std::cout.flush()) throw std::runtime_error("the output could not be written");
}

}  // namespace

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  try {
    generate({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "pdnet_generate: " << error.what()
              << "\nusage: pdnet_generate FAMILY LOG2_ARCS [SEED] [--shuffle]\nfamilies:";
    for (const auto& family : pdn::bench::all_families()) std::cerr << ' ' << family.name;
    std::cerr << '\n';
    return 2;
  }
}

// Writes generated problems as DIMACS files.

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include "families.hpp"

namespace pdn::bench {
namespace {

// Unlimited capacities are written as -1, which LEMON reads too.
void write_dimacs(const Problem& problem, std::ostream& out) {
  out << "p min " << problem.nodes() << ' ' << problem.arcs() << '\n';
  for (Node node = 0; node < problem.nodes(); ++node) {
    if (problem.supply[node] != 0) out << "n " << node + 1 << ' ' << problem.supply[node] << '\n';
  }
  for (Arc arc = 0; arc < problem.arcs(); ++arc) {
    const Flow upper = problem.upper[arc] == kUnlimited ? -1 : problem.upper[arc];
    out << "a " << problem.tail[arc] << ' ' << problem.head[arc] << ' ' << problem.lower[arc] << ' '
        << upper << ' ' << problem.cost[arc] << '\n';
  }
  if (!out.flush()) throw std::runtime_error("the output could not be written");
}

// Removes the option from the words, and returns its value; empty if it is not there.
std::string take_option(std::vector<std::string>& words, std::string_view prefix) {
  const auto word = std::ranges::find_if(words, [&](auto& w) { return w.starts_with(prefix); });
  if (word == words.end()) return "";
  std::string value = word->substr(prefix.size());
  words.erase(word);
  return value;
}

void run(std::vector<std::string> words) {
  const bool shuffles = std::erase(words, "--shuffle") > 0;
  const std::filesystem::path folder = take_option(words, "--folder=");
  if (words.size() < 2 || words.size() > 3)
    throw std::invalid_argument("wrong number of arguments");
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (words[i].find_first_not_of("0123456789") == std::string::npos) continue;
    throw std::invalid_argument(words[i] + " is not a whole number");
  }
  const std::uint64_t seed = words.size() == 3 ? std::stoull(words[2]) : 1;
  const std::vector<Family> families = families_called(words[0]);
  if (families.size() > 1 && folder.empty()) throw std::invalid_argument("a set needs --folder");
  for (const Family& family : families) {
    OwnedProblem problem = generate(family.name, std::stoi(words[1]), seed);
    if (shuffles) problem = shuffled(problem, seed);
    std::ofstream file;
    if (!folder.empty()) {
      std::filesystem::create_directories(folder);
      file.open(folder / (std::string(family.name) + ".min"));
    }
    write_dimacs(problem.view(), folder.empty() ? std::cout : file);
  }
}

void print_usage() {
  std::cerr << "usage: pdnet_generate FAMILY_OR_SET LOG2_ARCS [SEED] [--shuffle] [--folder=DIR]\n";
  for (const FamilySet& set : all_sets()) {
    std::cerr << set.name << ':';
    for (const Family& family : set.families) std::cerr << ' ' << family.name;
    std::cerr << '\n';
  }
}

}  // namespace
}  // namespace pdn::bench

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  try {
    pdn::bench::run({argv + 1, argv + argc});
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "pdnet_generate: " << error.what() << '\n';
    pdn::bench::print_usage();
    return 2;
  }
}

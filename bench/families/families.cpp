#include "families.hpp"

#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

namespace pdn::bench {

Array<Node> Draft::permutation(Node count) {
  Array<Node> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (Node i = 1; i < count; ++i) std::swap(order[i], order[pick(i + 1)]);
  return order;
}

void Draft::add_random_arc(Node from, Node to, Flow most, Cost dearest) {
  const Flow capacity = random.between(1, most);
  add_arc(from, to, 0, capacity, random.between(1, dearest));
}

std::vector<FamilySet> all_sets() {
  const auto joined = [](std::initializer_list<std::span<const Family>> groups) {
    std::vector<Family> families;
    for (const auto group : groups) {
      for (const Family& family : group) families.push_back(family);
    }
    return families;
  };
  return {{"applications", joined({planning_models(), allocation_models(), routing_models()})},
          {"other_fields", joined({other_field_models()})},
          {"synthetic", joined({grid_families(), graph_families()})},
          {"awkward", joined({awkward_families()})}};
}

std::vector<Family> families_called(std::string_view name) {
  for (const FamilySet& set : all_sets()) {
    if (set.name == name) return set.families;
    for (const Family& family : set.families) {
      if (family.name == name) return {family};
    }
  }
  throw std::invalid_argument("there is no family or set called " + std::string(name));
}

OwnedProblem generate(std::string_view family, int size, std::uint64_t seed) {
  if (size < kLeastSize || size > kLargestSize) {
    throw std::invalid_argument("the size must be from " + std::to_string(kLeastSize) + " to " +
                                std::to_string(kLargestSize));
  }
  for (const Family& known : families_called(family)) {
    if (known.name != family) continue;
    Draft draft(seed);
    known.build(draft, Arc{1} << size);
    for (Node& node : draft.tail) ++node;
    for (Node& node : draft.head) ++node;
    draft.index_base = 1;
    return std::move(static_cast<OwnedProblem&>(draft));
  }
  throw std::invalid_argument(std::string(family) + " is a set, not a family");
}

OwnedProblem shuffled(const OwnedProblem& problem, std::uint64_t seed) {
  const Problem from = problem.view();
  Draft draft(~seed);
  const Array<Node> number = draft.permutation(from.nodes());
  OwnedProblem to;
  to.index_base = 1;
  to.supply.resize(from.nodes());
  for (Node node = 0; node < from.nodes(); ++node) to.supply[number[node]] = from.supply[node];
  for (const Arc arc : draft.permutation(from.arcs())) {
    to.add_arc(number[from.tail_of(arc)] + 1, number[from.head_of(arc)] + 1, from.lower[arc],
               from.upper[arc], from.cost[arc]);
  }
  return to;
}

}  // namespace pdn::bench

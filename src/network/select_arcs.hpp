#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "support/array.hpp"
#include "support/integers.hpp"
#include "support/team.hpp"

namespace pdn {

// The arcs, in order, for which `test` gives 1 rather than 0. It runs once an arc, in parallel.
template <class Test>
Array<Arc> select_arcs(Arc arcs, Team& team, const Test& test) {
  Array<Arc> selected(arcs);
  std::vector<int> counts(team.parts());
  team.run([&](int part) {
    const Range range = team.share(arcs, part);
    Arc* const first = selected.data() + range.begin;
    Arc* end = first;
    for (Arc arc = range.begin; arc < range.end; ++arc) {
      *end = arc;
      end += test(arc);
    }
    counts[part] = static_cast<int>(end - first);
  });
  int total = counts[0];
  for (int part = 1; part < team.parts(); ++part) {
    const Arc* first = selected.data() + team.share(arcs, part).begin;
    for (int i = 0; i < counts[part]; ++i) selected[total++] = first[i];
  }
  selected.resize(total);
  return selected;
}

// Calls visit(arc, flow) for the arcs that have any. They are few, but no branch could foretell
// which.
template <class Visit>
void for_each_nonzero(std::span<const Flow> flow, Visit visit) {
  constexpr int kBlock = 256;
  std::array<Arc, kBlock> carrying;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  for (Arc begin = 0; begin < count_of(flow); begin += kBlock) {
    int count = 0;
    for (Arc arc = begin; arc < std::min(count_of(flow), begin + kBlock); ++arc) {
      carrying[count] = arc;
      count += static_cast<int>(flow[arc] != 0);
    }
    for (int i = 0; i < count; ++i) visit(carrying[i], flow[carrying[i]]);
  }
}

}  // namespace pdn

#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <span>
#include <vector>

#include "support/array.hpp"
#include "support/integers.hpp"
#include "support/team.hpp"

namespace pdn {

// The arcs, in order, for which `test` gives 1 rather than 0. It runs once an arc, in parallel.
// The answers are kept as bits, so that a short list touches little memory.
template <class Test>
Array<Arc> select_arcs(Arc arcs, Team& team, const Test& test) {
  constexpr int kBits = 64;
  Array<std::uint64_t> words((arcs + kBits - 1) / kBits);
  std::vector<int> first(team.parts() + 1, 0);
  team.run([&](int part) {
    const Range share = team.share(count_of(words), part);
    int count = 0;
    for (int place = share.begin; place < share.end; ++place) {
      std::uint64_t word = 0;
      for (int bit = 0, end = std::min(kBits, arcs - place * kBits); bit < end; ++bit)
        word |= static_cast<std::uint64_t>(test(place * kBits + bit)) << bit;
      count += std::popcount(words[place] = word);
    }
    first[part + 1] = count;
  });
  std::partial_sum(first.begin(), first.end(), first.begin());
  Array<Arc> selected(first.back());
  team.run([&](int part) {
    const Range share = team.share(count_of(words), part);
    Arc* end = selected.data() + first[part];
    for (int place = share.begin; place < share.end; ++place) {
      for (std::uint64_t word = words[place]; word != 0; word &= word - 1)
        *end++ = place * kBits + std::countr_zero(word);
    }
  });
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

#pragma once

#include <initializer_list>
#include <random>

#include "capi/caller.hpp"

namespace caller {

// Draws that are the same with every standard library.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  std::int64_t between(std::int64_t least, std::int64_t most) {
    return least + static_cast<std::int64_t>(engine_() % (most - least + 1));
  }
  bool percent(std::int64_t chance) { return between(0, 99) < chance; }
  template <class T>
  T one_of(std::initializer_list<T> choices) {
    return std::data(choices)[between(0, std::ssize(choices) - 1)];
  }
  // From 0 to 2^bits, with every order of magnitude as likely, and that limit itself.
  std::int64_t up_to_bits(int bits) {
    const std::int64_t limit = std::int64_t{1} << between(0, bits);
    return percent(10) ? limit : between(0, limit);
  }

 private:
  std::mt19937_64 engine_;
};

// Mostly tiny, at times of a few hundred nodes, and with any outcome. Each draws its own mix of
// ties, zero costs, numbers up to the limits, negative, fixed and missing bounds, self-loops,
// parallel arcs and components.
IntegerNetwork random_network(Dice& dice);

// The same mix, on tens of thousands of arcs. The supplies balance and can be shipped.
IntegerNetwork large_random_network(Dice& dice);

// One with an optimum, and numbers far from the limits.
IntegerNetwork solvable_network(Dice& dice, int nodes, int arcs);

// The same arcs with a few costs, bounds and supplies changed.
IntegerNetwork perturbed(IntegerNetwork network, Dice& dice);

}  // namespace caller

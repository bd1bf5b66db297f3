#pragma once

#include "capi/caller.hpp"

// Slow and plain, and sharing no code with the solver that it judges.
namespace caller {

__extension__ using Wide = __int128;

struct Verdict {
  std::int32_t code;  // PDNET_OPTIMAL, PDNET_INFEASIBLE, PDNET_UNBOUNDED or PDNET_UNBALANCED
  Wide cost = 0;      // of an optimum, modulo 2^128
};

// Successive shortest paths by Bellman-Ford, in 128 bits.
Verdict reference_verdict(const IntegerNetwork& network);

// sum + a b, modulo 2^128.
inline Wide add_product(Wide sum, Wide a, Wide b) {
  __extension__ using Bits = unsigned __int128;
  return static_cast<Wide>(static_cast<Bits>(sum) + static_cast<Bits>(a) * static_cast<Bits>(b));
}

}  // namespace caller

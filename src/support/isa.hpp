#pragma once

#include "support/parameters.hpp"

namespace pdn {

// The instruction sets for which every *_kernels.cpp file is compiled.
enum class Isa { kBaseline, kAvx2 };

// The widest set that this processor and this build both have.
Isa widest_isa();

// The set that a solve uses. There is no AVX-512 code, as it was no faster; that choice means AVX2.
Isa chosen_isa(SimdChoice choice, Isa widest = widest_isa());

// Calls `call.template operator()<isa>()`.
template <class Call>
decltype(auto) dispatch([[maybe_unused]] Isa isa, Call&& call) {
#ifdef PDN_X86_KERNELS
  if (isa == Isa::kAvx2) return call.template operator()<Isa::kAvx2>();
#endif
  return call.template operator()<Isa::kBaseline>();
}

}  // namespace pdn

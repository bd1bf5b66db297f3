#include "support/isa.hpp"

namespace pdn {

Isa widest_isa() {
#ifdef PDN_X86_KERNELS
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return Isa::kAvx2;
#endif
  return Isa::kBaseline;
}

Isa chosen_isa(SimdChoice choice, Isa widest) {
  return choice == SimdChoice::kBaseline ? Isa::kBaseline : widest;
}

}  // namespace pdn

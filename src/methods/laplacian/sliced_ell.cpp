#include "methods/laplacian/sliced_ell.hpp"

namespace pdn {

const SliceKernels& slice_kernels(Isa isa) {
  return *dispatch(isa, []<Isa Set>() { return &compiled_slice_kernels<Set>(); });
}

}  // namespace pdn

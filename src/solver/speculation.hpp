#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "network/flow_method.hpp"

namespace pdn {

// Runs `first` on a thread of the team's, which must be able to lend one. Meanwhile the caller
// starts on `second`, which is needed only if `first` returns false, and gets that thread back
// then.
//
// The result is that of calling them in turn: empty if `first` returns true, and otherwise what
// `second` returns or throws. So it does not depend on which is faster. `first` must use nothing of
// the context, and end soon once its argument is true.
std::optional<Outcome> speculate(const std::function<bool(const std::atomic<bool>&)>& first,
                                 const std::function<Outcome()>& second, const Context& context);

}  // namespace pdn

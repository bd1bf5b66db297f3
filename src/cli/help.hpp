#pragma once

#include <string>

#include "handle.hpp"

namespace pdn::cli {

// The text of --help, with the parameters as the library describes them.
std::string help_text(const Handle& handle);

}  // namespace pdn::cli

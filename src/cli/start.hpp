#pragma once

#include <string>

#include "handle.hpp"

namespace pdn::cli {

// Makes a solution file the start for the problem that was read.
void start_from(const Handle& handle, const std::string& path);

}  // namespace pdn::cli

#pragma once

#include <string>

#include "handle.hpp"

namespace pdn::cli {

// Makes a solution file, as the command writes them, the start for the problem that was read.
void read_start(const Handle& handle, const std::string& path);

}  // namespace pdn::cli

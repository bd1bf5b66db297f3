#pragma once

#include <string>

#include "io/descriptor.hpp"

namespace pdn {

// Gives an open file the owner, group, permissions and access control list of the file at `path`,
// if there is one, as far as this process may. Nobody else gains access that they lacked. On
// Windows it is the list alone, and on macOS all but the list.
void copy_access(const std::string& path, const Descriptor& file);

}  // namespace pdn

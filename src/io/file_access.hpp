#pragma once

#include <string>

namespace pdn {

// Gives an open file the owner, group, permissions and access control list of the file at `path`,
// if there is one, as far as this process may. Nobody else gains access that they lacked.
void copy_access(const std::string& path, int descriptor);

}  // namespace pdn

#pragma once

#define WIN32_LEAN_AND_MEAN
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>

namespace pdn {

// Others may read, write, rename and remove an open file, as on POSIX.
inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;

// The value of errno that is nearest to an error of Windows.
int errno_of(DWORD error);

}  // namespace pdn

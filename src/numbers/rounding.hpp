#pragma once

namespace pdn {

// To the nearest, a half goes away from zero.
enum class Rounding { kNearest, kDown, kUp };

}  // namespace pdn

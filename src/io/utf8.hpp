#pragma once

#include <optional>
#include <string_view>

namespace pdn {

// Writes the character, or U+FFFD if the code is none, and returns the end of it.
char* append_utf8(char32_t code, char* text);

// Removes the first character of a text that is not empty. If that is not valid, it removes one
// byte and gives nothing.
std::optional<char32_t> take_utf8(std::string_view& text);

}  // namespace pdn

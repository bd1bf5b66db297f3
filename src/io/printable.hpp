#pragma once

#include <string>
#include <string_view>

namespace pdn {

// Text from outside as valid UTF-8 that a terminal only shows: control characters, invisible
// characters and stray bytes become \xNN. Past `most` bytes it ends in "...".
std::string printable(std::string_view text, std::size_t most = std::string::npos);

// A word of a file or a caller's name for something, for a message.
inline std::string quoted(std::string_view word) { return '\'' + printable(word, 60) + '\''; }

// A path in full, for a message.
inline std::string shown_path(std::string_view path) { return printable(path, 4096); }

// Whether the word equals the lower-case one, in any case.
bool is_word(std::string_view word, std::string_view lower_case);

}  // namespace pdn

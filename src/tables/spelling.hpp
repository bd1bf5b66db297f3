#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace pdn::tables {

// With each letter of a European language that is stored as a letter and an accent, as macOS may
// do, made into one character.
std::string with_accents_composed(std::string_view name);

// The characters of a name as far as spelling goes: no capitals in ASCII and Latin-1, and no
// combining accents. Only the beginning of a very long name counts.
std::u32string folded(std::string_view name);

// The fewest insertions, deletions, substitutions and swaps of neighbours between the two (the
// optimal string alignment distance), or most + 1 if that is more than `most`.
int edit_distance(std::u32string_view one, std::u32string_view other, int most);

struct Match {
  std::string_view name;
  int edits;
};

// The first of the other names with the fewest edits, if those are at most `most`.
std::optional<Match> nearest_name(std::string_view name, std::span<const std::string_view> names,
                                  int most);

}  // namespace pdn::tables

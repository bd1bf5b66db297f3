#include "tables/spelling.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>

#include "io/utf8.hpp"
#include "support/array.hpp"

namespace pdn::tables {
namespace {

// Keeps the time of a comparison bounded.
constexpr std::size_t kMostCompared = 100;

struct Accent {
  char32_t mark;
  std::string_view letters;
  std::u32string_view with_mark;
};

constexpr std::array<Accent, 14> kAccents{{
    {0x300, "AEIOUaeiou", U"ÀÈÌÒÙàèìòù"},
    {0x301, "ACEILNORSUYZaceilnorsuyz", U"ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź"},
    {0x302, "ACEGHIJOSUWYaceghijosuwy", U"ÂĈÊĜĤÎĴÔŜÛŴŶâĉêĝĥîĵôŝûŵŷ"},
    {0x303, "AINOUainou", U"ÃĨÑÕŨãĩñõũ"},
    {0x304, "AEIOUaeiou", U"ĀĒĪŌŪāēīōū"},
    {0x306, "AEGIOUaegiou", U"ĂĔĞĬŎŬăĕğĭŏŭ"},
    {0x307, "CEGIZcegz", U"ĊĖĠİŻċėġż"},
    {0x308, "AEIOUYaeiouy", U"ÄËÏÖÜŸäëïöüÿ"},
    {0x30a, "AUau", U"ÅŮåů"},
    {0x30b, "OUou", U"ŐŰőű"},
    {0x30c, "CDELNRSTZcdelnrstz", U"ČĎĚĽŇŘŠŤŽčďěľňřšťž"},
    {0x326, "STst", U"ȘȚșț"},
    {0x327, "CGKLNRSTcgklnrst", U"ÇĢĶĻŅŖŞŢçģķļņŗşţ"},
    {0x328, "AEIUaeiu", U"ĄĘĮŲąęįų"},
}};

}  // namespace

std::string with_accents_composed(std::string_view name) {
  std::string composed;
  while (!name.empty()) {
    char32_t code = take_utf8(name).value_or(0xfffd);
    for (const Accent& accent : kAccents) {
      if (accent.mark != code || composed.empty()) continue;
      const std::size_t place = accent.letters.find(composed.back());
      if (place == std::string_view::npos) continue;
      composed.pop_back();
      code = accent.with_mark[place];
    }
    std::array<char, 4> bytes{};
    composed.append(bytes.data(), append_utf8(code, bytes.data()));
  }
  return composed;
}

std::u32string folded(std::string_view name) {
  std::u32string letters;
  while (!name.empty() && letters.size() < kMostCompared) {
    const char32_t code = take_utf8(name).value_or(0xfffd);
    const bool is_capital = (code >= 'A' && code <= 'Z') || (code >= 0xc0 && code <= 0xde);
    if (code < 0x300 || code >= 0x370) letters += is_capital ? code + 0x20 : code;
  }
  return letters;
}

int edit_distance(std::u32string_view one, std::u32string_view other, int most) {
  const int length = count_of(other);
  if (std::abs(count_of(one) - length) > most) return most + 1;
  std::array<std::array<int, kMostCompared + 1>, 3> rows;
  std::iota(rows[0].begin(), rows[0].begin() + length + 1, 0);
  for (int i = 1; i <= count_of(one); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    row[0] = i;
    for (int j = 1; j <= length; ++j) {
      const int substituted = above[j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1);
      row[j] = std::min({substituted, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1]) {
        row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 1);
      }
    }
    if (*std::min_element(row.begin(), row.begin() + length + 1) > most) return most + 1;
  }
  return std::min(rows[one.size() % 3][length], most + 1);
}

std::optional<Match> nearest_name(std::string_view name, std::span<const std::string_view> names,
                                  int most) {
  const std::u32string letters = folded(name);
  std::optional<Match> nearest;
  for (const std::string_view other : names) {
    const int edits = edit_distance(letters, folded(other), most);
    if (edits > most || other == name) continue;
    nearest = {other, edits};
    most = edits - 1;
  }
  return nearest;
}

}  // namespace pdn::tables

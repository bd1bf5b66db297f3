#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>

#include "numbers/decimal.hpp"

// What the table of parameters and the table of statistics have in common.
namespace pdn {

enum class Type { kInteger, kReal, kChoice, kDecimal };

struct Entry {
  const char* name;
  Type type;
  // "LEAST to MOST", or the names of an enumeration's values in their order, joined by ", ".
  std::string_view range;
  std::string_view help;
};

// A choice is the number of its value.
using Value = std::variant<Decimal, double>;

template <class T>
inline constexpr Type kTypeOf = std::is_enum_v<T>             ? Type::kChoice
                                : std::is_floating_point_v<T> ? Type::kReal
                                : std::is_integral_v<T>       ? Type::kInteger
                                                              : Type::kDecimal;
template <class T>
inline constexpr Type kTypeOf<std::optional<T>> = kTypeOf<T>;

template <class T>
Value value_of(T field) {
  if constexpr (kTypeOf<T> == Type::kReal || kTypeOf<T> == Type::kDecimal) {
    return field;
  } else {
    return Decimal{static_cast<std::int64_t>(field)};
  }
}

// The name of a choice's value; empty past the last.
std::string_view choice_name(const Entry& entry, std::int64_t number);

// These throw a Failure where the value cannot be read so.
std::int64_t as_integer(const Entry& entry, const Value& value);
double as_double(const Entry& entry, const Value& value);
std::string as_text(const Entry& entry, const Value& value);

// The field "type", "range", "default" or "help".
std::string describe(const Entry& entry, std::string_view field, const std::string& default_text);

// `kind` is "parameter" or "statistic".
[[noreturn]] void refuse_name(const char* kind, const char* name);

template <class Table>
const auto& find_entry(const Table& table, const char* kind, const char* name) {
  for (const auto& entry : table) {
    if (name != nullptr && std::string_view(entry.name) == name) return entry;
  }
  refuse_name(kind, name);
}

template <class Table>
const char* name_at(const Table& table, std::int32_t index) {
  return static_cast<std::size_t>(index) < table.size() ? table[index].name : nullptr;
}

}  // namespace pdn

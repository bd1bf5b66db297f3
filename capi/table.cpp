#include "table.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "io/printable.hpp"
#include "support/status.hpp"

namespace pdn {
namespace {

void refuse_choice(const Entry& entry) {
  if (entry.type != Type::kChoice) return;
  throw Failure(Status::kInvalidArgument,
                entry.name + std::string(" is a choice, and is read as text"));
}

[[noreturn]] void refuse_reading(const Entry& entry, const Value& value, const char* type) {
  throw Failure(Status::kOutOfRange, entry.name + (" is " + as_text(entry, value)) +
                                         ", which is not " + type + "; read it as text");
}

}  // namespace

std::string_view choice_name(const Entry& entry, std::int64_t number) {
  std::string_view names = entry.range;
  for (; number > 0; --number) {
    const std::size_t comma = names.find(", ");
    if (comma == std::string_view::npos) return {};
    names.remove_prefix(comma + 2);
  }
  return names.substr(0, names.find(','));
}

std::int64_t as_integer(const Entry& entry, const Value& value) {
  refuse_choice(entry);
  const double* real = std::get_if<double>(&value);
  std::optional<std::int64_t> whole;
  if (real == nullptr) whole = to_integer(std::get<Decimal>(value));
  if (real != nullptr && std::isfinite(*real)) whole = to_integer(decimal_of(*real));
  if (!whole) refuse_reading(entry, value, "a 64-bit integer");
  return *whole;
}

double as_double(const Entry& entry, const Value& value) {
  refuse_choice(entry);
  if (const double* real = std::get_if<double>(&value)) return *real;
  const double nearest = to_double(std::get<Decimal>(value));
  if (std::isinf(nearest)) refuse_reading(entry, value, "a double");
  return nearest;
}

std::string as_text(const Entry& entry, const Value& value) {
  if (const double* real = std::get_if<double>(&value)) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), *real).ptr};
  }
  const Decimal exact = std::get<Decimal>(value);
  if (entry.type != Type::kChoice) return to_text(exact);
  return std::string(choice_name(entry, static_cast<std::int64_t>(exact.digits)));
}

std::string describe(const Entry& entry, std::string_view field, const std::string& default_text) {
  constexpr std::array kTypeNames{"integer", "real", "choice", "decimal"};
  if (field == "type") return kTypeNames[static_cast<std::size_t>(entry.type)];
  if (field == "range") return std::string(entry.range);
  if (field == "default") return default_text;
  if (field == "help") return std::string(entry.help);
  throw Failure(Status::kInvalidArgument,
                "the field must be type, range, default or help, not " + quoted(field));
}

void refuse_name(const char* kind, const char* name) {
  throw Failure(Status::kInvalidArgument,
                name == nullptr ? std::string("the name of the ") + kind + " is NULL"
                                : std::string("there is no ") + kind + " " + quoted(name));
}

}  // namespace pdn

#include "tables/columns.hpp"

#include <algorithm>
#include <array>

#include "support/array.hpp"
#include "tables/spelling.hpp"

namespace pdn::tables {
namespace {

struct RoleNames {
  std::string_view name;
  std::string_view heading;
  std::string_view synonyms;  // as keys, each between spaces
};

constexpr std::array<RoleNames, 12> kRoleNames{{
    {"from", "from", " source tail origin src fromnode "},
    {"to", "to", " target head destination dest dst sink tonode "},
    {"cost", "cost", " weight unitcost "},
    {"capacity", "capacity", " cap upper upperbound max maximum "},
    {"lower", "lower", " lowerbound min minimum "},
    {"quadratic", "quadratic", " quadraticcost "},
    {"two_way", "twoway", " bidirectional undirected "},
    {"node", "node", " name id nodeid nodename vertex place location "},
    {"supply", "supply", " "},
    {"demand", "demand", " "},
    {"node_capacity", "capacity", " nodecapacity cap throughput "},
    {"flow", "flow", " "},
}};

// A shorter word is one edit from too many others: cost from post, lower from power.
constexpr std::size_t kShortestMisspeltHeading = 6;

const RoleNames& names_of(Role role) { return kRoleNames[static_cast<int>(role)]; }

// The letters and digits in lower case, up to any unit in brackets. Other scripts become '?'.
std::string key_of(std::string_view heading) {
  std::string key;
  for (const char32_t code : folded(heading)) {
    if (code == '(' || code == '[' || code == U'（') break;
    const bool is_plain = (code >= 'a' && code <= 'z') || (code >= '0' && code <= '9');
    if (is_plain || code >= 0xc0) key += is_plain ? static_cast<char>(code) : '?';
  }
  return key;
}

}  // namespace

std::string name_of(Role role) { return std::string(names_of(role).name); }

std::optional<Role> role_named(std::string_view name) {
  for (int role = 0; role < count_of(kRoleNames); ++role) {
    if (kRoleNames[role].name == name) return static_cast<Role>(role);
  }
  return std::nullopt;
}

std::vector<int> columns_for(Role role, std::span<const std::string> header, const Headings& own) {
  const auto given = own.find(role);
  std::vector<int> columns;
  std::vector<int> by_synonym;
  for (int column = 0; column < count_of(header); ++column) {
    const std::string& heading = header[column];
    if (heading.empty()) continue;
    const auto is_named = [&](const auto& entry) {
      return folded(entry.second) == folded(heading);
    };
    if (given != own.end()) {
      if (is_named(*given)) columns.push_back(column);
      continue;
    }
    // The two tables share some headings, and a choice for one leaves the other alone.
    const auto takes_it = [&](const auto& entry) {
      return (entry.first < Role::kNode) == (role < Role::kNode) && is_named(entry);
    };
    if (std::any_of(own.begin(), own.end(), takes_it)) continue;
    const std::string key = key_of(heading);
    if (key == names_of(role).heading) columns.push_back(column);
    if (names_of(role).synonyms.find(' ' + key + ' ') != std::string_view::npos) {
      by_synonym.push_back(column);
    }
  }
  return columns.empty() ? by_synonym : columns;
}

bool resembles(std::string_view heading, Role role) {
  const std::string key = key_of(heading);
  const std::string_view ours = names_of(role).heading;
  if (key.find(ours) != std::string::npos) return !is_heading(heading, "reduced_cost");
  return ours.size() >= kShortestMisspeltHeading &&
         edit_distance(folded(key), folded(ours), 1) <= 1;
}

bool is_heading(std::string_view heading, std::string_view ours) {
  return heading.find_first_of("([") == std::string_view::npos && key_of(heading) == key_of(ours);
}

}  // namespace pdn::tables

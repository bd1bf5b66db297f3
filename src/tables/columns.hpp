#pragma once

// Which column of a table holds what.

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pdn::tables {

enum class Role {
  kFrom,
  kTo,
  kCost,
  kCapacity,
  kLower,
  kQuadratic,
  kTwoWay,
  kNode,
  kSupply,
  kDemand,
  kNodeCapacity,
  kFlow
};

// The roles of one kind of table. It must have the first `required`.
struct Layout {
  std::vector<Role> roles;
  int required;
};

// The user's own headings. An empty one says that no column has the role.
using Headings = std::map<Role, std::string>;

// "from", "to", ..., "node_capacity", "flow".
std::string name_of(Role role);
std::optional<Role> role_named(std::string_view name);

// The columns that fit the role best: by the user's heading, else by the role's own, else by a
// synonym. More than one is an ambiguity.
std::vector<int> columns_for(Role role, std::span<const std::string> header, const Headings& own);

// Whether a heading is so like the role's own that it was probably meant for it.
bool resembles(std::string_view heading, Role role);

// Whether it is this heading of ours, in any case and with any spaces or punctuation.
bool is_heading(std::string_view heading, std::string_view ours);

}  // namespace pdn::tables

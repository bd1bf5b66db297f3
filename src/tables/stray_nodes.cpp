#include "tables/stray_nodes.hpp"

#include <algorithm>

#include "io/printable.hpp"
#include "numbers/column.hpp"
#include "support/status.hpp"
#include "tables/spelling.hpp"

namespace pdn::tables {
namespace {

// More dead ends than this are the shape of the network, and each costs a pass over the names.
constexpr std::size_t kMostStrays = 16;
// Shorter names are often one edit apart by design.
constexpr int kShortestMisspeltName = 4;

struct Degree {
  int out = 0;
  int in = 0;
  bool has_both_ways = false;
  Arc arc = kNone;  // the first

  [[nodiscard]] bool is_dead_end() const {
    return in + out < 2 || (!has_both_ways && (in == 0 || out == 0));
  }
};

std::vector<Degree> degrees_of(const NamedNetwork& network) {
  std::vector<Degree> degrees(network.nodes);
  for (Arc arc = network.arcs() - 1; arc >= 0; --arc) {
    Degree& tail = degrees[network.tail[arc]];
    Degree& head = degrees[network.head[arc]];
    ++tail.out;
    ++head.in;
    tail.arc = head.arc = arc;
    if (network.is_two_way(arc) || network.lower[arc].digits < 0) {
      tail.has_both_ways = head.has_both_ways = true;
    }
  }
  return degrees;
}

std::string digits_of(std::string_view name) {
  std::string digits;
  for (const char letter : name) {
    if (letter >= '0' && letter <= '9') digits += letter;
  }
  return digits;
}

// Names with other digits are taken to be different by design.
std::optional<Match> similar_name(std::string_view name, const NamedNetwork& network) {
  const std::string digits = digits_of(name);
  std::vector<std::string_view> candidates;
  for (const std::string_view other : network.names) {
    if (digits_of(other) == digits) candidates.push_back(other);
  }
  return nearest_name(name, candidates, count_of(folded(name)) / 3);
}

// Names that end in a capital are codes or a series, such as "Depot A" and "Depot B".
bool is_one_slip(std::string_view name, const Match& match) {
  const bool is_code = name.back() >= 'A' && name.back() <= 'Z';
  return count_of(folded(name)) >= kShortestMisspeltName && match.edits <= (is_code ? 0 : 1);
}

[[noreturn]] void refuse_unreachable(const Table& nodes, Node node, const NamedNetwork& network,
                                     const std::vector<Degree>& degrees) {
  const std::string_view name = network.names[node];
  const auto unpadded = [](std::string_view text) {
    return text.substr(std::min(text.find_first_not_of('0'), text.size()));
  };
  std::vector<std::string_view> candidates;
  // Unlisted names come first, and so win ties.
  for (Node other = network.nodes - 1; other >= 0; --other) {
    if (degrees[other].arc == kNone) continue;
    candidates.push_back(network.names[other]);
    if (unpadded(candidates.back()) != unpadded(name)) continue;
    candidates = {network.names[other]};  // a spreadsheet has dropped the zeros
    break;
  }
  std::string cause = pdn::quoted(name) + " has a supply or a demand, but no arc";
  if (const std::optional<Match> match = nearest_name(name, candidates, INT16_MAX)) {
    cause += "; the nearest name among the arcs is " + pdn::quoted(match->name);
  }
  nodes.fail(node, nodes.column(Role::kNode), cause);
}

}  // namespace

std::vector<std::string> check_stray_nodes(const Table& arcs, const Table& nodes,
                                           const NamedNetwork& network, Monitor& monitor) {
  const std::vector<Degree> degrees = degrees_of(network);
  std::vector<Node> strays;
  bool lists_all_others = true;
  for (Node node = 0; node < network.nodes; ++node) {
    if (node >= nodes.rows()) {
      if (degrees[node].is_dead_end()) {
        strays.push_back(node);
      } else {
        lists_all_others = false;
      }
    } else if (degrees[node].arc == kNone) {
      if (network.supply[node].digits != 0) refuse_unreachable(nodes, node, network, degrees);
      if (!is_unlimited(network.node_capacity[node])) strays.push_back(node);
    }
  }
  std::vector<std::string> warnings;
  if (strays.size() > kMostStrays) return warnings;
  for (const Node node : strays) {
    monitor.poll();
    const std::string_view name = network.names[node];
    const std::optional<Match> match = similar_name(name, network);
    const Arc arc = degrees[node].arc;
    if (!match && (arc == kNone || !lists_all_others)) continue;
    std::string message;
    if (arc == kNone) {
      message = nodes.place(nodes.row_number[node], nodes.column(Role::kNode)) + pdn::quoted(name) +
                " has a capacity, but no arc";
    } else {
      const int column = arcs.column(network.tail[arc] == node ? Role::kFrom : Role::kTo);
      message = arcs.place(arcs.row_number[arc], column) + pdn::quoted(name) + " is not in " +
                nodes.file + ", and no flow can pass through it";
    }
    if (match) message += "; the nearest name is " + pdn::quoted(match->name);
    message += ". If it is meant, ";
    message += arc == kNone ? "leave the capacity empty" : "list it there";
    // Where many nodes are unlisted, two of their names can be close by chance.
    const bool is_sure = match && (lists_all_others || arc == kNone || match->edits == 0);
    if (is_sure && is_one_slip(name, *match)) throw Failure(Status::kFileError, message);
    warnings.push_back(message);
  }
  return warnings;
}

}  // namespace pdn::tables

#include "tables/explanation.hpp"

#include <algorithm>

#include "io/printable.hpp"

namespace pdn::tables {
namespace {

// A message stays one line; JSON has the whole cut or cycle.
constexpr int kMostNamed = 8;
constexpr std::size_t kLongestShownName = 200;

// "a", or "a, b and c".
template <class Item, class Describe>
std::string list_of(const std::vector<Item>& items, Describe describe) {
  const int count = count_of(items);
  std::string text;
  for (int i = 0; i < std::min(count, kMostNamed); ++i) {
    if (i > 0) text += i + 1 == count ? " and " : ", ";
    text += describe(items[i]);
  }
  return count > kMostNamed ? text + " and " + to_text(count - kMostNamed) + " more" : text;
}

std::string shown_name(const NamedNetwork& network, Node node) {
  return printable(network.name(node), kLongestShownName);
}

std::string shown_arc(const NamedNetwork& network, Node from, Node to) {
  return shown_name(network, from) + " to " + shown_name(network, to);
}

// The crossings that force flow in, or those that let it out.
std::string list_border(const NamedNetwork& network, std::vector<Crossing> border, bool inward) {
  std::erase_if(border, [&](const Crossing& each) { return (each.most.digits < 0) != inward; });
  return list_of(border, [&](const Crossing& each) {
    const std::string amount = to_text(magnitude(each.most)) + ')';
    if (each.arc == kNone)
      return "the capacity of " + shown_name(network, each.inside) + " (" + amount;
    if (inward) return shown_arc(network, each.outside, each.inside) + " (at least " + amount;
    return shown_arc(network, each.inside, each.outside) + " (" + amount;
  });
}

}  // namespace

std::string explain_cut(const NamedNetwork& network, const NamedAnswer& answer,
                        const Decimal& supply, const Decimal& capacity) {
  const std::string nodes =
      "infeasible: " + list_of(answer.cut, [&](Node node) { return shown_name(network, node); });
  const std::string them = answer.cut.size() == 1 ? "it" : "them";
  const std::string out = list_border(network, answer.border, false);
  const std::string in = list_border(network, answer.border, true);
  if (supply.digits <= 0) {
    return nodes + " can take in only " + to_text(magnitude(supply)) +
           ", but the arcs that reach " + them + " bring at least " + to_text(magnitude(capacity)) +
           ": " + in + (out.empty() ? "" : ", less " + out);
  }
  return nodes + " must ship out " + to_text(supply) + ", but " +
         (out.empty()
              ? "no arc leaves " + them
              : "the arcs that leave " + them + " allow only " + to_text(capacity) + ": " + out) +
         (in.empty() ? "" : (out.empty() ? ", and more comes by " : ", less ") + in);
}

std::string explain_cycle(const NamedNetwork& network, const NamedAnswer& answer,
                          const Decimal& cost) {
  const std::vector<Step>& steps = answer.cycle;
  const std::string arcs =
      list_of(steps, [&](const Step& step) { return shown_arc(network, step.from, step.to); });
  if (steps.front().from != steps.back().to) {
    return "unbounded: the path of " + arcs +
           " joins an unlimited supply to an unlimited demand, and can carry any amount";
  }
  return "unbounded: the cycle of " + arcs + " costs " + to_text(cost) +
         " a unit, and can carry any amount";
}

}  // namespace pdn::tables

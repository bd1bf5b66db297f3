#include "picture.hpp"

#include <algorithm>
#include <cmath>

#include "io/utf8.hpp"
#include "numbers/column.hpp"

namespace pdn::cli {
namespace {

// Beyond this no label can be read, and dot takes minutes.
constexpr int kMostDrawn = 1000;
constexpr int kLongestLabel = 600;
constexpr int kLettersInLine = 60;
constexpr int kShownDigits = 9;
constexpr double kWidestPen = 4;

// The blue, orange and vermilion of Okabe and Ito's palette, for readers who are colour-blind.
constexpr const char* kUsedStyle = R"(color="#0072b2")";
constexpr const char* kFullStyle = R"(color="#e69f00")";
constexpr const char* kProofStyle = R"(color="#d55e00", penwidth=3)";
constexpr const char* kIdleStyle = R"(color="#999999", fontcolor="#666666", style=dashed)";

// A quoted string in which Graphviz finds no escape and no entity. Long lines are broken at spaces.
std::string dot_string(std::string_view text) {
  std::string result = "\"";
  int column = 0;
  for (int letters = 0; !text.empty(); ++letters, ++column) {
    if (letters == kLongestLabel) return result + "...\"";
    const char* const start = text.data();
    const char32_t code = take_utf8(text).value_or(' ');
    const bool is_blank = code <= ' ' || (code >= 0x7f && code < 0xa0) || (code | 1) == 0xffff;
    if (code == '\n' || (is_blank && column >= kLettersInLine)) {
      result += "\\n";
      column = 0;
    } else if (is_blank || code == '&') {
      result += is_blank ? " " : "&amp;";
    } else {
      if (code == '"' || code == '\\') result += '\\';
      result.append(start, text.data());
    }
  }
  return result + '"';
}

// Long fractions are rounded, to leave room for the picture.
std::string shown_number(const Decimal& value) {
  if (is_unlimited(value)) return "inf";
  const int decimals = std::clamp(kShownDigits - order_of(value), 0, decimals_of(value));
  const std::optional<Int128> units = to_units(value, decimals);
  return to_text(units ? Decimal{*units, -decimals} : value);
}

std::string node_label(const tables::NamedNetwork& network, Node node) {
  std::string label = network.name(node);
  const Decimal& supply = network.supply[node];
  if (supply.digits != 0) {
    label += (supply.digits > 0 ? "\nsupply " : "\ndemand ") + shown_number(magnitude(supply));
  }
  if (!is_unlimited(network.node_capacity[node])) {
    label += "\ncapacity " + shown_number(network.node_capacity[node]);
  }
  return label;
}

std::string arc_label(const tables::NamedNetwork& network, const Report& report, Arc arc) {
  std::string label;
  const auto add_line = [&](const std::string& line) {
    label += (label.empty() ? "" : "\n") + line;
  };
  const Decimal& upper = network.upper[arc];
  if (!report.flow.empty()) {
    const Decimal& flow = report.flow[arc];
    add_line(shown_number(network.is_two_way(arc) ? magnitude(flow) : flow) +
             (is_unlimited(upper) ? "" : " of " + shown_number(upper)));
  } else if (!is_unlimited(upper)) {
    add_line("at most " + shown_number(upper));
  }
  if (network.lower[arc].digits != 0 && !is_unlimited(network.lower[arc]))
    add_line("at least " + shown_number(network.lower[arc]));
  const Decimal& quadratic = network.quadratic[arc];
  if (quadratic.digits != 0) {
    add_line("cost " + shown_number(network.cost[arc]) + " + " + shown_number(quadratic) + "x");
  } else if (network.cost[arc].digits != 0) {
    add_line("cost " + shown_number(network.cost[arc]));
  }
  return label;
}

// In doubles, as the bounds of a DIMACS problem come in those.
bool reaches(double amount, const Decimal& capacity) {
  constexpr double kRounding = 1e-12;
  return !is_unlimited(capacity) && amount != 0 &&
         amount >= to_double(capacity) - kRounding * std::abs(amount);
}

void write_nodes(Output& out, const tables::NamedNetwork& network, const Report& report) {
  std::vector<double> inflow(network.nodes);
  std::vector<double> outflow(network.nodes);
  for (Arc arc = 0; arc < count_of(report.flow); ++arc) {
    const double flow = to_double(report.flow[arc]);
    (flow > 0 ? outflow : inflow)[network.tail[arc]] += std::abs(flow);
    (flow > 0 ? inflow : outflow)[network.head[arc]] += std::abs(flow);
  }
  for (Node node = 0; node < network.nodes; ++node) {
    out << "  n" << to_text(node + 1) << " [label=" << dot_string(node_label(network, node));
    const auto is_its_capacity = [&](const tables::Crossing& crossing) {
      return crossing.arc == kNone && crossing.inside == node;
    };
    if (std::find(report.cut.begin(), report.cut.end(), node) != report.cut.end()) {
      out << R"(, fillcolor="#f7d5bf")";
    }
    if (std::any_of(report.border.begin(), report.border.end(), is_its_capacity)) {
      out << ", " << kProofStyle;
    } else if (reaches(std::max(inflow[node], outflow[node]), network.node_capacity[node])) {
      out << ", penwidth=3, " << kFullStyle;
    }
    out << "];\n";
  }
}

void write_arcs(Output& out, const tables::NamedNetwork& network, const Report& report) {
  double most = 0;
  for (const Decimal& flow : report.flow) most = std::max(most, std::abs(to_double(flow)));
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    const double flow = report.flow.empty() ? 0 : to_double(report.flow[arc]);
    out << "  n" << to_text(network.tail[arc] + 1) << " -> n" << to_text(network.head[arc] + 1)
        << " [label=" << dot_string(arc_label(network, report, arc)) << ", ";
    const bool is_two_way = network.is_two_way(arc);
    if (is_two_way && flow <= 0) out << (flow < 0 ? "dir=back, " : "dir=both, ");
    const auto is_this = [&](const auto& member) { return member.arc == arc; };
    if (std::any_of(report.border.begin(), report.border.end(), is_this) ||
        std::any_of(report.cycle.begin(), report.cycle.end(), is_this)) {
      out << kProofStyle;
    } else if (flow == 0) {
      out << kIdleStyle;
    } else {
      const double share = std::isinf(flow) ? 1 : std::abs(flow) / most;
      out << (reaches(is_two_way ? std::abs(flow) : flow, network.upper[arc]) ? kFullStyle
                                                                              : kUsedStyle)
          << ", penwidth=" << to_text(Decimal{std::lround(10 + 10 * (kWidestPen - 1) * share), -1});
    }
    out << "];\n";
  }
}

const char* legend_of(const Report& report) {
  if (!report.cut.empty()) return "\nShaded: the nodes of the cut. Red: what limits them.";
  if (!report.cycle.empty()) return "\nRed: the arcs without a limit.";
  return report.flow.empty() ? "" : "\nBlue: in use. Orange: full. Dashed: empty.";
}

}  // namespace

void require_drawable(std::int64_t nodes, std::int64_t arcs) {
  if (std::max(nodes, arcs) <= kMostDrawn) return;
  throw Failure(Status::kInvalidArgument, "--dot draws up to " + to_text(kMostDrawn) +
                                              " nodes and arcs each, not " + to_text(nodes) +
                                              " nodes and " + to_text(arcs) + " arcs");
}

void write_picture(Output& out, const tables::NamedNetwork& network, const Report& report,
                   const std::string& title) {
  out << "digraph flow {\n  graph [rankdir=LR, fontname=Helvetica, fontsize=12, label="
      << dot_string("\n" + title + legend_of(report)) << "];\n"
      << "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=Helvetica];\n"
      << "  edge [fontname=Helvetica, fontsize=11];\n";
  write_nodes(out, network, report);
  write_arcs(out, network, report);
  out << "}\n";
}

}  // namespace pdn::cli

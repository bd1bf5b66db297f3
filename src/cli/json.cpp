#include "json.hpp"

#include <utility>

#include "io/printable.hpp"
#include "numbers/column.hpp"

namespace pdn::cli {
namespace {

// The text is valid UTF-8. With <, > and & escaped, the result is safe within a web page too.
std::string json_string(std::string_view text) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string result = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ' || byte == 0x7f || letter == '<' || letter == '>' || letter == '&') {
      result += {'\\', 'u', '0', '0', kHex[byte / 16], kHex[byte % 16]};
      continue;
    }
    if (letter == '"' || letter == '\\') result += '\\';
    result += letter;
  }
  return result + '"';
}

// Gives nothing the first time and a comma from then on.
class Commas {
 public:
  std::string_view operator()() { return std::exchange(next_, ","); }

 private:
  std::string_view next_;
};

// Its name, or else its number from 1.
std::string json_node(const tables::NamedNetwork& network, Node node) {
  return network.names.empty() ? std::to_string(node + 1) : json_string(network.names[node]);
}

template <class Spell>
void write_list(Output& out, std::int64_t begin, std::int64_t end, Spell spell) {
  out << "[";
  for (std::int64_t index = begin; index < end; ++index) {
    out << (index > begin ? ", " : "") << spell(index);
  }
  out << "]";
}

void write_flows(Output& out, const tables::NamedNetwork& network, const Report& report,
                 bool nonzero) {
  out << ",\n  \"flows\": [";
  Commas comma;
  for (Arc arc = 0; arc < network.arcs(); ++arc) {
    if (nonzero && report.flow[arc].digits == 0) continue;
    out << comma() << "\n    {\"arc\": " << std::to_string(arc + 1)
        << ", \"tail\": " << json_node(network, network.tail[arc])
        << ", \"head\": " << json_node(network, network.head[arc])
        << ", \"flow\": " << to_text(report.flow[arc]);
    if (!report.reduced_cost.empty()) {
      out << ", \"reduced_cost\": "
          << (is_unlimited(network.cost[arc]) ? "null" : to_text(report.reduced_cost[arc]));
    }
    out << "}";
  }
  out << "\n  ]";
}

void write_duals(Output& out, const tables::NamedNetwork& network, const Report& report) {
  out << ",\n  \"duals\": ";
  write_list(out, 0, network.nodes, [&](auto node) { return to_text(report.potential[node]); });
  if (network.names.empty()) return;
  out << ",\n  \"nodes\": ";
  write_list(out, 0, network.nodes, [&](auto node) { return json_node(network, node); });
}

void write_routes(Output& out, const tables::NamedNetwork& network, const Routes& routes) {
  out << ",\n  \"routes\": [";
  Commas comma;
  for (int route = 0; route < count_of(routes.origin); ++route) {
    const std::int64_t first = routes.start[route];
    const std::int64_t end = routes.start[route + 1];
    out << comma() << "\n    {\"amount\": " << to_text(routes.amount[route]) << ", \"nodes\": ";
    write_list(out, first - 1, end, [&](auto step) {
      return json_node(network, step < first ? routes.origin[route] : routes.nodes[step]);
    });
    out << ", \"arcs\": ";
    write_list(out, first, end, [&](auto step) { return std::to_string(routes.arcs[step] + 1); });
    out << "}";
  }
  out << "\n  ]";
}

// The optimum, or the proof that there is none.
void write_finding(Output& out, const Handle& handle, std::int32_t code,
                   const tables::NamedNetwork& network, const Report& report,
                   const Options& options) {
  const auto number = [&](const char* name) { return handle.text(pdnet_getstrinfo, name); };
  if (code == PDNET_OPTIMAL) {
    out << ",\n  \"objective\": " << number("objective");
    write_flows(out, network, report, options.nonzero);
    if (options.duals) write_duals(out, network, report);
    if (report.routes) write_routes(out, network, *report.routes);
  } else if (code == PDNET_INFEASIBLE) {
    out << ",\n  \"cut\": {\"supply\": " << number("cut_supply")
        << ", \"capacity\": " << number("cut_capacity") << ", \"nodes\": ";
    write_list(out, 0, count_of(report.cut),
               [&](auto at) { return json_node(network, report.cut[at]); });
    out << "}";
  } else if (code == PDNET_UNBOUNDED) {
    out << ",\n  \"cycle\": {\"cost\": " << number("cycle_cost") << ", \"arcs\": ";
    write_list(out, 0, count_of(report.cycle),
               [&](auto at) { return std::to_string(report.cycle[at].arc + 1); });
    out << "}";
  } else if (code == PDNET_UNBALANCED) {
    out << ",\n  \"imbalance\": " << number("imbalance");
  }
}

std::string json_value(const std::string& text, const std::string& type) {
  if (type == "choice") return json_string(text);
  const bool is_finite = text.find('n') == std::string::npos;  // JSON has neither inf nor nan
  return is_finite ? text : "null";
}

void write_statistics(Output& out, const Handle& handle) {
  out << ",\n  \"statistics\": {";
  Commas comma;
  for (std::int32_t index = 0; const char* name = pdnet_infoname(index); ++index) {
    if (const std::optional<std::string> value = handle.statistic(name)) {
      out << comma() << "\n    " << json_string(name) << ": "
          << json_value(*value, handle.text(pdnet_describeinfo, name, "type"));
    }
  }
  out << "\n  }";
}

}  // namespace

void write_json(Output& out, const Handle& handle, const Outcome& outcome,
                const tables::NamedNetwork& network, const Report& report, const Options& options) {
  const bool is_solve = options.action == Action::kSolve;
  const bool is_correct = !is_solve && outcome.code == PDNET_OPTIMAL;
  out << "{\n  \"status\": "
      << json_string(is_correct ? "correct" : pdnet_statusname(outcome.code));
  if (!outcome.message.empty())
    out << ",\n  \"message\": " << json_string(printable(outcome.message));
  if (is_solve) write_finding(out, handle, outcome.code, network, report, options);
  write_statistics(out, handle);
  out << "\n}\n";
}

}  // namespace pdn::cli

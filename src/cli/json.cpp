#include "json.hpp"

#include <cmath>
#include <utility>

#include "io/printable.hpp"
#include "numbers/decimal.hpp"

namespace pdn::cli {
namespace {

std::string json_string(std::string_view text) {
  std::string result = "\"";
  for (const char letter : printable(text)) {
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

// The flows or the potentials as text. Integers are fetched all at once, which is much faster.
class Values {
 public:
  using GetAll = std::int32_t (*)(const pdnet_solver*, std::int64_t, std::int64_t*);
  using GetOne = std::int32_t (*)(const pdnet_solver*, std::int64_t, std::int64_t, char*);

  Values(const Handle& handle, std::int64_t count, GetAll get_all, GetOne get_one)
      : handle_(handle), get_one_(get_one), integers_(count) {
    if (get_all(handle.get(), count, integers_.data()) != PDNET_OPTIMAL) integers_.clear();
  }

  std::string operator[](std::int64_t index) const {
    return integers_.empty() ? handle_.text(get_one_, index + 1) : std::to_string(integers_[index]);
  }

 private:
  const Handle& handle_;
  GetOne get_one_;
  std::vector<std::int64_t> integers_;
};

void write_flows(Output& out, const Handle& handle, bool nonzero) {
  const std::int64_t arcs = handle.count("file_arcs");
  const ArcEnds ends = handle.arc_ends();
  const Values flows(handle, arcs, pdnet_getflows, pdnet_getflow_text);
  out << ",\n  \"flows\": [";
  Commas comma;
  for (std::int64_t arc = 0; arc < arcs; ++arc) {
    const std::string flow = flows[arc];
    if (nonzero && flow == "0") continue;
    out << comma() << "\n    {\"arc\": " << std::to_string(arc + 1)
        << ", \"tail\": " << std::to_string(ends.tail[arc])
        << ", \"head\": " << std::to_string(ends.head[arc]) << ", \"flow\": " << flow << "}";
  }
  out << "\n  ]";
}

void write_duals(Output& out, const Handle& handle) {
  const std::int64_t nodes = handle.count("file_nodes");
  const Values duals(handle, nodes, pdnet_getduals, pdnet_getdual_text);
  out << ",\n  \"duals\": [";
  for (std::int64_t node = 0; node < nodes; ++node) out << (node > 0 ? ", " : "") << duals[node];
  out << "]";
}

template <class Getter>
void write_members(Output& out, const Handle& handle, const char* count_name, Getter getter) {
  const std::int64_t count = handle.count(count_name);
  std::vector<std::int32_t> members(count);
  handle.require(getter(handle.get(), count, members.data()));
  out << "[";
  for (std::int64_t index = 0; index < count; ++index) {
    out << (index > 0 ? ", " : "") << std::to_string(members[index]);
  }
  out << "]";
}

// Amounts are exact if they are 64-bit integers, and otherwise the nearest doubles.
void write_routes(Output& out, const Handle& handle) {
  const std::int64_t count = handle.count("route_count");
  const std::int64_t length = handle.count("route_arcs");
  std::vector<std::int32_t> origin(count);
  std::vector<double> amount(count);
  std::vector<std::int64_t> start(count + 1);
  std::vector<std::int32_t> arcs(length);
  std::vector<std::int32_t> nodes(length);
  handle.require(pdnet_getroutes_real(handle.get(), count, length, origin.data(), amount.data(),
                                      start.data(), arcs.data(), nodes.data()));
  std::vector<std::int64_t> whole(count);
  const bool are_whole = pdnet_getroutes(handle.get(), count, length, nullptr, whole.data(),
                                         nullptr, nullptr, nullptr) == PDNET_OPTIMAL;
  out << ",\n  \"routes\": [";
  Commas comma;
  for (std::int64_t route = 0; route < count; ++route) {
    const std::int64_t first = start[route] - 1;
    const std::int64_t end = start[route + 1] - 1;
    const std::string carried = are_whole                   ? std::to_string(whole[route])
                                : std::isinf(amount[route]) ? "null"
                                                            : to_text(decimal_of(amount[route]));
    out << comma() << "\n    {\"amount\": " << carried << ", \"nodes\": ["
        << std::to_string(origin[route]);
    for (std::int64_t step = first; step < end; ++step) out << ", " << std::to_string(nodes[step]);
    out << "], \"arcs\": [";
    for (std::int64_t step = first; step < end; ++step)
      out << (step > first ? ", " : "") << std::to_string(arcs[step]);
    out << "]}";
  }
  out << "\n  ]";
}

// The optimum, or the proof that there is none.
void write_answer(Output& out, const Handle& handle, std::int32_t code, const Options& options) {
  const auto number = [&](const char* name) { return handle.text(pdnet_getstrinfo, name); };
  if (code == PDNET_OPTIMAL) {
    out << ",\n  \"objective\": " << number("objective");
    write_flows(out, handle, options.nonzero);
    if (options.duals) write_duals(out, handle);
    if (handle.statistic("route_count")) write_routes(out, handle);
  } else if (code == PDNET_INFEASIBLE) {
    out << ",\n  \"cut\": {\"supply\": " << number("cut_supply")
        << ", \"capacity\": " << number("cut_capacity") << ", \"nodes\": ";
    write_members(out, handle, "cut_nodes", pdnet_getcut);
    out << "}";
  } else if (code == PDNET_UNBOUNDED) {
    out << ",\n  \"cycle\": {\"cost\": " << number("cycle_cost") << ", \"arcs\": ";
    write_members(out, handle, "cycle_arcs", pdnet_getcycle);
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

void write_json(Output& out, const Handle& handle, const Outcome& outcome, const Options& options) {
  const bool is_solve = options.action == Action::kSolve;
  const bool is_correct = !is_solve && outcome.code == PDNET_OPTIMAL;
  out << "{\n  \"status\": "
      << json_string(is_correct ? "correct" : pdnet_statusname(outcome.code));
  if (!outcome.message.empty()) out << ",\n  \"message\": " << json_string(outcome.message);
  if (is_solve) write_answer(out, handle, outcome.code, options);
  write_statistics(out, handle);
  out << "\n}\n";
}

}  // namespace pdn::cli

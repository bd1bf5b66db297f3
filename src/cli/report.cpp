#include "report.hpp"

#include <algorithm>

#include "tables/explanation.hpp"
#include "terminal.hpp"

namespace pdn::cli {
namespace {

Decimal exact_number(const std::string& text) { return parse_decimal(text).value_or(Decimal{}); }

// The flows or the potentials. Integers are fetched all at once, which is much faster.
template <class GetAll, class GetOne>
Array<Decimal> fetch_values(const Handle& handle, int count, GetAll get_all, GetOne get_one,
                            Monitor& monitor) {
  Array<std::int64_t> integers(count);
  const bool are_whole = get_all(handle.get(), count, integers.data()) == PDNET_OPTIMAL;
  Array<Decimal> values(count);
  for (int index = 0; index < count; ++index) {
    values[index] =
        are_whole ? Decimal{integers[index]} : exact_number(handle.text(get_one, index + 1));
    monitor.tick(1);
  }
  return values;
}

// The nodes of the cut or the arcs of the cycle, from 0.
template <class Getter>
std::vector<std::int32_t> fetch_members(const Handle& handle, const char* count, Getter getter) {
  std::vector<std::int32_t> members(handle.count(count));
  handle.require(getter(handle.get(), std::ssize(members), members.data()));
  for (std::int32_t& member : members) --member;
  return members;
}

}  // namespace

Report fetch_report(const Handle& handle, std::int32_t code, const tables::NamedNetwork& network,
                    bool wants_routes) {
  Monitor monitor = signal_monitor();
  const tables::Expansion expansion(network);
  tables::SolverAnswer answer;
  if (code == PDNET_OPTIMAL) {
    answer.flow =
        fetch_values(handle, expansion.arcs(), pdnet_getflows, pdnet_getflow_text, monitor);
    answer.potential =
        fetch_values(handle, expansion.nodes(), pdnet_getduals, pdnet_getdual_text, monitor);
  }
  if (code == PDNET_INFEASIBLE) answer.cut = fetch_members(handle, "cut_nodes", pdnet_getcut);
  if (code == PDNET_UNBOUNDED) answer.cycle = fetch_members(handle, "cycle_arcs", pdnet_getcycle);
  Report report{expansion.contract(std::move(answer)), std::nullopt};
  if (code == PDNET_OPTIMAL && wants_routes) {
    report.routes = split_into_routes({network.nodes, network.tail, network.head, 0},
                                      values_of(report.flow), monitor);
  }
  return report;
}

std::string explain(const Handle& handle, const Outcome& outcome,
                    const tables::NamedNetwork& network, const Report& report) {
  const auto amount = [&](const char* name) {
    return exact_number(handle.text(pdnet_getstrinfo, name));
  };
  if (outcome.code == PDNET_INFEASIBLE) {
    return explain_cut(network, report, amount("cut_supply"), amount("cut_capacity"));
  }
  if (outcome.code == PDNET_UNBOUNDED) return explain_cycle(network, report, amount("cycle_cost"));
  return outcome.message;
}

}  // namespace pdn::cli

#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "handle.hpp"
#include "io/printable.hpp"
#include "table.hpp"

namespace pdn {
namespace {

struct Parameter : Entry {
  Value (*get)(const Settings&);
  // Takes a double for a real, and a whole number for any other.
  void (*set)(Settings&, const Value&);
};

// The type and the default are those of the member.
template <auto Member>
constexpr Parameter parameter(const char* name, std::string_view range, std::string_view help) {
  using T = std::remove_reference_t<decltype(std::declval<Settings&>().*Member)>;
  return {{name, kTypeOf<T>, range, help},
          [](const Settings& settings) { return value_of(settings.*Member); },
          [](Settings& settings, const Value& value) {
            if constexpr (kTypeOf<T> == Type::kReal) {
              settings.*Member = std::get<double>(value);
            } else {
              settings.*Member = static_cast<T>(std::get<Decimal>(value).digits);
            }
          }};
}

using S = Settings;
// clang-format off
constexpr std::array kParameters{
  parameter<&S::algorithm>("algorithm", "auto, ipm, classic, simplex", "The method: chosen from the problem, tuned interior point, the paper's interior point, or network simplex."),
  parameter<&S::threads>("threads", "0 to 2147483647", "The most threads to use; 0 for the cores available to the process, or OMP_NUM_THREADS."),
  parameter<&S::index_base>("index_base", "0 to 1", "The number of the first node and arc in arrays; files always count from 1."),
  parameter<&S::supply_mode>("supply_mode", "exact, supply_limit, demand_limit, max_flow, at_least, at_most", "Meet supplies and demands exactly, take one side as upper limits, deliver as much as possible at the lowest cost, or let every node ship at least or at most its supply."),
  parameter<&S::warm_start>("warm_start", "0 to 1", "Start from the handle's last optimum, also after arcs or nodes were added or removed."),
  parameter<&S::time_limit>("time_limit", "0 to inf", "The seconds after which a solve, or the reading of a file, stops."),
  parameter<&S::max_iterations>("max_iterations", "0 to 9223372036854775807", "The interior point iterations after which a solve stops."),
  parameter<&S::max_cg_iterations>("max_cg_iterations", "1 to 9223372036854775807", "The most conjugate gradient steps for one linear system."),
  parameter<&S::preconditioner>("preconditioner", "auto, diagonal, tree, cholesky", "The preconditioner: adaptive, diagonal, maximum spanning tree, or approximate Cholesky."),
  parameter<&S::log_level>("log_level", "0 to 3", "The log: 0 none, 1 choices and outcome, 2 a line for each iteration, 3 the details of steps and of the finish."),
  parameter<&S::seed>("seed", "0 to 9223372036854775807", "The seed of the randomised steps; the same input, seed and threads give the same answer."),
  parameter<&S::simd>("simd", "auto, baseline, avx2, avx512", "The widest vector instructions to use, if the processor has them; avx512 is the same as avx2."),
  parameter<&S::digits>("digits", "1 to 15", "The significant digits that each cost of a network or of points keeps, where it matters."),
  parameter<&S::balance_tolerance>("balance_tolerance", "0 to 0.01", "How far rounded supplies may be out of balance, as a share of the sum of their magnitudes."),
  parameter<&S::classic_centring>("classic_centring", "0.001 to 0.99", "Classic: the target of a step, as a share of the mean of the products xz and sw."),
  parameter<&S::classic_step_fraction>("classic_step_fraction", "0.01 to 0.999999", "Classic: the share of the way to the boundary that a step takes."),
  parameter<&S::classic_start_factor>("classic_start_factor", "0.001 to 1000", "Classic: the first mu, as a multiple of the largest reduced cost times capacity."),
  parameter<&S::classic_cg_tolerance>("classic_cg_tolerance", "0 to 1", "Classic: the first tolerance of the cosine stop of conjugate gradients."),
  parameter<&S::classic_cg_tightening>("classic_cg_tightening", "0 to 1", "Classic: the factor on that tolerance after each iteration."),
  parameter<&S::classic_switch_factor>("classic_switch_factor", "0 to inf", "Classic: the diagonal gives way to the tree when a solve needs more steps than this times the square root of the nodes."),
  parameter<&S::classic_diagonal_iterations>("classic_diagonal_iterations", "0 to 2147483647", "Classic: the most iterations with the diagonal preconditioner."),
  parameter<&S::classic_max_flow_mu>("classic_max_flow_mu", "0 to inf", "Classic: the mu below which the maximum-flow stop is tried."),
  parameter<&S::classic_indicator>("classic_indicator", "0 to 1", "Classic: the first tolerance of the primal-dual indicator."),
  parameter<&S::classic_indicator_tightening>("classic_indicator_tightening", "0 to 1", "Classic: the factor on that tolerance after each test."),
  parameter<&S::classic_zero_tolerance>("classic_zero_tolerance", "0 to 0.5", "Classic: the largest reduced cost that the maximum-flow stop takes for zero."),
  parameter<&S::classic_primal_basic_stop>("classic_primal_basic_stop", "0 to 1", "Classic: use the primal-basic stopping rule."),
  parameter<&S::classic_max_flow_stop>("classic_max_flow_stop", "0 to 1", "Classic: use the maximum-flow stopping rule."),
  parameter<&S::ties>("ties", "any, even", "Which of several optimal flows to return: any, or one with the least sum of squares."),
  parameter<&S::flows>("flows", "auto, integer, real", "Whether quadratic costs and even ties give whole or real flows; auto gives whole ones for integer data."),
  parameter<&S::routes>("routes", "0 to 1", "Also split the optimal flow into paths and cycles."),
  parameter<&S::rounded_amounts>("rounded_amounts", "0 to 1", "Take all real supplies and bounds as rounded, even whole ones, as for data from 32-bit floats."),
};
// clang-format on

const Parameter& find_parameter(const char* name) {
  return find_entry(kParameters, "parameter", name);
}

std::optional<Value> parse_number(std::string_view text) {
  if (is_word(text, "inf") || is_word(text, "infinity")) return Value{double{INFINITY}};
  if (const std::optional<Decimal> number = parse_decimal(text)) return Value{*number};
  return std::nullopt;
}

double real_of(const Value& value) {
  const double* real = std::get_if<double>(&value);
  return real != nullptr ? *real : to_double(std::get<Decimal>(value));
}

// The number in the form that the parameter stores; empty if it is not one of its values.
std::optional<Value> admit_number(const Parameter& entry, const Value& value) {
  const double real = real_of(value);
  const std::size_t middle = entry.range.find(" to ");
  const double least = real_of(parse_number(entry.range.substr(0, middle)).value_or(0.0));
  const double most = real_of(parse_number(entry.range.substr(middle + 4)).value_or(0.0));
  if (std::isnan(real) || real < least || real > most) return std::nullopt;
  if (entry.type == Type::kReal) return real;
  const Decimal* exact = std::get_if<Decimal>(&value);
  const std::optional<std::int64_t> whole =
      to_integer(exact != nullptr ? *exact : decimal_of(real));
  if (!whole) return std::nullopt;
  return Decimal{*whole};
}

std::optional<Value> admit_text(const Parameter& entry, std::string_view text) {
  if (entry.type != Type::kChoice) {
    const std::optional<Value> number = parse_number(text);
    return number ? admit_number(entry, *number) : std::nullopt;
  }
  for (int number = 0; !choice_name(entry, number).empty(); ++number) {
    if (is_word(text, choice_name(entry, number))) return Decimal{number};
  }
  return std::nullopt;
}

[[noreturn]] void refuse_value(const Parameter& entry, const std::string& shown) {
  const char* kind = entry.type == Type::kChoice ? " must be one of "
                     : entry.type == Type::kReal ? " must be a number from "
                                                 : " must be an integer from ";
  throw Failure(Status::kInvalidArgument,
                entry.name + (kind + std::string(entry.range)) + ", not " + shown);
}

std::int32_t set_number(pdnet_solver* solver, const char* name, const Value& value) {
  return guard_change(solver, [&] {
    const Parameter& entry = find_parameter(name);
    const auto admitted = entry.type == Type::kChoice ? std::nullopt : admit_number(entry, value);
    if (!admitted) refuse_value(entry, as_text({name, Type::kDecimal, {}, {}}, value));
    entry.set(solver->settings, *admitted);
  });
}

}  // namespace
}  // namespace pdn

int32_t pdnet_setintparm(pdnet_solver* solver, const char* name, int64_t value) {
  return pdn::set_number(solver, name, pdn::Decimal{value});
}

int32_t pdnet_setdblparm(pdnet_solver* solver, const char* name, double value) {
  return pdn::set_number(solver, name, value);
}

int32_t pdnet_setstrparm(pdnet_solver* solver, const char* name, const char* value) {
  return pdn::guard_change(solver, [&] {
    const pdn::Parameter& entry = pdn::find_parameter(name);
    pdn::require(value, "value");
    const std::optional<pdn::Value> admitted = pdn::admit_text(entry, value);
    if (!admitted) pdn::refuse_value(entry, pdn::quoted(value));
    entry.set(solver->settings, *admitted);
  });
}

int32_t pdnet_getintparm(const pdnet_solver* solver, const char* name, int64_t* value) {
  return pdn::guard(solver, [&] {
    const pdn::Parameter& entry = pdn::find_parameter(name);
    pdn::require(value, "value");
    *value = as_integer(entry, entry.get(solver->settings));
  });
}

int32_t pdnet_getdblparm(const pdnet_solver* solver, const char* name, double* value) {
  return pdn::guard(solver, [&] {
    const pdn::Parameter& entry = pdn::find_parameter(name);
    pdn::require(value, "value");
    *value = as_double(entry, entry.get(solver->settings));
  });
}

int32_t pdnet_getstrparm(const pdnet_solver* solver, const char* name, int64_t size, char* text) {
  return pdn::guard(solver, [&] {
    const pdn::Parameter& entry = pdn::find_parameter(name);
    pdn::copy_text(as_text(entry, entry.get(solver->settings)), size, text);
  });
}

const char* pdnet_parmname(int32_t index) { return pdn::name_at(pdn::kParameters, index); }

int32_t pdnet_describeparm(const pdnet_solver* solver, const char* name, const char* field,
                           int64_t size, char* text) {
  return pdn::guard(solver, [&] {
    const pdn::Parameter& entry = pdn::find_parameter(name);
    pdn::require(field, "field");
    pdn::copy_text(describe(entry, field, as_text(entry, entry.get({}))), size, text);
  });
}

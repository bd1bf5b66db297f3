#include <algorithm>
#include <cmath>

#include "model/solve_max_flow.hpp"
#include "numbers/sweep.hpp"
#include "solve_call.hpp"

namespace pdn {
namespace {

Node terminal_of(const char* name, std::int64_t number, std::int64_t nodes, std::int64_t base) {
  if (number >= base && number - base < nodes) return static_cast<Node>(number - base);
  throw Failure(Status::kInvalidArgument,
                name + (' ' + to_text(number)) + " is not a node: there are " + to_text(nodes) +
                    ", counted from " + to_text(base) + " (parameter index_base)");
}

void write_flow(const Values& optimum, Range arcs, std::span<std::int64_t> flow) {
  std::copy_n(optimum.units.begin() + arcs.begin, arcs.size(), flow.begin() + arcs.begin);
}
void write_flow(const Values& optimum, Range arcs, std::span<double> flow) {
  write_doubles(optimum, arcs, flow);
}

template <class T>
std::int32_t max_flow(pdnet_solver* solver, std::int64_t nn, std::int64_t na, const Node* strn,
                      const Node* endn, const T* u, std::int64_t source, std::int64_t sink,
                      T* optflo) {
  return SolveCall::run(solver, [&](SolveCall& call) {
    require_sizes(nn, na);
    const auto base = static_cast<Node>(solver->settings.index_base);
    Problem problem{
        required_array(strn, na, "strn"), required_array(endn, na, "endn"), {}, {}, {}, {}, base};
    const std::span capacities = required_array(u, na, "u");
    const std::span flow = required_array(optflo, na, "optflo");
    const Node from = terminal_of("the source", source, nn, base);
    const Node to = terminal_of("the sink", sink, nn, base);
    if (from == to) {
      throw Failure(Status::kInvalidArgument,
                    "node " + to_text(source) + " is both source and sink");
    }
    Array<Flow> supply(nn, 0);
    supply[from] = kUnlimited;
    supply[to] = -kUnlimited;
    problem.supply = supply;
    call.refuse_even_ties("solve the network with supply_mode=max_flow");
    call.name_arcs({problem.nodes(), problem.tail, problem.head, base});
    if constexpr (std::is_integral_v<T>) {
      problem.upper = capacities;
      call.finish(solve_max_flow(problem, call.job()), base);
    } else {
      DecimalResult result = solve_max_flow(problem, capacities, call.job());
      if (std::isinf(to_double(result.objective))) {
        throw Failure(Status::kOutOfRange, "the maximum flow is beyond the largest double");
      }
      call.finish(std::move(result), base);
    }
    Monitor unwatched;  // outputs are written in full or not at all
    Sweep(flow.size(), solver->settings, unwatched).run(count_of(flow), [&](Range arcs) {
      write_flow(solver->optimum.flow, arcs, flow);
    });
  });
}

}  // namespace
}  // namespace pdn

int32_t pdnet_maxflow(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                      const int32_t* endn, const int64_t* u, int64_t source, int64_t sink,
                      int64_t* optflo) {
  return pdn::max_flow(solver, nn, na, strn, endn, u, source, sink, optflo);
}

int32_t pdnet_maxflow_real(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                           const int32_t* endn, const double* u, int64_t source, int64_t sink,
                           double* optflo) {
  return pdn::max_flow(solver, nn, na, strn, endn, u, source, sink, optflo);
}

#include <algorithm>
#include <cmath>

#include "model/solve_network.hpp"
#include "numbers/sweep.hpp"
#include "postsolve/guess.hpp"
#include "solve_call.hpp"

namespace pdn {
namespace {

// A Problem or a RealProblem.
template <class View, class T>
View view_of(const pdnet_solver& solver, std::int64_t nn, std::int64_t na, const Node* strn,
             const Node* endn, const T* b, const T* c, const T* l, const T* u) {
  require_sizes(nn, na);
  return {required_array(strn, na, "strn"),
          required_array(endn, na, "endn"),
          required_array(b, nn, "b"),
          required_array(c, na, "c"),
          optional_array(l, na),
          optional_array(u, na),
          static_cast<Node>(solver.settings.index_base)};
}

template <class View>
Topology topology_of(const View& problem) {
  return {count_of(problem.supply), problem.tail, problem.head, problem.index_base};
}

void copy_flow(const Values& optimum, Node base, std::span<double> flow, const Job& job) {
  // Only a negative number of decimals, or a refined solve, can lead past the largest double.
  for (Arc arc = 0; (optimum.decimals < 0 || !optimum.holds_units()) && arc < optimum.size();
       ++arc) {
    if (std::isinf(optimum.doubles.empty() ? to_double(optimum[arc]) : optimum.doubles[arc])) {
      throw Failure(Status::kOutOfRange,
                    "arc " + to_text(arc + base) + ": the flow is beyond the largest double");
    }
  }
  Monitor unwatched;  // outputs are written in full or not at all
  Sweep(flow.size(), job.settings, unwatched).run(count_of(flow), [&](Range arcs) {
    write_doubles(optimum, arcs, flow);
  });
}

void solve_into(Flow* optflo, const Problem& problem, SolveCall& call, const pdnet_solver& solver) {
  const std::span flow = required_array(optflo, problem.arcs(), "optflo");
  const Settings& settings = solver.settings;
  if (settings.flows == FlowKind::kReal && (!problem.is_linear() || settings.ties == Ties::kEven)) {
    throw Failure(Status::kInvalidArgument, "flows=real needs one of the calls for real data");
  }
  call.finish(
      solve_network(problem, settings.supply_mode, call.guess(topology_of(problem)), call.job()),
      problem.index_base);
  std::copy_n(solver.optimum.flow.units.begin(), flow.size(), flow.begin());
}

void solve_into(double* optflo, const RealProblem& problem, SolveCall& call,
                const pdnet_solver& solver) {
  const std::span flow = required_array(optflo, count_of(problem.tail), "optflo");
  const Job job = call.job();
  call.finish(solve_network(to_decimals(problem, job.settings, job.monitor),
                            job.settings.supply_mode, call.guess(topology_of(problem)), job),
              problem.index_base);
  copy_flow(solver.optimum.flow, problem.index_base, flow, job);
}

template <class T>
std::int32_t set_start(pdnet_solver* solver, std::int64_t nn, std::int64_t na, const T* flow,
                       const T* y) {
  return guard_change(solver, [&] {
    require_sizes(nn, na);
    if (flow == nullptr && y == nullptr) return solver->start.reset();
    solver->start = guess_of(optional_array(flow, na), optional_array(y, nn));
  });
}

}  // namespace
}  // namespace pdn

int32_t pdnet(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
              const int32_t* endn, const int64_t* b, const int64_t* c, const int64_t* l,
              const int64_t* u, int64_t* optflo) {
  return pdn::SolveCall::run(solver, [&](pdn::SolveCall& call) {
    pdn::solve_into(optflo, pdn::view_of<pdn::Problem>(*solver, nn, na, strn, endn, b, c, l, u),
                    call, *solver);
  });
}

int32_t pdnet_real(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                   const int32_t* endn, const double* b, const double* c, const double* l,
                   const double* u, double* optflo) {
  return pdn::SolveCall::run(solver, [&](pdn::SolveCall& call) {
    pdn::solve_into(optflo, pdn::view_of<pdn::RealProblem>(*solver, nn, na, strn, endn, b, c, l, u),
                    call, *solver);
  });
}

int32_t pdnet_quadratic(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                        const int32_t* endn, const int64_t* b, const int64_t* c, const int64_t* q,
                        const int64_t* l, const int64_t* u, int64_t* optflo) {
  return pdn::SolveCall::run(solver, [&](pdn::SolveCall& call) {
    auto problem = pdn::view_of<pdn::Problem>(*solver, nn, na, strn, endn, b, c, l, u);
    problem.quadratic.q = pdn::required_array(q, na, "q");
    pdn::solve_into(optflo, problem, call, *solver);
  });
}

int32_t pdnet_quadratic_real(pdnet_solver* solver, int64_t nn, int64_t na, const int32_t* strn,
                             const int32_t* endn, const double* b, const double* c, const double* q,
                             const double* l, const double* u, double* optflo) {
  return pdn::SolveCall::run(solver, [&](pdn::SolveCall& call) {
    auto problem = pdn::view_of<pdn::RealProblem>(*solver, nn, na, strn, endn, b, c, l, u);
    problem.quadratic = pdn::required_array(q, na, "q");
    pdn::solve_into(optflo, problem, call, *solver);
  });
}

int32_t pdnet_setstart(pdnet_solver* solver, int64_t nn, int64_t na, const int64_t* flow,
                       const int64_t* y) {
  return pdn::set_start(solver, nn, na, flow, y);
}

int32_t pdnet_setstart_real(pdnet_solver* solver, int64_t nn, int64_t na, const double* flow,
                            const double* y) {
  return pdn::set_start(solver, nn, na, flow, y);
}

#include "solver/separate_components.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "solver/lane.hpp"
#include "solver/policy.hpp"
#include "solver/race.hpp"

namespace pdn {
namespace {

// A component that is large enough for two threads gets the whole team. Of the others, a thread
// takes about as many arcs at a time.
constexpr int kArcsPerInstalment = 2 * kLeastArcsPerThread;

class Separately {
 public:
  Separately(const Network& network, const Components& components, const ComponentSolver& solve,
             const Context& context)
      : network_(network),
        components_(components),
        solve_(solve),
        context_(context),
        whole_{Array<Flow>(network.arcs()), Array<Cost>(network.nodes())} {}

  Outcome run() {
    Array<int> small;
    Array<int> large;
    for (int component = 0; component < components_.count(); ++component) {
      const std::span<const Node> nodes = components_.nodes(component);
      Int128 supply = 0;
      for (const Node node : nodes) supply += network_.supply[node];
      if (supply > 0) return {Verdict::kInfeasible, {}, {nodes.begin(), nodes.end()}};
      (size_of(component) < kArcsPerInstalment ? small : large).push_back(component);
    }
    Outcome outcome = solve_side_by_side(small);
    // Each may take max_iterations, and the statistic is the most that any took.
    const std::int64_t earlier_iterations = context_.statistics.iterations;
    std::int64_t most_iterations = 0;
    for (const int component : large) {
      if (outcome.verdict != Verdict::kOptimal) break;
      context_.statistics.iterations = 0;
      outcome = solve_one(component, context_);
      most_iterations = std::max(most_iterations, context_.statistics.iterations);
    }
    context_.statistics.iterations = earlier_iterations + most_iterations;
    outcome.solution = std::move(whole_);
    return outcome;
  }

 private:
  [[nodiscard]] int size_of(int component) const {
    return 1 + count_of(components_.arcs(component));
  }

  Outcome solve_one(int component, const Context& context) {
    Network part = components_.extract(network_, component);
    Outcome outcome = solve_(part, components_.arcs(component), context);
    if (outcome.verdict == Verdict::kOptimal)
      components_.insert(outcome.solution, component, whole_);
    for (Node& node : outcome.cut) node = components_.nodes(component)[node];
    return outcome;
  }

  // Optimal if all are, and otherwise the first outcome that is not.
  Outcome solve_side_by_side(std::span<const int> left) {
    const int parts = context_.team.parts();
    const SoloContexts contexts(context_);
    std::vector<std::span<const int>> instalments(parts);
    std::vector<Outcome> outcomes(parts, {Verdict::kOptimal, {}, {}});
    while (!left.empty()) {
      for (std::span<const int>& instalment : instalments) {
        int count = 0;
        for (int arcs = 0; count < count_of(left) && arcs < kArcsPerInstalment;)
          arcs += size_of(left[count++]);
        instalment = left.first(count);
        left = left.subspan(count);
      }
      context_.team.run([&](int part) {
        for (const int component : instalments[part]) {
          if (outcomes[part].verdict == Verdict::kOptimal)
            outcomes[part] = solve_one(component, contexts[part]);
        }
      });
      context_.statistics.method = contexts[0].statistics.method;
      context_.statistics.stop_rule = contexts[0].statistics.stop_rule;
      for (Outcome& outcome : outcomes) {
        if (outcome.verdict != Verdict::kOptimal) return std::move(outcome);
      }
      context_.monitor.poll();
    }
    return {Verdict::kOptimal, {}, {}};
  }

  const Network& network_;
  const Components& components_;
  const ComponentSolver& solve_;
  const Context& context_;
  Solution whole_;
};

}  // namespace

Outcome solve_components(const Network& network, const Components& components,
                         const ComponentSolver& solve, const Context& context) {
  context.monitor.log(1, "presolve: %d components, each solved by itself", components.count());
  return Separately(network, components, solve, context).run();
}

}  // namespace pdn

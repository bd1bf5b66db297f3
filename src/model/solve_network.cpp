#include "model/solve_network.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "model/free_arcs.hpp"
#include "model/solve_integers.hpp"
#include "network/validate.hpp"
#include "numbers/sweep.hpp"
#include "postsolve/guess.hpp"
#include "scaling/certificates.hpp"
#include "scaling/common_factor.hpp"
#include "scaling/refinement.hpp"
#include "scaling/rounded_network.hpp"

namespace pdn {
namespace {

bool has_more_digits_than(int digits, std::initializer_list<const Column*> columns,
                          const Job& job) {
  return std::any_of(columns.begin(), columns.end(), [&](const Column* column) {
    if (column->is_approximate() || column->holds_integers()) return column->is_approximate();
    Sweep sweep(column->digits().size(), job.settings, job.monitor);
    const std::vector<Group> groups = column->groups(sweep);
    return std::any_of(groups.begin(), groups.end(),
                       [&](const Group& group) { return group.has_more_digits_than(digits); });
  });
}

bool has_long_amounts(const RealNetwork& network) {
  return network.supply.is_approximate() || network.lower.is_approximate() ||
         network.upper.is_approximate();
}

// A fault in the arcs comes before any verdict.
void validate_ends(const RealNetwork& network) {
  const Array<Flow> no_supplies(network.nodes(), 0);
  const Array<Cost> no_costs(network.tail.size(), 0);
  Team alone(1);
  validate({network.tail, network.head, no_supplies, no_costs, {}, {}, network.index_base}, alone);
}

// The first round solves the whole network, rounded. Any further ones are those of Refinement.
class NetworkForm final : public Form {
 public:
  NetworkForm(const RealNetwork& network, int cost_digits, const DecimalSolution* guess,
              const Job& job)
      : network_(network),
        cost_digits_(cost_digits),
        guess_(guess),
        job_(job),
        amounts_(network, job),
        scale_(choose_first_scale(network, static_cast<int>(job.settings.digits), job)) {
    if (amounts_.is_unbalanced()) {
      validate_ends(network);
      result_ = unbalanced_result(amounts_);
    } else if (network.has_prices()) {
      start_refinement();
    }
  }

  std::optional<Scale> assess() override {
    if (result_) return std::nullopt;
    return refinement_ ? refinement_->assess() : scale_;
  }

  void solve_round(Scale scale) override {
    if (refinement_) return refinement_->solve_round(scale);
    // After an overflow, a path of clamped costs must fit too.
    if (scale.cost_decimals != scale_.cost_decimals)
      scale_.most_cost = kWordSize / (network_.nodes() + 1);
    static_cast<Scale&>(scale_) = scale;
    const RoundedNetwork rounded(network_, scale_, job_);
    Solution storage;
    const Start start = start_on(scale_, guess_, storage, job_);
    rounded.move_to_rounded_bounds(storage.flow);
    take_first_answer(rounded, solve_integers(rounded.view(), network_.mode, start, job_));
  }

  DecimalResult report() override { return result_ ? std::move(*result_) : refinement_->report(); }

 private:
  void start_refinement() {
    const bool are_long =
        has_more_digits_than(cost_digits_ - 1, {&network_.cost, &network_.price}, job_);
    refinement_.emplace(network_, amounts_, scale_, CostRules{cost_digits_, !are_long}, job_);
  }

  // Without an optimum to start from, refinement starts from rest.
  void take_first_answer(const RoundedNetwork& rounded, Result answer) {
    const bool is_optimum =
        answer.status == Status::kOptimal && !rounded.nears_huge_lower_bound(answer.solution.flow);
    const bool has_exact_amounts = rounded.changed_units() == 0 && !has_long_amounts(network_);
    const bool has_exact_costs = !rounded.has_rounded_costs() && !rounded.has_clamped_costs() &&
                                 !network_.cost.is_approximate();
    const bool is_sure =
        is_optimum || (answer.status == Status::kUnbounded && !rounded.has_clamped_amounts());
    if (is_sure && has_exact_amounts && has_exact_costs) {
      result_ = to_decimals(std::move(answer), scale_);
      return;
    }
    if (answer.status == Status::kInfeasible) {
      result_ = infeasible_result(Circulation(network_), amounts_, answer.cut.nodes, true);
    }
    if (result_) return;
    start_refinement();
    if (!is_optimum) return;
    refinement_->take_flow(rounded.view(), std::move(answer.solution.flow), has_exact_amounts);
    refinement_->take_potentials(std::move(answer.solution.potential));
  }

  RealNetwork network_;
  int cost_digits_;
  const DecimalSolution* guess_;
  const Job& job_;
  Amounts amounts_;
  FirstScale scale_;
  std::optional<Refinement> refinement_;
  std::optional<DecimalResult> result_;  // if none is needed
};

DecimalResult solve_in_rounds(const RealNetwork& network, int cost_digits,
                              const DecimalSolution* guess, const Job& job) {
  NetworkForm form(network, cost_digits, guess, job);
  return drive(form, job);
}

// The long numbers of a file are meant as written, if they balance and one scale holds them.
bool may_have_factor(const RealNetwork& network, const Job& job) {
  if (network.is_from_doubles) return has_long_amounts(network);
  if (!network.is_linear() || job.settings.ties == Ties::kEven) return false;
  if (has_long_amounts(network)) return true;
  if (!has_more_digits_than(kShortDigits, {&network.supply, &network.lower, &network.upper}, job))
    return false;
  const Amounts amounts(network, job);
  return amounts.imbalance().sign() != 0 || amounts.due() > Decimal{kMaxFlow, amounts.last_place()};
}

// Empty if the answer for the whole amounts does not settle the network as given.
std::optional<DecimalResult> solve_divided(const RealNetwork& network, const CommonFactor& factor,
                                           const DecimalSolution* guess, const Job& job) {
  DecimalSolution divided_guess;
  if (guess != nullptr) divided_guess = {factor.divide(guess->flow), guess->potential};
  DecimalResult result = solve_in_rounds(factor.divided(), static_cast<int>(job.settings.digits),
                                         guess != nullptr ? &divided_guess : nullptr, job);
  if (result.status == Status::kOptimal) factor.restore(result, job);
  if (result.status == Status::kOptimal || result.status == Status::kUnbounded) return result;
  const Amounts amounts(network, job);
  if (result.status != Status::kInfeasible || amounts.is_unbalanced()) return std::nullopt;
  return infeasible_result(Circulation(network), amounts, result.certificate, true);
}

Problem integers_of(const DecimalProblem& problem) {
  return {problem.tail,
          problem.head,
          problem.supply.digits(),
          problem.cost.digits(),
          problem.lower.digits(),
          problem.upper.digits(),
          problem.index_base,
          {problem.quadratic.digits(), {}}};
}

void refuse_unlimited_supplies(const DecimalProblem& problem, SupplyMode mode) {
  for (Node node = 0; node < problem.supply.size(); ++node) {
    const double supply = problem.supply.estimate(node);
    if (std::isinf(supply) && !is_limit(mode, supply > 0 ? 1 : -1)) {
      throw Failure(Status::kInvalidArgument,
                    "node " + to_text(node + problem.index_base) +
                        ": the supply is infinite, but not a limit (parameter supply_mode)");
    }
  }
}

RealNetwork network_of(const DecimalProblem& problem, SupplyMode mode, const Column& none) {
  return {problem.tail,
          problem.head,
          problem.supply,
          problem.cost,
          problem.lower,
          problem.upper,
          problem.is_linear() ? none : problem.quadratic,
          none,
          problem.index_base,
          problem.is_from_doubles,
          mode};
}

}  // namespace

DecimalResult solve_network(const Problem& problem, SupplyMode mode, const DecimalSolution* guess,
                            const Job& job) {
  if (FreeArcs::are_in(problem)) {
    FreeArcs free(problem, job);
    return free.join(solve_network(integers_of(free.problem()), mode, free.split(guess), job));
  }
  Solution storage;
  return to_decimals(solve_integers(problem, mode, start_on({}, guess, storage, job), job), {});
}

DecimalResult solve_network(const DecimalProblem& problem, SupplyMode mode,
                            const DecimalSolution* guess, const Job& asked) {
  if (FreeArcs::are_in(problem)) {
    FreeArcs free(problem, asked);
    return free.join(solve_network(free.problem(), mode, free.split(guess), asked));
  }
  refuse_unlimited_supplies(problem, mode);
  const Job job{asked.settings, asked.monitor, asked.statistics,
                problem.has_real_flows(asked.settings)};
  const Column none;
  const RealNetwork network = network_of(problem, mode, none);
  if (!job.has_real_flows && (!network.is_linear() || job.settings.ties == Ties::kEven) &&
      !problem.has_whole_amounts()) {
    throw Failure(Status::kInvalidArgument, "flows=integer needs whole supplies and bounds");
  }
  if (problem.holds_integers() && !problem.is_from_doubles && !job.has_real_flows) {
    try {
      return solve_network(integers_of(problem), mode, guess, job);
    } catch (const Overflow&) {
      if (!network.is_linear()) throw;
    }
  }
  if (may_have_factor(network, job)) {
    const std::optional<CommonFactor> factor = CommonFactor::of(network, job);
    std::optional<DecimalResult> result =
        factor ? solve_divided(network, *factor, guess, job) : std::nullopt;
    if (result) return std::move(*result);
  }
  return solve_in_rounds(network, static_cast<int>(job.settings.digits), guess, job);
}

DecimalResult solve_network(const RealNetwork& network, int cost_digits, const Job& job) {
  return solve_in_rounds(network, cost_digits, nullptr, job);
}

RoundingAllowance rounding_allowance(const DecimalProblem& problem, SupplyMode mode,
                                     const Job& asked) {
  if (FreeArcs::are_in(problem))
    return rounding_allowance(FreeArcs(problem, asked).problem(), mode, asked);
  const Job job{asked.settings, asked.monitor, asked.statistics,
                problem.has_real_flows(asked.settings)};
  RoundingAllowance allowance;
  if (problem.holds_integers() && !job.has_real_flows) return allowance;
  const Column none;
  const RealNetwork network = network_of(problem, mode, none);
  const auto digits = static_cast<int>(job.settings.digits);
  const FirstScale scale = choose_first_scale(network, digits, job);
  const RoundedNetwork rounded(network, scale, job);
  const int promised = digits - kGuardDigits;
  if (rounded.has_rounded_costs() &&
      (!network.is_linear() || has_more_digits_than(promised, {&problem.cost}, job))) {
    allowance.cost_error =
        error_bound(Decimal{1 + rounded.view().quadratic.tolerance, -scale.cost_decimals});
  }
  if (!has_more_digits_than(promised, {&problem.supply, &problem.lower, &problem.upper}, job))
    return allowance;
  // A quadratic solve gives its amounts a digit more.
  const int place = int{!network.is_linear()} - scale.flow_decimals;
  allowance.flow_error = error_bound(Decimal{rounded.changed_units(), place});
  for (Node node = 0; node < network.nodes() && network.is_linear(); ++node) {
    const double size = std::abs(network.supply.estimate(node));
    allowance.has_amount_tiers =
        allowance.has_amount_tiers || (size > 0 && size < allowance.flow_error);
  }
  allowance.has_amount_tiers = allowance.has_amount_tiers && Amounts(network, job).tail_size() == 0;
  return allowance;
}

}  // namespace pdn

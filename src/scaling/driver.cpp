#include "scaling/driver.hpp"

#include "support/own_iterations.hpp"

namespace pdn {
namespace {

// A round gains about ten digits of the costs or of the amounts. Those of the amounts may be needed
// again after each gain in the costs, and each kind spans at most 660 digits.
constexpr int kMostRounds = 66 * 66;
// After an overflow a scale loses this many decimals, and twice as many each further time.
constexpr int kFirstRetreat = 3;

void solve_within_limits(Form& form, Scale scale, const char* kind, const Job& job) {
  Scale retreat{kFirstRetreat, kFirstRetreat};
  for (;;) {
    job.monitor.log(1, "%s: flows in units of 1e%d, costs in units of 1e%d", kind,
                    -scale.flow_decimals, -scale.cost_decimals);
    try {
      const OwnIterations own(job.statistics);
      return form.solve_round(scale);
    } catch (const Overflow& overflow) {
      const auto decimals =
          overflow.kind() == NumberKind::kCosts ? &Scale::cost_decimals : &Scale::flow_decimals;
      if (retreat.*decimals > 4 * kMaxOrder) throw;
      scale.*decimals -= retreat.*decimals;
      retreat.*decimals *= 2;
    }
  }
}

}  // namespace

DecimalResult drive(Form& form, const Job& job) {
  for (int round = 0; round < kMostRounds; ++round) {
    const std::optional<Scale> scale = form.assess();
    if (!scale) return form.report();
    solve_within_limits(form, *scale, round == 0 ? "scale" : "refinement", job);
  }
  throw Failure(Status::kInternalError, "refinement does not converge");
}

}  // namespace pdn

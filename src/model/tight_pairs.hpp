#pragma once

// The assessment of scaling/optimality.hpp, for a round among all pairs. A tight pair whose cost
// was rounded counts as a violation, whichever way it was rounded.

#include "model/transport_problem.hpp"
#include "scaling/optimality.hpp"
#include "support/disjoint_sets.hpp"
#include "transport/proof.hpp"

namespace pdn {

class TightPairs final : public NearPairs {
 public:
  // For a round in units of 10^place, whose costs are to keep so many digits. With a reach of 0 it
  // sees only tight pairs, which is enough if all of those are exact.
  TightPairs(const Transport& problem, int place, int digits, Cost reach, int parts);

  [[nodiscard]] Cost reach() const override { return reach_; }
  void clear() override;
  bool add(int part, Node row, Node column, double reduced) override;

  struct Verdict {
    bool is_accepted;
    bool is_exact;
    bool has_long_cost;  // among those that were rounded
    // Otherwise: the pairs in doubt if they are few, and the place of another round among all.
    std::optional<Array<Pair>> pairs;
    int next_place;
  };
  // `price` is that of the round, in its units and less the duals; infinite where there is none.
  Verdict judge(const Plan& plan, std::span<const double> price);

 private:
  struct alignas(kCacheLine) Part {
    TightArcs tight;
    Array<Pair> pairs;
    Array<double> unresolved;  // their costs
    DisjointSets linked;       // once the resolved pairs are too many to keep
    bool is_thinned = false;
    bool is_full = false;
    bool is_refuted = false;
    bool has_long_cost = false;
    double largest_rounding = 0;  // a bound, in the caller's units
    double last_cost = 0;
    bool is_last_exact = true;
  };

  [[nodiscard]] bool is_exact(Part& part, double cost, std::optional<Int128> whole) const;
  bool add_arc(Part& part, Pair ends, double cost, std::optional<Int128> whole, double reduced);
  [[nodiscard]] int next_place(const Part& all) const;

  const Transport& problem_;
  int place_;
  int digits_;
  Cost reach_;
  std::optional<FixedPoint> scale_;  // if its power of ten is a double
  double unit_;
  double least_resolved_;
  std::size_t most_pairs_;  // of one part
  std::vector<Part> parts_;
};

}  // namespace pdn

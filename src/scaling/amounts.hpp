#pragma once

#include "numbers/big_decimal.hpp"
#include "scaling/decimal_problem.hpp"

namespace pdn {

// A computed double is trusted to this share of itself: some twenty units in its last place.
inline constexpr double kNoiseShare = 0x1p-48;

// The most that rounding to so many significant digits can change a number, as a share of it.
inline double share_of_digits(std::int64_t digits) {
  return estimate_of({5, -static_cast<int>(digits)});
}

// The rules for supplies and bounds. A short decimal is meant as written, and is met exactly. An
// amount that was computed, and so rounded, may give way.
class Amounts {
 public:
  Amounts(const RealNetwork& network, const Job& job);

  [[nodiscard]] bool is_computed(const Decimal& amount) const;
  // Every amount is a multiple of ten to this power.
  [[nodiscard]] int last_place() const { return last_place_; }
  // Computed amounts below this size are the tail of larger ones, such as that of a density. They
  // need only be met to within it. 0 if there is no tail.
  [[nodiscard]] double tail_size() const { return tail_size_; }

  // The supplies less the demands, if no limit makes that up. Otherwise zero.
  [[nodiscard]] const BigDecimal& imbalance() const { return imbalance_; }
  [[nodiscard]] bool is_unbalanced() const { return is_unbalanced_; }
  // What is shipped if one side is met in full.
  [[nodiscard]] const BigDecimal& due() const { return due_; }
  // The share by which the heavier side is scaled down; 0 if the imbalance is only noise.
  [[nodiscard]] double balancing_share() const { return balancing_share_; }

  // The share of a computed amount by which it may be missed, though it could be met.
  [[nodiscard]] double noise_share() const { return noise_share_; }
  // The same, if there is no flow otherwise.
  [[nodiscard]] double give_share() const { return give_share_; }
  // How far a node that has reached this supply may miss it, if there is no flow otherwise.
  [[nodiscard]] double give_of_supply(const Decimal& supply) const;
  // No less than that for all supplies together.
  [[nodiscard]] double give_of_supplies() const;

 private:
  void survey(const RealNetwork& network, const Job& job);
  void weigh(const RealNetwork& network, const Job& job);

  bool is_from_doubles_;
  bool are_all_computed_;  // by the parameter rounded_amounts
  bool has_computed_;
  double tolerance_;  // the parameter balance_tolerance
  double noise_share_;
  double give_share_;
  bool supplies_give_way_ = false;
  int last_place_ = 0;
  double tail_size_ = 0;
  BigDecimal imbalance_;
  BigDecimal due_;
  bool is_unbalanced_ = false;
  double balancing_share_ = 0;
  double total_ = 0;  // of the magnitudes of the supplies, as far as they can be used
  Node nodes_;
};

}  // namespace pdn

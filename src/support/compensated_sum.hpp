#pragma once

namespace pdn {

// Kahan's summation.
class CompensatedSum {
 public:
  // Returns the sum so far.
  double add(double term) {
    const double corrected = term - excess_;
    const double next = sum_ + corrected;
    excess_ = (next - sum_) - corrected;
    return sum_ = next;
  }

 private:
  double sum_ = 0;
  double excess_ = 0;
};

}  // namespace pdn

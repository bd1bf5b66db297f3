#include "methods/ipm/safeguard.hpp"

#include <algorithm>

namespace pdn {
namespace {

// In steps. Damped ones need more to halve anything.
constexpr int kPatience = 4;
constexpr int kDampedPatience = 8;
// The merit sees the imbalance only in the local norm, so by itself it must fall by this much.
constexpr double kMeritFallAlone = 10;
// One or two are often followed by one that succeeds.
constexpr int kMostVainRecentrings = 3;

}  // namespace

bool Safeguard::judge(double merit, double imbalance, double mu) {
  imbalance_ = std::max(imbalance_, imbalance);
  const bool has_progressed = merit < merit_ / (imbalance <= imbalance_ / 2 ? 2 : kMeritFallAlone);
  if (!has_progressed && ++idle_steps_ < (stage_ < Stage::kDamped ? kPatience : kDampedPatience))
    return false;
  idle_steps_ = 0;
  merit_ = merit;
  imbalance_ = imbalance;
  if (has_progressed) return false;
  vain_recentrings_ += static_cast<int>(!(mu < least_stalled_mu_ / 2));
  least_stalled_mu_ = std::min(least_stalled_mu_, mu);
  if (vain_recentrings_ >= kMostVainRecentrings) {
    stage_ = stage_ < Stage::kDamped ? Stage::kDamped : Stage::kExhausted;
    return false;
  }
  stage_ = Stage::kCautious;
  merit_ = HUGE_VAL;
  imbalance_ = 0;
  return true;
}

}  // namespace pdn

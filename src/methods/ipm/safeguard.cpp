#include "methods/ipm/safeguard.hpp"

#include <algorithm>
#include <array>

namespace pdn {
namespace {

struct Stage {
  double overshoot;
  double tolerance_share;
  int patience;  // in steps; shorter ones need more to halve anything
};
constexpr std::array<Stage, 4> kStages{{{100, 1, 4}, {30, 0.3, 12}, {4, 0.1, 12}, {0.9, 0.1, 8}}};
// The merit sees the imbalance only in the local norm, so by itself it must fall by this much.
constexpr double kMeritFallAlone = 10;

}  // namespace

void Safeguard::judge(double merit, double imbalance) {
  imbalance_ = std::max(imbalance_, imbalance);
  const bool has_progressed = merit < merit_ / (imbalance <= imbalance_ / 2 ? 2 : kMeritFallAlone);
  idle_steps_ = has_progressed ? 0 : idle_steps_ + 1;
  if (idle_steps_ >= kStages.at(stage_).patience) {
    is_exhausted_ = is_plain();
    stage_ += static_cast<int>(!is_exhausted_);
    idle_steps_ = 0;
  }
  if (idle_steps_ > 0) return;
  merit_ = merit;
  imbalance_ = imbalance;
}

double Safeguard::overshoot() const { return kStages.at(stage_).overshoot; }

double Safeguard::tolerance_share() const { return kStages.at(stage_).tolerance_share; }

}  // namespace pdn

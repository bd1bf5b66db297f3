#pragma once

#include "simplex/simplex.hpp"

namespace pdn {

// Counts the work of the simplex, and judges whether to go on.
class SimplexBudget {
 public:
  SimplexBudget(const Network& network, const SimplexOptions& options)
      : options_(options), nodes_(network.nodes()), arcs_(network.arcs()) {}

  [[nodiscard]] std::int64_t work() const { return work_; }
  [[nodiscard]] double usual_tree_work() const { return usual_tree_work_; }

  void add(std::int64_t work) { work_ += work; }
  void add_tree_work(std::int64_t work) {
    work_ += work;
    usual_tree_work_ += (static_cast<double>(work) - usual_tree_work_) / kPivotsRemembered;
  }

  // Pivots grow dearer as the trees merge, and a solve that has dear ones takes several a node.
  [[nodiscard]] bool suffices() const {
    const bool foretells = options_.gives_up_early && work_ > options_.work_limit / kTrialsPerLimit;
    const double foretold = foretells ? usual_tree_work_ * nodes_ : 0;
    return foretold < static_cast<double>(options_.work_limit - work_);
  }

  // Calls unshipped_share() once in a while.
  template <class Share>
  bool keeps_pace(const Share& unshipped_share) {
    if (!options_.must_keep_pace || work_ < next_pace_check_) return true;
    next_pace_check_ = work_ + kWorkBetweenPaceChecks * arcs_;
    const auto periods =
        static_cast<double>(work_ - kUnpacedWork) / static_cast<double>(kWorkToShipHalf * arcs_);
    return unshipped_share() * (1 + periods) <= 1;
  }

 private:
  // The usual work is an average over about this many pivots.
  static constexpr double kPivotsRemembered = 128;
  // Nothing is foretold during a first trial, since a few long pivots may be all that is needed.
  static constexpr int kTrialsPerLimit = 32;
  // For each arc. A solve that is slower than this ends up with several times the work of the
  // interior point method; one that is faster seldom needs more.
  static constexpr int kWorkToShipHalf = 36;
  static constexpr int kWorkBetweenPaceChecks = 6;
  // The interior point method takes at least this long on any network.
  static constexpr int kUnpacedWork = 1'000'000;

  SimplexOptions options_;
  Node nodes_;
  std::int64_t arcs_;
  std::int64_t work_ = 0;
  double usual_tree_work_ = 0;
  std::int64_t next_pace_check_ = kUnpacedWork;
};

}  // namespace pdn

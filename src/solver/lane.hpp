#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "network/flow_method.hpp"

namespace pdn {

using MakeMethod = std::function<std::unique_ptr<FlowMethod>(const Context&)>;

// A context for work on any one thread: no team, no callbacks, and statistics of its own, which are
// added to the parent's at the end.
class SoloContext {
 public:
  explicit SoloContext(const Context& parent)
      : parent_(parent), context_{parent.parameters, parent.isa, alone_, unwatched_, statistics_} {}
  SoloContext(const SoloContext&) = delete;
  SoloContext& operator=(const SoloContext&) = delete;
  ~SoloContext() {
    parent_.statistics.pivots += statistics_.pivots;
    parent_.statistics.repair_paths += statistics_.repair_paths;
    parent_.statistics.repair_scans += statistics_.repair_scans;
  }

  [[nodiscard]] const Context& get() const { return context_; }

 private:
  const Context& parent_;
  Team alone_{1};
  Monitor unwatched_;
  Statistics statistics_;
  Context context_;
};

// One for each part of the parent's team.
class SoloContexts {
 public:
  explicit SoloContexts(const Context& parent) : solos_(parent.team.parts()) {
    for (auto& solo : solos_) solo = std::make_unique<SoloContext>(parent);
  }

  [[nodiscard]] const Context& operator[](int part) const { return solos_[part]->get(); }

 private:
  std::vector<std::unique_ptr<SoloContext>> solos_;
};

// A method that is set up by its first instalment, on whichever thread runs that.
class Lane {
 public:
  // With the team, it must run on the calling thread.
  Lane(MakeMethod make, const Context& context, bool has_team = false)
      : make_(std::move(make)), solo_(context), context_(has_team ? context : solo_.get()) {}

  // Goes on until it has done this much beyond its set-up.
  void run(Work work) {
    if (!method_) {
      method_ = make_(context_);
      set_up_ = method_->work();
      first_share_ = method_->share_left();
    }
    method_->run(set_up_ + work);
  }

  // Frees its memory. It must not run again.
  void drop() { method_.reset(); }

  [[nodiscard]] bool is_set_up() const { return method_ != nullptr; }
  [[nodiscard]] bool is_due(Work work) const {
    return !method_ || (verdict() == Verdict::kUndecided && this->work() < work);
  }
  [[nodiscard]] Verdict verdict() const {
    return method_ ? method_->verdict() : Verdict::kUndecided;
  }
  [[nodiscard]] Work work() const { return method_ ? method_->work() - set_up_ : 0; }
  // These two, once it has run.
  [[nodiscard]] double share_after_set_up() const { return first_share_; }
  [[nodiscard]] FlowMethod& method() { return *method_; }

 private:
  MakeMethod make_;
  SoloContext solo_;
  const Context& context_;
  std::unique_ptr<FlowMethod> method_;
  Work set_up_ = 0;
  double first_share_ = 1;
};

}  // namespace pdn

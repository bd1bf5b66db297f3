#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "network/flow_method.hpp"

namespace pdn {

using MakeMethod = std::function<std::unique_ptr<FlowMethod>(const Context&)>;

// A context for work on any one thread: no other threads, no callbacks, and statistics of its own,
// which are added to the parent's at the end.
class SoloContext {
 public:
  // It has one part, or as many as the parent's team.
  explicit SoloContext(const Context& parent, bool has_all_parts = false)
      : parent_(parent),
        team_(has_all_parts ? parent.team.parts() : 1, Team::Threadless{}),
        context_{parent.parameters, parent.isa, team_, monitor_, statistics_} {}
  SoloContext(const SoloContext&) = delete;
  SoloContext& operator=(const SoloContext&) = delete;
  ~SoloContext() {
    parent_.statistics.pivots += statistics_.pivots;
    parent_.statistics.repair_paths += statistics_.repair_paths;
    parent_.statistics.repair_scans += statistics_.repair_scans;
  }

  [[nodiscard]] const Context& get() const { return context_; }
  // While it is attached, it is for the calling thread, and has the parent's threads and limits.
  // That changes no result.
  void attach(bool is_attached) {
    team_.borrow_threads(is_attached ? &parent_.team : nullptr);
    monitor_.report_to(is_attached ? &parent_.monitor : nullptr);
  }

 private:
  const Context& parent_;
  Team team_;
  Monitor monitor_;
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
  Lane(MakeMethod make, const Context& context, bool has_all_parts)
      : make_(std::move(make)), solo_(context, has_all_parts) {}

  // Goes on until it has done this much beyond its set-up. Alone, it runs on the calling thread.
  void run(Work work, bool is_alone) {
    solo_.attach(is_alone);
    if (!method_) {
      method_ = make_(solo_.get());
      set_up_ = method_->work();
      first_share_ = method_->share_left();
    }
    method_->run(set_up_ + work);
  }

  // Frees its memory. It must not run again.
  void drop() { method_.reset(); }

  [[nodiscard]] Verdict verdict() const {
    return method_ ? method_->verdict() : Verdict::kUndecided;
  }
  [[nodiscard]] Work work() const { return method_ ? method_->work() - set_up_ : 0; }
  // These, once it has run.
  [[nodiscard]] double share_after_set_up() const { return first_share_; }
  [[nodiscard]] const FlowMethod& method() const { return *method_; }
  // On the calling thread.
  Outcome take_outcome() {
    solo_.attach(true);
    return method_->take_outcome();
  }

 private:
  MakeMethod make_;
  SoloContext solo_;
  std::unique_ptr<FlowMethod> method_;
  Work set_up_ = 0;
  double first_share_ = 1;
};

}  // namespace pdn

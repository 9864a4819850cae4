#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <utility>

#include "media/av.h"

namespace cutty {

class Cancelled : public Failure {
 public:
  Cancelled() : Failure("Cancelled.") {}
};

// Long work reports through this, and is stopped there when the caller has cancelled.
class Task {
 public:
  Task() = default;
  Task(std::shared_ptr<const std::atomic<bool>> cancelled, std::function<void(double)> listener)
      : cancelled_(std::move(cancelled)), listener_(std::move(listener)) {}

  void report(double fraction) {
    if (cancelled_ && *cancelled_) throw Cancelled();
    const auto now = Clock::now();
    if (!listener_ || now - lastReport_ < std::chrono::milliseconds(100)) return;
    lastReport_ = now;
    listener_(fraction);
  }

  // A task for side work: it is cancelled along with this one, but reports no progress.
  Task silent() const { return {cancelled_, nullptr}; }

 private:
  using Clock = std::chrono::steady_clock;

  std::shared_ptr<const std::atomic<bool>> cancelled_;
  std::function<void(double)> listener_;
  Clock::time_point lastReport_ = Clock::now();
};

}  // namespace cutty

#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <memory>
#include <mutex>

#include "compose/plan.h"

namespace cutty {

// A range of the timeline and the speed at which it plays. At a speed of 0 it stays at `from`.
struct PlayRange {
  Flicks from = 0;
  Flicks until = 0;
  // The speed is negative in reverse.
  double speed = 0;
  // Set to fade the sound in and out, so that the short bursts of scrubbing do not click.
  bool soft = false;

  Flicks after(Flicks elapsed) const {
    const Flicks time = from + std::llround(static_cast<double>(elapsed) * speed);
    return std::clamp(time, std::min(from, until), std::max(from, until));
  }
};

// The state of the editor's transport, with plans for the next few seconds of the timeline.
struct TransportState {
  // This number changes whenever the transport starts, stops or jumps.
  int64_t take = 0;
  PlayRange seen;
  PlayRange heard;
  Plan picture;
  Plan sound;
  // The downmix from the sound's channels to left and right.
  std::vector<std::vector<float>> gains;
  std::chrono::steady_clock::time_point given = std::chrono::steady_clock::now();
};

// Holds the latest state, for the jobs that run throughout playback.
class SharedTransport {
 public:
  void post(TransportState cue) {
    const std::lock_guard lock(lock_);
    latest_ = std::make_shared<const TransportState>(std::move(cue));
  }
  std::shared_ptr<const TransportState> latest() const {
    const std::lock_guard lock(lock_);
    return latest_;
  }

 private:
  // Guards `latest_`.
  mutable std::mutex lock_;
  std::shared_ptr<const TransportState> latest_ = std::make_shared<const TransportState>();
};

inline Flicks flicksSince(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration_cast<std::chrono::microseconds>(std::chrono::steady_clock::now() - start).count() *
         kMillisecond / 1000;
}

}  // namespace cutty

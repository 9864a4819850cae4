#pragma once

#include <array>
#include <atomic>

#include "capture/source.h"
#include "encode/muxer.h"
#include "media/live_feed.h"

namespace cutty {

// src/engine/types.ts describes these fields.
struct CaptureJob {
  std::vector<SourceOptions> sources;
  std::optional<Destination> destination;
  std::optional<Encoding> video;
  std::optional<Encoding> audio;
  bool mayCopy = false;
  bool isMonitored = false;
  Flicks limit = kForever;
};

// The state through which other threads control and watch a running capture.
struct CaptureControl {
  std::atomic<bool> isPaused = false;
  std::atomic<bool> isStopped = false;
  std::atomic<int> framesAsked = 0;

  std::atomic<bool> isOpen = false;
  std::atomic<Flicks> recorded = 0;
  std::atomic<int64_t> dropped = 0;
  std::atomic<double> displayAspect = 0;
  // The left and right peak levels since they were last read. They are negative if there is no sound.
  std::array<std::atomic<float>, 2> peaks{-1, -1};
};

// Records until it is stopped or cancelled, or a source ends, and then finishes the file. Returns a line of description
// for each stream.
std::vector<std::string> capture(const CaptureJob& job, CaptureControl& control, LiveFeed& live, Task& task);

}  // namespace cutty

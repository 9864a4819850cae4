#pragma once

#include <mutex>

#include "audio/mixer.h"
#include "dsp/sample_math.h"

namespace cutty {

struct PeakLevels {
  std::vector<float> tracks;
  std::vector<float> channels;
};

// Measures the peak level of each track and each channel over a short range. A level above 1 means clipping.
class Meters {
 public:
  explicit Meters(MediaLibrary& library) : readers_(library, Quality::draft) {}

  PeakLevels measure(const Plan& plan, Range range, Task& task) {
    const std::lock_guard lock(lock_);
    const AVRational rate{plan.format.sound.rate, 1};
    Mixer mixer(readers_, plan, plan.format.sound);
    mixer.mix(nearestUnit(range.start, rate), nearestUnit(range.length(), rate), mix_, task);
    PeakLevels levels{mixer.trackPeaks(), {}};
    for (const auto& channel : mix_) levels.channels.push_back(peakOf(channel.data(), channel.size()));
    return levels;
  }

 private:
  // Guards everything below.
  std::mutex lock_;
  SoundReaders readers_;
  Samples mix_;
};

}  // namespace cutty

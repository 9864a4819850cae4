// True peaks: the highest points of the wave between its samples.
#pragma once

#include <array>

#include "media/samples.h"

namespace cutty {

class TruePeakDetector {
 public:
  // How many samples the results lag behind the input.
  static constexpr int kDelay = 16;

  explicit TruePeakDetector(int channels);

  // For each sample of `block`, gives the peak over all channels from the sample `kDelay` earlier to the one after it.
  // A peak below `floor` may be underestimated, which saves most of the work.
  const std::vector<float>& peaksOf(const Samples& block, float floor);

 private:
  static constexpr int kTaps = 2 * kDelay;
  // Twice the oversampling that BS.1770 asks for, so that no meter finds a much higher peak.
  static constexpr int kPhases = 8;

  std::array<std::array<float, kPhases>, kTaps> taps_{};
  Samples recent_;
  std::vector<float> peaks_;
};

}  // namespace cutty

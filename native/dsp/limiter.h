#pragma once

#include <deque>

#include "dsp/true_peak.h"

namespace cutty {

// Keeps true peaks under a ceiling. It looks ahead, so that the gain comes down smoothly before each peak. All channels
// share the gain, and sound that stays under the ceiling passes unchanged.
class Limiter {
 public:
  Limiter(const SoundFormat& format, float ceiling);

  // How many samples the output lags behind the input.
  int64_t delay() const { return attack_ + TruePeakDetector::kDelay; }
  void process(Samples& block);

 private:
  float nextGain(float peak);

  const float ceiling_;
  const int64_t attack_;
  const int64_t hold_;
  const double release_;
  TruePeakDetector detector_;
  Samples waiting_;
  int64_t position_ = 0;
  // The position and the needed gain of each recent peak that no later one exceeds, so the lowest gain is first.
  std::deque<std::pair<int64_t, double>> needs_;
  double envelope_ = 1;
  // The last `attack_` values of the envelope, whose mean is the gain.
  std::vector<double> recent_;
  double recentSum_;
};

}  // namespace cutty

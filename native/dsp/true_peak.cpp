#include "dsp/true_peak.h"

#include <cmath>
#include <numbers>

namespace cutty {

TruePeakDetector::TruePeakDetector(int channels) {
  makeSilent(recent_, channels, kTaps - 1);
  // Each phase is a sinc under a Hann window.
  for (int tap = 0; tap < kTaps; ++tap) {
    for (int phase = 0; phase < kPhases; ++phase) {
      const double angle = std::numbers::pi * (tap - (kDelay - 1) - static_cast<double>(phase) / kPhases);
      const double sinc = angle == 0 ? 1 : std::sin(angle) / angle;
      taps_[tap][phase] = static_cast<float>(sinc * (0.5 + 0.5 * std::cos(angle / kDelay)));
    }
  }
}

const std::vector<float>& TruePeakDetector::peaksOf(const Samples& block, float floor) {
  // In real sound, the wave does not rise by 8 dB between two samples.
  const float worthInterpolating = 0.4F * floor;
  peaks_.assign(lengthOf(block), 0);
  for (size_t channel = 0; channel < recent_.size(); ++channel) {
    std::vector<float>& samples = recent_[channel];
    samples.insert(samples.end(), block[channel].begin(), block[channel].end());
    for (size_t index = 0; index < peaks_.size(); ++index) {
      const float* window = &samples[index];
      float peak = std::max(std::abs(window[kDelay - 1]), std::abs(window[kDelay]));
      if (peak > worthInterpolating) {
        std::array<float, kPhases> between{};
        for (int tap = 0; tap < kTaps; ++tap) {
          for (int phase = 0; phase < kPhases; ++phase) between[phase] += window[tap] * taps_[tap][phase];
        }
        for (const float value : between) peak = std::max(peak, std::abs(value));
      }
      peaks_[index] = std::max(peaks_[index], peak);
    }
    samples.erase(samples.begin(), samples.end() - (kTaps - 1));
  }
  return peaks_;
}

}  // namespace cutty

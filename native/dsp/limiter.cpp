#include "dsp/limiter.h"

#include <cmath>

namespace cutty {
namespace {

constexpr double kAttackSeconds = 0.005;
// The gain is held for half a cycle of the deepest bass, which would otherwise be distorted.
constexpr double kHoldSeconds = 0.012;
constexpr double kReleaseSeconds = 0.05;

}  // namespace

Limiter::Limiter(const SoundFormat& format, float ceiling)
    : ceiling_(ceiling),
      attack_(std::max(1L, std::lround(kAttackSeconds * format.rate))),
      hold_(std::lround(kHoldSeconds * format.rate)),
      release_(1 - std::exp(-1 / (kReleaseSeconds * format.rate))),
      detector_(format.layout.count()),
      recent_(attack_, 1),
      recentSum_(static_cast<double>(attack_)) {
  makeSilent(waiting_, format.layout.count(), delay());
}

float Limiter::nextGain(float peak) {
  if (peak > ceiling_) {
    const double needed = ceiling_ / peak;
    while (!needs_.empty() && needs_.back().second >= needed) needs_.pop_back();
    needs_.emplace_back(position_, needed);
  }
  if (!needs_.empty() && needs_.front().first < position_ - attack_ - hold_) needs_.pop_front();
  envelope_ = std::min(needs_.empty() ? 1 : needs_.front().second, envelope_ + (1 - envelope_) * release_);
  recentSum_ += envelope_ - std::exchange(recent_[position_++ % attack_], envelope_);
  return static_cast<float>(recentSum_ / static_cast<double>(attack_));
}

void Limiter::process(Samples& block) {
  const std::vector<float>& peaks = detector_.peaksOf(block, ceiling_);
  for (size_t channel = 0; channel < block.size(); ++channel)
    waiting_[channel].insert(waiting_[channel].end(), block[channel].begin(), block[channel].end());
  for (size_t index = 0; index < peaks.size(); ++index) {
    const float gain = nextGain(peaks[index]);
    for (size_t channel = 0; channel < block.size(); ++channel) block[channel][index] = gain * waiting_[channel][index];
  }
  for (auto& channel : waiting_) channel.erase(channel.begin(), channel.end() - delay());
}

}  // namespace cutty

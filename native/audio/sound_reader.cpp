#include "audio/sound_reader.h"

#include <algorithm>
#include <numeric>

namespace cutty {

void SoundReader::read(int64_t first, int64_t count, Samples& into) {
  if (rate_ == decoder_.format().rate) return decoder_.read(first, count, into);
  if (!resampler_ || first < readyStart_ || first > readyStart_ + lengthOf(ready_) + rate_ / 10) restartNear(first);
  while (readyStart_ + lengthOf(ready_) < first + count) resampleMore();
  into.resize(ready_.size());
  for (size_t channel = 0; channel < ready_.size(); ++channel) {
    std::vector<float>& samples = ready_[channel];
    samples.erase(samples.begin(), samples.begin() + (first - readyStart_));
    into[channel].assign(samples.begin(), samples.begin() + count);
  }
  readyStart_ = first;
}

// The samples of the two rates coincide at regular points. Restarting on such a point, a filter's length early, gives
// the same samples as reading from the start.
void SoundReader::restartNear(int64_t sample) {
  const SoundFormat& from = decoder_.format();
  const int pointsPerSecond = std::gcd(from.rate, rate_);
  const int64_t point = av_rescale_rnd(sample - rate_ / 50, pointsPerSecond, rate_, AV_ROUND_DOWN);
  nextInput_ = point * (from.rate / pointsPerSecond);
  readyStart_ = point * (rate_ / pointsPerSecond);
  ready_.assign(from.layout.count(), {});
  resampler_ = makeResampler(from, {from.layout, rate_});
}

void SoundReader::resampleMore() {
  constexpr int kBlock = 4096;
  decoder_.read(nextInput_, kBlock, input_);
  nextInput_ += kBlock;
  appendConverted(*resampler_, planesOf(input_).data(), kBlock, ready_);
}

}  // namespace cutty

#include "render/levelled_sound.h"

#include <cmath>

namespace cutty {
namespace {

float factorOfDecibels(double decibels) { return static_cast<float>(std::pow(10, decibels / 20)); }

}  // namespace

LevelledSound::LevelledSound(SoundSupplier source, const ChannelLayout& supplied, const SoundFormat& format,
                             int64_t length, Levelling levelling)
    : source_(std::move(source)),
      channels_(format.layout.count()),
      length_(length),
      factor_(factorOfDecibels(levelling.gain)) {
  if (supplied.count() != format.layout.count()) converter_ = makeResampler({supplied, format.rate}, format);
  if (levelling.ceiling) limiter_.emplace(format, factorOfDecibels(*levelling.ceiling));
}

void LevelledSound::pull(int64_t count, Samples& into, Task& task) {
  const int64_t first = next_.value_or(0);
  next_ = first + count;
  // The limiter looks past the end, where the output has silence whatever the timeline has.
  const int64_t heard = std::clamp<int64_t>(length_ - first, 0, count);
  makeSilent(into, channels_, 0);
  if (heard > 0) source_(first, heard, converter_ ? unconverted_ : into, task);
  if (heard > 0 && converter_)
    appendConverted(*converter_, planesOf(unconverted_).data(), static_cast<int>(heard), into);
  for (auto& channel : into) {
    channel.resize(count);
    // One sample that is not a number would spoil the whole measurement.
    for (float& sample : channel) sample = std::isfinite(sample) ? sample * factor_ : 0;
  }
  if (limiter_) limiter_->process(into);
}

void LevelledSound::read(int64_t first, int64_t count, Samples& into, Task& task) {
  if (!next_) {
    next_ = first;
    if (limiter_) pull(limiter_->delay(), into, task);
  }
  pull(count, into, task);
}

}  // namespace cutty

#pragma once

#include "dsp/limiter.h"
#include "encode/encoded_streams.h"

namespace cutty {

// What brings a sound to a loudness: a gain in dB, and then a limiter with a ceiling in dBTP.
struct Levelling {
  double gain = 0;
  std::optional<double> ceiling;
};

// Applies a levelling to a sound of `length` samples. It must be read in order.
class LevelledSound {
 public:
  // The source's channels are converted to those of `format` first, since a downmix changes loudness and peaks.
  LevelledSound(SoundSupplier source, const ChannelLayout& supplied, const SoundFormat& format, int64_t length,
                Levelling levelling);

  void read(int64_t first, int64_t count, Samples& into, Task& task);

 private:
  void pull(int64_t count, Samples& into, Task& task);

  const SoundSupplier source_;
  const size_t channels_;
  const int64_t length_;
  const float factor_;
  Resampler converter_;
  std::optional<Limiter> limiter_;
  // The next sample of the source; absent before the first read.
  std::optional<int64_t> next_;
  Samples unconverted_;
};

}  // namespace cutty

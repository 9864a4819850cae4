// Measures the loudness and the true peak of sound, before or after its encoder.
#pragma once

#include "dsp/loudness.h"
#include "dsp/true_peak.h"
#include "render/job.h"

namespace cutty {

class LevelMeter {
 public:
  explicit LevelMeter(const SoundFormat& format) : loudness_(format), detector_(format.layout.count()) {}

  void add(const Samples& block);
  // Call this once, after the last block.
  SoundLevel finish();

 private:
  void addPeaks(const Samples& block);

  LoudnessMeter loudness_;
  TruePeakDetector detector_;
  size_t channels_ = 0;
  float peak_ = 1e-6F;
};

// Decodes a stream's packets, and measures what a player would hear.
class PacketLevelMeter {
 public:
  PacketLevelMeter(const AVCodecParameters& stream, Flicks length);

  void add(const AVPacket& packet);
  // Call this once, after the last packet.
  SoundLevel finish();

 private:
  void decode(const AVPacket* packet);

  const SoundFormat format_;
  const Codec decoder_;
  // The decoded samples that are heard, without the encoder's priming and padding.
  const Range heard_;
  int64_t decoded_ = 0;
  Resampler converter_;
  LevelMeter meter_;
};

}  // namespace cutty

#pragma once

#include "media/audio_decoder.h"

namespace cutty {

// Reads any samples of one stream at a chosen rate. A sample has the same value whether or not a seek led to it.
class SoundReader {
 public:
  SoundReader(std::shared_ptr<const MediaFile> file, const StreamInfo& stream, int rate, Task& task)
      : decoder_(std::move(file), stream, task), rate_(rate) {}

  void read(int64_t first, int64_t count, Samples& into);

 private:
  void restartNear(int64_t sample);
  void resampleMore();

  AudioDecoder decoder_;
  const int rate_;
  Resampler resampler_;
  Samples input_;
  int64_t nextInput_ = 0;
  Samples ready_;
  int64_t readyStart_ = 0;
};

}  // namespace cutty

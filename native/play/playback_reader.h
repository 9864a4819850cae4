#pragma once

#include "audio/sound_readers.h"
#include "play/transport.h"

namespace cutty {

// Reads the sound of a playing range in stereo, at any speed and in either direction. The pitch follows the speed.
class PlaybackReader {
 public:
  PlaybackReader(SoundReaders& readers, PlayRange run, int rate);

  // The length of the range, in output samples.
  int64_t length() const { return length_; }
  // Reads output samples. `first` must never decrease, and samples past the end are silent.
  void read(const TransportState& cue, int64_t first, int64_t count, Samples& into, Task& task);

 private:
  void mixAhead(const TransportState& cue, Range needed, Task& task);

  SoundReaders& readers_;
  const PlayRange run_;
  const int rate_;
  // In reverse, the timeline's sample numbers are negated, so that these positions always count up.
  const int64_t start_;
  const int64_t length_;
  int64_t bufferStart_ = 0;
  Samples buffer_;
  Samples mix_;
};

}  // namespace cutty
